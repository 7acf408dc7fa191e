"""The charts of `heatprice valuate`."""

from itertools import cycle

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.planning.temperature.flows import PARTIES
from heatprice.planning.temperature.study import TemperatureStudy
from heatprice.planning.temperature.year import Year
from heatprice.plant.series import Array
from heatprice.report.charts import BLUE, GREEN, ORANGE, PALETTE, PURPLE, label, new_figure
from heatprice.report.temperature.words import input_name, spaced

_MOST_STEPS = 365  # more than a chart's width can show
PARTY_COLOURS = dict(zip(PARTIES, (BLUE, ORANGE, GREEN, PURPLE), strict=True))
_BAR_PX, _PANEL_GAP_PX, _MARGINS_PX = 20, 65, 120


def npv_by_item(study: TemperatureStudy, level: str) -> go.Figure | None:
    """None if the level changes nothing."""
    valuation = study.levels[level]
    items = valuation.npv_by_item.round(2).rename(index={"O&M": "upkeep"})
    items = items.loc[items.any(axis=1), items.any(axis=0)]
    if items.empty:
        return None
    items.loc["total"] = pd.Series(valuation.npv).round(2)
    figure = new_figure(f"present value, {study.case.currency}", height=_MARGINS_PX + 44 * len(items))
    for party, values in items.items():
        figure.add_bar(
            x=values, y=items.index, orientation="h", name=party, marker_color=PARTY_COLOURS[party]
        )
    figure.update_yaxes(autorange="reversed", dtick=1, tickson="boundaries", showgrid=True)
    return figure.update_xaxes(nticks=5, tickangle=0).update_layout(showlegend=True)


def tornado(study: TemperatureStudy, level: str) -> go.Figure | None:
    """A panel for each party whose value an input moves. None if there is no such party."""
    rows = study.sensitivity[study.sensitivity["level"] == level]
    moving = {}
    for party in PARTIES:
        moves = rows[f"npv_{party}"] - study.levels[level].npv[party]
        swing = moves.groupby(rows["input"], sort=False).agg(lambda each: np.ptp([0, *each])).round(2)
        if swing.any():
            moving[party] = swing[swing > 0].sort_values(ascending=False, kind="stable").index
    if not moving:
        return None
    figure = panels({party: _BAR_PX * len(inputs) for party, inputs in moving.items()})
    for row, (party, inputs) in enumerate(moving.items(), start=1):
        npv = study.levels[level].npv[party]
        for factor, colour in {rows["factor"].min(): BLUE, rows["factor"].max(): ORANGE}.items():
            values = rows[rows["factor"] == factor].set_index("input").loc[inputs, f"npv_{party}"]
            bars = go.Bar(
                x=(values - npv).round(2),
                y=list(range(len(inputs))),
                base=round(npv, 2),
                customdata=values,
                hovertemplate="%{customdata:,.0f}",
                orientation="h",
                name=f"{factor - 1:+.0%}",
                legendgroup=str(factor),
                showlegend=row == 1,
                marker_color=colour,
            )
            figure.add_trace(bars, row=row, col=1)
        names = [label(input_name(key)) for key in inputs]
        figure.update_yaxes(tickvals=list(range(len(inputs))), ticktext=names, row=row)
        reached = [npv, *rows[f"npv_{party}"]]  # a phone has room for two ticks, and Plotly may draw only one
        figure.update_xaxes(tickvals=[min(reached), max(reached)], tickformat=".4~s", row=row)
    figure.update_xaxes(title=label(study.case.currency), row=len(moving))
    figure.update_yaxes(autorange="reversed", zeroline=False, tickfont_size=11)
    return figure.update_layout(barmode="overlay", margin_r=36)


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
    figure = panels(
        {f"{name}, {valuation.level.temperatures}": 150 for name, valuation in study.levels.items()}
    )
    for row, valuation in enumerate(study.levels.values(), start=1):
        hours, heat_mw = _by_falling_load(valuation.year)
        for (name, unit_mw), colour in zip(heat_mw.items(), cycle(PALETTE)):
            area = go.Scatter(
                x=hours,
                y=unit_mw,
                name=label(spaced(name)),
                legendgroup=label(name),
                showlegend=row == 1,
                stackgroup="heat",
                line={"width": 0, "shape": "hv", "color": colour},
                fillcolor=colour,
            )
            figure.add_trace(area, row=row, col=1)
    figure.update_yaxes(title="heat, MW", matches="y").update_xaxes(nticks=5)
    return figure.update_xaxes(title="hours", row=len(study.levels))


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


def panels(heights_px: dict[str, int]) -> go.Figure:
    """Titled panels below each other, so that each has the whole width of a phone."""
    plot_px = sum(heights_px.values()) + _PANEL_GAP_PX * (len(heights_px) - 1)
    figure = make_subplots(
        figure=new_figure(height=plot_px + _MARGINS_PX),
        rows=len(heights_px),
        row_heights=list(heights_px.values()),
        subplot_titles=[label(title) for title in heights_px],
        vertical_spacing=_PANEL_GAP_PX / plot_px,
    )
    figure.update_annotations(font_size=13).update_xaxes(tickangle=0)
    return figure.update_layout(legend_y=1 + 28 / plot_px)  # above the first title
