"""The report's sections on the ranges of sensitivity."""

import textwrap
from collections.abc import Iterator, Mapping
from itertools import cycle, pairwise

import pandas as pd
import plotly.graph_objects as go

from heatprice.planning.temperature.flows import PARTIES
from heatprice.planning.temperature.sensitivity.ranges import FACTOR, RangeResult
from heatprice.planning.temperature.study import TemperatureStudy
from heatprice.report.charts import PALETTE, label, new_figure
from heatprice.report.page import Block, Chart, PageTable, Section, Text
from heatprice.report.temperature.charts import PARTY_COLOURS, panels
from heatprice.report.temperature.words import POLLUTANTS, listed, spaced

# A key's ending, and its words and unit. {} is the currency.
_ENDINGS = {
    "fixed_om_per_year": ("fixed upkeep", "{} a year"),
    "variable_om_per_mwh": ("variable upkeep", "{}/MWh"),
    "investment": ("investment", "{}"),
    "main_line_per_m": ("main line", "{}/m"),
    "service_line_per_house": ("service line", "{} a house"),
    "vat": ("value added tax", ""),
    "cop": ("coefficient of performance", ""),
    "om_rate": ("upkeep rate", ""),
    "_per_mwh": ("", "{}/MWh"),
    "_per_mw": ("", "{}/MW"),
    "_mwh": ("", "MWh"),
    "_mw": ("", "MW"),
    "_kw": ("", "kW"),
    "_m": ("", "m"),
    "_c": (" temperature", "°C"),
}
_BY_POLLUTANT = {
    "emissions_kg_per_mwh": ("emissions of", "kg/MWh"),
    "emission_costs_per_kg": ("cost of", "{}/kg"),
}
_PAYBACKS = {"project_payback_years": "company", "payback_years_consumers": "consumers"}


def range_sections(study: TemperatureStudy) -> Iterator[Section]:
    for name, result in study.ranges.items():
        fixed = [
            f"{key_name(key, study.case.currency)} = {result.rows[key].iloc[0]:,g}"
            for key in result.columns
            if key not in result.varied
        ]
        blocks: list[Block] = [Text(f"With {'; '.join(fixed)}.")] if fixed else []
        show = (_one_point, _along_one_key, _over_two_keys)[len(result.varied)]
        blocks += list(show(study, result)) or [Text("No party's gain changes over this range.")]
        yield Section(f"What if: {spaced(name)}", blocks)


def key_name(key: str, currency: str) -> str:
    """A column of ranges.csv in words, with its unit.

    >>> key_name("fuels.*electricity*.emissions_kg_per_mwh.co2", "EUR")
    'electricity: emissions of carbon dioxide, kg/MWh'
    >>> key_name("units.mill.price_per_mwh.factor", "EUR"), key_name("levels.cool.supply_c", "EUR")
    ('mill: price, as a factor', 'cool: supply temperature, °C')
    """
    *owners, last = key.removesuffix(FACTOR).split(".")
    if owners and owners[-1] in _BY_POLLUTANT:
        words, unit = _BY_POLLUTANT[owners.pop()]
        last = f"{words} {POLLUTANTS.get(last, last)}"
    else:
        ending = next((ending for ending in _ENDINGS if last.endswith(ending)), "")
        words, unit = _ENDINGS.get(ending, ("", ""))
        last = last.removesuffix(ending) + words
    owner = f"all {owners[0]}" if owners[1:] == ["*"] else " ".join(owners[1:] or owners)
    name = spaced(f"{owner}: {last}" if owner else last).replace("*", "")
    unit = "as a factor" if key.endswith(FACTOR) else unit.format(currency)
    return f"{name}, {unit}" if unit else name


def _one_point(study: TemperatureStudy, result: RangeResult) -> Iterator[Block]:
    gains, currency = result.rows.set_index("level"), study.case.currency
    rows = pd.DataFrame(
        {
            "level": name,
            "party": party,
            f"as it is, {currency}": valuation.npv[party],
            f"changed, {currency}": gains.loc[name, f"npv_{party}"],
        }
        for name, valuation in study.alternatives.items()
        for party in PARTIES
    )
    yield PageTable(rows, f"The net present value against {study.case.reference}.")


