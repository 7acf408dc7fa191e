"""The charts of the bills report. Two currencies share an axis only through an exchange rate."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from heatprice.pricing.tariffs.alternatives import SOURCES, STAYING
from heatprice.pricing.tariffs.billing import bill_customers
from heatprice.pricing.tariffs.metered import MeteredUse
from heatprice.pricing.tariffs.shifting import Shifted
from heatprice.pricing.tariffs.study import TariffStudy
from heatprice.report.charts import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALETTE,
    at_least,
    label,
    new_figure,
    time_axis,
)

_DEMAND_BINS = 40
_CURVE_POINTS = 300
_SOURCE_COLOURS = {"district heat": BLUE, "direct electric": ORANGE, "heat pump": GREEN}
_COSTS = {
    "district_heat": ("District heat", BLUE),
    "electricity": ("Electricity", ORANGE),
    "capital": ("Heat pump", GREEN),
}
_SHORT = {"district heat": "DH", "direct electric": "el.", "heat pump": "HP"}


@dataclass(frozen=True)
class Comparable:
    currency: str
    worth: dict[str, float]  # by tariff, of one unit of its own currency


def comparable(study: TariffStudy) -> list[Comparable]:
    """The tariffs in groups that can share an axis."""
    groups: dict[str, dict[str, float]] = {}
    for name, rates in study.tariffs.items():
        worth = study.worth(name)
        groups.setdefault(study.currency if worth else rates.currency, {})[name] = worth or 1.0
    return [Comparable(*group) for group in groups.items()]


def price_by_demand(study: TariffStudy, group: Comparable, demand_mw: pd.Series, x_title: str) -> go.Figure:
    demand_mw = demand_mw.reindex(study.year.hours).where(study.bills.use_mw > 0)
    bins = (demand_mw / (demand_mw.max() or 1) * _DEMAND_BINS).round()
    prices = study.bills.hourly_income.groupby(bins).sum().div(study.bills.use_mw.groupby(bins).sum(), axis=0)
    figure = new_figure(x_title, f"Price ({group.currency}/MWh)", height=420)
    for name, worth in group.worth.items():
        figure.add_scatter(x=demand_mw.groupby(bins).mean(), y=worth * prices[name], **_line(study, name))
    return figure.update_layout(showlegend=True).update_yaxes(rangemode="tozero")


def spread_of_changes(study: TariffStudy) -> go.Figure:
    changes = study.changes.dropna(subset="same_income_change_pct").groupby("tariff", sort=False)
    figure = new_figure(f"Change from {study.baseline} (%)", height=120 + 45 * changes.ngroups)
    for name, change_pct in changes["same_income_change_pct"]:
        five = change_pct.quantile([0, 0.25, 0.5, 0.75, 1]).to_numpy()[:, None].tolist()
        box = dict(zip(["lowerfence", "q1", "median", "q3", "upperfence"], five, strict=True))
        figure.add_box(
            y=[label(name)], orientation="h", name="", marker_color=_colour(study, str(name)), **box
        )
    return figure.update_layout(showlegend=False).update_yaxes(type="category", autorange="reversed")


def use_and_expenses(study: TariffStudy, groups: list[Comparable]) -> go.Figure:
    bills = bill_customers(study.use_kw[[study.shown_customer]], study.year, study.tariffs)
    days = study.year.local.strftime("%Y-%m-%d")
    use_kwh, expenses = 1000 * bills.use_mw.groupby(days).sum(), bills.hourly_income.groupby(days).sum()
    heights = [1] + [2] * len(groups)
    grid = make_subplots(len(heights), 1, shared_xaxes=True, row_heights=heights, vertical_spacing=0.05)
    figure = new_figure("", "Use (kWh)", height=60 + 150 * sum(heights), like=grid)
    figure.add_scatter(
        x=use_kwh.index, y=use_kwh, name="Use", line_color=GREY, fill="tozeroy", showlegend=False
    )
    for row, group in enumerate(groups, start=2):
        for name, worth in group.worth.items():
            figure.add_scatter(
                x=expenses.index, y=worth * expenses[name], row=row, col=1, **_line(study, name)
            )
        figure.update_yaxes(
            title_text=label(f"Expenses ({group.currency})"), rangemode="tozero", row=row, col=1
        )
    return figure


def splits(study: TariffStudy, options: pd.DataFrame) -> go.Figure:
    """`options` are one customer's rows under one tariff."""
    curve_kw = np.sort(MeteredUse(study.use_kw[[study.shown_customer]], study.year).kw[0])[::-1]
    hours = np.unique((np.linspace(0, 1, _CURVE_POINTS) ** 2 * (len(curve_kw) - 1)).astype(int))
    titles = [_option_name(option) for option in options["alternative"]]
    grid = make_subplots(1, len(options), shared_yaxes=True, subplot_titles=titles)
    figure = new_figure("", "Use (kW)", like=grid)
    for column, option in enumerate(options.itertuples(), start=1):
        base_kw = np.minimum(curve_kw[hours], option.base_kw)
        for source, kw in zip(SOURCES[option.alternative], [base_kw, curve_kw[hours] - base_kw], strict=True):
            name = f"{source.capitalize()} ({_SHORT[source]})"
            figure.add_scatter(
                x=hours,
                y=kw,
                name=name,
                showlegend=all(trace.name != name for trace in figure.data),
                stackgroup=str(column),
                line_width=0,
                fillcolor=_SOURCE_COLOURS[source],
                row=1,
                col=column,
            )
    return figure.update_xaxes(title_text="Hours").update_layout(legend_y=1.12)


