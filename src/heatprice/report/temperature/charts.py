"""The charts of `heatprice valuate`."""

from collections.abc import Iterable
from itertools import cycle
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.planning.temperature.flows import PARTIES
from heatprice.planning.temperature.study import FACTORS, TemperatureStudy
from heatprice.planning.temperature.valuation import Valuation
from heatprice.planning.temperature.year import Year
from heatprice.plant.series import Array
from heatprice.report.charts import BLUE, GREEN, INK, ORANGE, PALETTE, RED, label, new_figure

_MOST_STEPS = 365  # more than a chart's width can show
_LEVELS_PER_ROW = 3


def npv_by_item(valuation: Valuation) -> go.Figure:
    items = valuation.npv_by_item
    items = items[items.round(2).any(axis=1)]
    items.loc["total"] = valuation.npv
    figure = _party_panels(rows=len(items), currency=valuation.case.currency, same_scale=True)
    for column, (party, values) in enumerate(items.items(), start=1):
        colours = [*np.where(values.iloc[:-1] < 0, RED, GREEN), INK]
        bars = go.Bar(x=values.round(2), y=items.index, orientation="h", name=party, marker_color=colours)
        figure.add_trace(bars, row=1, col=column)
    return figure.update_layout(showlegend=False)


def tornado(study: TemperatureStudy, level: str) -> go.Figure:
    rows = study.sensitivity[study.sensitivity["level"] == level]
    swing = rows.groupby("input", sort=False)["npv_community"].agg(np.ptp)
    inputs = swing.round(2).sort_values(ascending=False, kind="stable").index
    figure = _party_panels(rows=len(inputs), currency=study.case.currency, same_scale=False)
    for column, (party, npv) in enumerate(study.levels[level].npv.items(), start=1):
        for factor, colour in zip(FACTORS, (BLUE, ORANGE), strict=True):
            values = rows[rows["factor"] == factor].set_index("input").loc[inputs, f"npv_{party}"]
            bars = go.Bar(
                x=(values - npv).round(2),
                y=[label(name) for name in inputs],
                base=round(npv, 2),
                customdata=values,
                hovertemplate="%{y}: %{customdata:,.0f}",
                orientation="h",
                name=f"{factor - 1:+.0%}",
                legendgroup=str(factor),
                showlegend=column == 1,
                marker_color=colour,
            )
            figure.add_trace(bars, row=1, col=column)
    return figure.update_layout(barmode="overlay", legend_y=1.1)


def levelized_cost(study: TemperatureStudy) -> go.Figure:
    levels = sorted(study.levels.items(), key=lambda entry: entry[1].level.temperatures)
    line = go.Scatter(
        x=[valuation.level.supply_c for _, valuation in levels],
        y=[valuation.lcoh_per_mwh for _, valuation in levels],
        text=[label(name) for name, _ in levels],
        mode="lines+markers+text",
        textposition="top center",
        cliponaxis=False,
        name="levelized cost",
    )
    return new_figure("supply temperature, °C", f"{study.case.currency}/MWh", height=300).add_trace(line)


def load_duration(study: TemperatureStudy) -> go.Figure:
    columns, rows = min(len(study.levels), _LEVELS_PER_ROW), -(-len(study.levels) // _LEVELS_PER_ROW)
    figure = _panels(new_figure(y_title="MW", height=100 + 260 * rows), study.levels, rows=rows, cols=columns)
    for place, valuation in enumerate(study.levels.values()):
        hours, heat_mw = _by_falling_load(valuation.year)
        for (name, unit_mw), colour in zip(heat_mw.items(), cycle(PALETTE)):
            area = go.Scatter(
                x=hours,
                y=unit_mw,
                name=label(name),
                legendgroup=label(name),
                showlegend=place == 0,
                stackgroup="heat",
                line={"width": 0, "shape": "hv", "color": colour},
                fillcolor=colour,
            )
            figure.add_trace(area, row=place // columns + 1, col=place % columns + 1)
    return figure.update_xaxes(title="hours", row=rows).update_layout(legend_y=1 + 0.1 / rows)


def _by_falling_load(year: Year) -> tuple[Array, dict[str, Array]]:
    """The edges of the curve's steps in hours, and each unit's mean heat from each edge on."""
    order = np.argsort(-year.produced_mw, kind="stable")
    elapsed = np.append(0, year.hours[order].cumsum())
    edges = elapsed
    if len(order) > _MOST_STEPS:  # narrow at first, so that the peak keeps its height
        edges = HOURS_PER_YEAR * np.linspace(0, 1, _MOST_STEPS + 1) ** 1.5

    def means(heat_mw: Array) -> Array:
        so_far_mwh = np.append(0, (heat_mw * year.hours)[order].cumsum())
        mean_mw = np.diff(np.interp(edges, elapsed, so_far_mwh)) / np.diff(edges)
        return np.append(mean_mw, mean_mw[-1]).round(6)

    return edges.round(2), {name: means(heat_mw) for name, heat_mw in year.heat_mw.items()}


def _party_panels(rows: int, currency: str, same_scale: bool) -> go.Figure:
    figure, shared = new_figure(height=145 + 24 * rows), "all" if same_scale else False
    figure = _panels(figure, PARTIES, cols=len(PARTIES), shared_xaxes=shared)
    return figure.update_xaxes(title=label(currency), nticks=4).update_yaxes(autorange="reversed", dtick=1)


def _panels(figure: go.Figure, titles: Iterable[str], **grid: Any) -> go.Figure:
    labels = [label(title) for title in titles]
    make_subplots(figure=figure, subplot_titles=labels, shared_yaxes="all", horizontal_spacing=0.03, **grid)
    return figure.update_annotations(font_size=13).update_layout(margin_t=55)  # below Plotly's buttons