def _along_one_key(study: TemperatureStudy, result: RangeResult) -> Iterator[Block]:
    (key,), case = result.varied, study.case
    axis = key_name(key, case.currency)
    levels = {name: result.rows[result.rows["level"] == name].set_index(key) for name in case.levels}
    moving = {name: parties for name in study.alternatives if (parties := _moving(levels[name]))}
    if moving:
        turns = [
            f"For {listed([party])}, {name} turns from {turn}."
            for name, parties in moving.items()
            for party in parties
            for turn in _turns(levels[name][f"npv_{party}"])
        ]
        said = " ".join(turns) or "No gain turns into a loss, and no loss into a gain."
        shared = ", at every level without its own" if key == "heat_price_per_mwh" else ""
        yield Text(f"Varied{shared}: {axis}. {said}")
        caption = f"The net present value against {case.reference}, for each party whose value moves."
        yield Chart(_gains(levels, moving, axis, case.currency), caption)
    paybacks = {
        f"{party}, {name}": rows[column]
        for column, party in _PAYBACKS.items()
        for name, rows in levels.items()
        if rows[column].round(2).nunique() > 1
    }
    if paybacks and ("heat_price" in key or not moving):
        caption = (
            "Payback of the company's whole investment, and of what the consumers invest beyond "
            f"{case.reference}. Where a line is missing, it is not repaid in {case.years} years."
        )
        yield Chart(_lines(paybacks, axis, "payback, years"), caption)
    for pollutant in case.emission_costs_per_kg:
        if key.removesuffix(FACTOR).endswith(f"emissions_kg_per_mwh.{pollutant}"):
            kg = {name: rows[f"emissions_kg_{pollutant}"] for name, rows in levels.items()}
            caption = f"Each level's emissions of {POLLUTANTS.get(pollutant, pollutant)} in the first year."
            yield Chart(_lines(kg, axis, "emissions, kg"), caption)


def _over_two_keys(study: TemperatureStudy, result: RangeResult) -> Iterator[Block]:
    (down, across), currency = result.varied, study.case.currency
    for name in study.alternatives:
        rows = result.rows[result.rows["level"] == name]
        parties = _moving(rows)
        for party in [each for each in parties if each in ("company", "consumers")] or parties:
            grid = rows.pivot(index=down, columns=across, values=f"npv_{party}")
            grid = grid.rename(columns="{:,g}".format, index="{:,g}".format)
            caption = (
                f"The net present value of {name} for {listed([party])}, in {currency}: a gain in "
                f"{(grid > 0).sum().sum()} of these {grid.size} cases. Across: {key_name(across, currency)}."
            )
            yield PageTable(grid.reset_index(names=key_name(down, currency)), caption)


def _moving(rows: pd.DataFrame) -> list[str]:
    return [party for party in PARTIES if rows[f"npv_{party}"].max() - rows[f"npv_{party}"].min() >= 0.01]


def _turns(npv: pd.Series) -> Iterator[str]:
    """
    >>> list(_turns(pd.Series({10: -4.0, 20: 0.0, 30: 4.0})))
    ['a loss to a gain between 10 and 30']
    """
    for (low, before), (high, after) in pairwise(npv[npv != 0].items()):
        if before * after < 0:
            turn = "a loss to a gain" if after > 0 else "a gain to a loss"
            yield f"{turn} between {low:,g} and {high:,g}"


def _gains(
    levels: Mapping[str, pd.DataFrame], moving: Mapping[str, list[str]], axis: str, currency: str
) -> go.Figure:
    figure, named = panels(dict.fromkeys(moving, 170)), set()
    for row, (name, parties) in enumerate(moving.items(), start=1):
        for party in parties:
            line = _line(levels[name][f"npv_{party}"], party, PARTY_COLOURS[party])
            if party == "community":  # it is the company's too where the consumers have no stake
                line.update(mode="lines", line={"dash": "dot", "width": 4, "color": PARTY_COLOURS[party]})
            figure.add_trace(line.update(legendgroup=party, showlegend=party not in named), row=row, col=1)
            named.add(party)
    figure.update_yaxes(title=label(currency), nticks=7).update_xaxes(nticks=5)
    return figure.update_xaxes(title=_wrapped(axis), row=len(moving))


def _lines(series: Mapping[str, pd.Series], axis: str, quantity: str) -> go.Figure:
    lines = [_line(values, name, colour) for (name, values), colour in zip(series.items(), cycle(PALETTE))]
    figure = new_figure(y_title=quantity).add_traces(lines)
    return figure.update_xaxes(title=_wrapped(axis), nticks=5, tickangle=0).update_layout(showlegend=True)


def _line(values: pd.Series, name: str, colour: str) -> go.Scatter:
    return go.Scatter(
        x=values.index,
        y=values.round(2),
        name=label(name),
        mode="lines+markers",
        marker={"size": 4, "color": colour},
    )


def _wrapped(title: str) -> str:
    """An axis title that fits a phone."""
    return "<br>".join(map(label, textwrap.wrap(title, 34)))