def alternative_costs(options: pd.DataFrame, group: Comparable) -> go.Figure:
    options = options[options["tariff"].isin(group.worth)]
    worth, staying = options["tariff"].map(group.worth), options["total"] + options["saving"]
    places = [options["tariff"].map(label).tolist(), options["alternative"].map(_option_name).tolist()]
    figure = new_figure(f"Yearly cost ({group.currency})", height=130 + 24 * len(options))
    for cost, (name, colour) in _COSTS.items():
        figure.add_bar(y=places, x=worth * options[cost], name=name, marker_color=colour, orientation="h")
    changes = (-options["saving"] / staying.where(staying > 0)).fillna(0)
    texts = [f"  {change:+.1%}" if change else "" for change in changes]
    ends = worth * options["total"]
    figure.add_scatter(
        y=places, x=ends, text=texts, mode="text", textposition="middle right", showlegend=False
    )
    figure.update_xaxes(range=[min(0, 1.1 * ends.min()), 1.15 * ends.max()])  # space for the texts
    return at_least(680, figure).update_layout(barmode="relative").update_yaxes(autorange="reversed")


def shifted_peak(study: TariffStudy, shifted: Shifted) -> go.Figure:
    peak, reach = shifted.before_mw.idxmax(), pd.Timedelta(hours=36)
    before_mw = shifted.before_mw[peak - reach : peak + reach]
    times = time_axis(before_mw.index, study.year.timezone)
    figure = new_figure("", "Network demand (MW)")
    figure.add_scatter(x=times, y=before_mw, name="Unshifted", line={"color": INK, "width": 3})
    for name in shifted.effects.loc[shifted.effects["moved_mwh"] > 0, "tariff"]:
        figure.add_scatter(x=times, y=shifted.after_mw.loc[before_mw.index, name], **_line(study, name))
    return figure


def _option_name(alternative: str) -> str:
    base, top = (_SHORT[source] for source in SOURCES[alternative])
    return "DH alone" if alternative == STAYING else f"{base} + {top} peak"


def _colour(study: TariffStudy, tariff: str) -> str:
    return PALETTE[list(study.tariffs).index(tariff) % len(PALETTE)]


def _line(study: TariffStudy, tariff: str) -> dict[str, object]:
    return {"name": label(tariff), "mode": "lines", "line": {"color": _colour(study, tariff), "width": 1.6}}
