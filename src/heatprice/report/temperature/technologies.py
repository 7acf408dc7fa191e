"""The report's comparison of producers and boosters."""

import pandas as pd
import plotly.graph_objects as go

from heatprice.planning.temperature.study import TemperatureStudy
from heatprice.planning.temperature.technologies import LEVELIZED_PARTS
from heatprice.report.charts import INK, PALETTE, label, new_figure
from heatprice.report.page import Block, Chart, PageTable, Section, Text
from heatprice.report.temperature.words import spaced

_PARTS = {"fixed_om": "fixed upkeep", "variable_om": "variable upkeep"}
_COSTS = {
    "levelized": "levelized",
    "levelized_as_run": "levelized as run",
    "marginal": "marginal",
    "social_marginal": "society's marginal",
    "private_marginal": "owner's marginal",
}


def technologies_section(study: TemperatureStudy) -> Section:
    case, rows = study.case, study.technologies
    producers, boosters = (rows[rows["role"] == role] for role in ("producer", "booster"))
    producers = producers.sort_values(
        "technology", key=lambda names: names.map(list(case.units).index), kind="stable"
    )
    explanation = (
        "The levelized cost of a MWh of heat is the investment as an annuity, upkeep, fuel and the cost of "
        "emissions to society, less electricity sold. It holds no taxes or subsidies, and is at the first "
        "year's prices."
    )
    if any("chp" in name.casefold() for name in case.producers):
        explanation += " CHP is combined heat and power."
    hours = f"Each producer's levelized cost at {case.full_load_hours:,g} full-load hours a year"
    hours += ", but the solar unit at the profile's." if case.solar else "."
    costs = (
        "“As run” spreads the fixed costs over the heat that the unit makes in this network; a dash: it "
        "makes none. The marginal cost is variable upkeep and fuel, less electricity sold. Society's adds "
        "emissions; the owner's adds taxes, less subsidies."
    )
    blocks: list[Block] = [
        Text(f"{_largest_saving(study, producers)} {explanation}"),
        Chart(_breakdown(producers, case.currency), hours),
        PageTable(_table(producers, case.currency), costs),
    ]
    if boosters["levelized_per_mwh"].notna().any():
        own = (
            "Each booster's levelized cost, per MWh of the hot water that it makes itself. It bears the "
            "whole substation's cost, so one that makes little heat looks dear."
        )
        boosters = boosters.drop(columns=["level", "levelized_as_run_per_mwh"])
        blocks += [
            Chart(_breakdown(boosters, case.currency), own),
            PageTable(_table(boosters, case.currency)),
        ]
    return Section("Technologies", blocks)


def _largest_saving(study: TemperatureStudy, producers: pd.DataFrame) -> str:
    costs = producers.set_index(["level", "technology"])["levelized_per_mwh"]
    savings = (-costs.sub(costs[study.case.reference], level="technology")).round(2).dropna()
    if not (savings > 0).any():
        return f"No producer's levelized cost is lower than at {study.case.reference}."
    level, name = savings.idxmax()
    return (
        f"The levelized cost falls most for “{spaced(name)}”: by {savings.max():,.2f} "
        f"{study.case.currency}/MWh from {study.case.reference} to {level}."
    )


def _table(rows: pd.DataFrame, currency: str) -> pd.DataFrame:
    names = {f"{key}_per_mwh": f"{name}, {currency}/MWh" for key, name in _COSTS.items()}
    table = rows.assign(technology=rows["technology"].map(spaced)).filter(["technology", "level", *names])
    return table.rename(columns=names)


def _breakdown(rows: pd.DataFrame, currency: str) -> go.Figure:
    rows = rows.dropna(subset="levelized_per_mwh")
    names = [label(spaced(", ".join(row))) for row in rows.filter(["technology", "level"]).to_numpy()]
    places = list(range(len(rows)))
    figure = new_figure(f"{currency}/MWh", height=230 + 24 * len(rows))
    for part, colour in zip(LEVELIZED_PARTS, PALETTE, strict=False):
        if (values := rows[f"{part}_per_mwh"].round(2)).any():
            name = _PARTS.get(part, spaced(part))
            figure.add_bar(x=values, y=places, orientation="h", name=name, marker_color=colour)
    marker = {"color": INK, "symbol": "diamond", "size": 8}
    figure.add_scatter(
        x=rows["levelized_per_mwh"].round(2), y=places, mode="markers", name="total", marker=marker
    )
    figure.update_yaxes(
        tickvals=places, ticktext=names, range=[len(rows) - 0.5, -0.5], zeroline=False, tickfont_size=11
    )
    figure.update_xaxes(nticks=4, tickangle=0)
    return figure.update_layout(barmode="relative", legend_font_size=11)
