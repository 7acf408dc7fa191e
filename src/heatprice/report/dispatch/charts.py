"""The charts of a dispatch."""

from collections.abc import Iterator
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from heatprice.core.clock import wall_clock
from heatprice.core.numbers import readable
from heatprice.network.dispatch.accounts import excess_mw, pipe_totals
from heatprice.network.dispatch.plan import DispatchPlan
from heatprice.plant.series import Array
from heatprice.report.charts import BLUE, GREY, INK, ORANGE, PALETTE, RED, label, new_figure
from heatprice.report.graph import GraphEdge, GraphNode, network_figure

_UNIT_COLOURS = [colour for colour in PALETTE if colour != RED]  # red is for what is short or full
_EXCESS = "rgba(138, 148, 160, 0.3)"
_MOST_PRICE_LINES = 6
_MOST_STEPS_UNDER_A_LINE = 1000  # a denser line would hide the areas


def network_chart(plan: DispatchPlan) -> go.Figure:
    """The largest source is the root. A pipe's width follows its peak flow, and a node's area its demand."""
    case, made_mwh = plan.case, plan.units_mw.sum()
    root = case.node_of(made_mwh.idxmax())
    nodes = [_node(plan, name) for name in sorted(case.nodes, key=lambda name: name != root)]
    return network_figure(nodes, list(_edges(plan)))


def heat_chart(plan: DispatchPlan) -> go.Figure:
    figure, times = new_figure(y_title="MW", height=400), _step_edges(plan)
    for name, colour, heat_mw in _sources(plan):
        figure.add_trace(_area(name, colour, times, np.maximum(heat_mw, 0)))
        if heat_mw.min() < 0:
            charging = _area(name, colour, times, np.minimum(heat_mw, 0), "charge")
            figure.add_trace(charging.update(showlegend=False))
    demand = _line("Demand", times, plan.demand_mw.sum(axis="columns"), color=INK, width=1.2)
    figure.add_trace(demand.update(visible=len(times) <= _MOST_STEPS_UNDER_A_LINE or "legendonly"))
    return figure.update_layout(hovermode="x unified")


def duration_chart(plan: DispatchPlan, mean_steps: int = 1) -> go.Figure:
    """Steps in order of falling load, stacked by source. Moving means are taken over time, before sorting."""

    def smoothed(values: Array | pd.Series) -> Array:
        return pd.Series(values).rolling(mean_steps, center=True, min_periods=1).mean().to_numpy()

    layers = [(name, colour, smoothed(np.maximum(heat_mw, 0))) for name, colour, heat_mw in _sources(plan)]
    supplied_mw = np.sum([heat_mw for *_, heat_mw in layers], axis=0)
    if (left_mw := excess_mw(plan).sum(axis="columns")).any():
        layers.append(("Excess waste and solar heat", _EXCESS, smoothed(left_mw)))
    order = np.argsort(-supplied_mw, kind="stable")
    hours = np.linspace(0, len(order) * plan.step_hours, len(order) + 1)
    figure = new_figure("Hours", "MW")
    figure.add_traces([_area(name, colour, hours, heat_mw[order]) for name, colour, heat_mw in layers])
    figure.add_trace(_line("Load, with losses and charging", hours, supplied_mw[order], color=INK, width=1.2))
    return figure.update_layout(hovermode="x unified")


def level_chart(plan: DispatchPlan) -> go.Figure:
    figure, times, colours = new_figure(y_title="MWh", height=280), _step_edges(plan), _colours(plan)
    for name, level_mwh in plan.levels_mwh.items():
        initial_mwh = plan.case.units[name].initial_mwh
        levels_mwh = np.append(level_mwh.iloc[-1] if initial_mwh is None else initial_mwh, level_mwh)
        figure.add_scatter(x=times, y=levels_mwh, name=label(name), mode="lines", line_color=colours[name])
    return figure.update_layout(hovermode="x unified", showlegend=True, yaxis_rangemode="tozero")


def running_chart(plan: DispatchPlan) -> go.Figure:
    """A bar for each run of each unit that is switched."""
    figure, times, colours = (
        new_figure(height=90 + 36 * len(plan.on.columns)),
        _step_edges(plan),
        _colours(plan),
    )
    for name, on in plan.on.items():
        begins, ends = times[np.flatnonzero(np.diff(on, prepend=0, append=0))].reshape(-1, 2).T
        lengths_ms, row = (ends - begins).astype(float) * 1000, [label(name)] * len(begins)
        bars = {"marker": {"color": colours[name], "line_width": 0}, "hoverinfo": "y", "orientation": "h"}
        figure.add_bar(base=begins.astype(str), x=lengths_ms, y=row, **bars)
    figure.update_xaxes(type="date", range=times[[0, -1]].astype(str))
    figure.update_yaxes(type="category", autorange="reversed")
    return figure.update_layout(showlegend=False, barmode="overlay")


def price_chart(plan: DispatchPlan, mean_steps: int = 1) -> go.Figure:
    """Means over `mean_steps` steps, by node or, where there are many, across them."""
    prices, edges = plan.prices, _step_edges(plan)
    means = prices.groupby(np.arange(len(prices)) // mean_steps).mean()
    return _price_lines(plan, _few_nodes(means), np.append(edges[:-1:mean_steps], edges[-1]))


def price_duration_chart(plan: DispatchPlan) -> go.Figure:
    falling = _few_nodes(plan.prices).apply(lambda price: np.sort(price)[::-1])
    is_new = falling.diff().ne(0).any(axis="columns").to_numpy()
    hours = np.append(np.flatnonzero(is_new), len(falling)) * plan.step_hours
    return _price_lines(plan, falling[is_new], hours, "Hours")


def _few_nodes(prices: pd.DataFrame) -> pd.DataFrame:
    if len(prices.columns) <= _MOST_PRICE_LINES:
        return prices
    return pd.DataFrame({"Dearest node": prices.max(axis=1), "Cheapest node": prices.min(axis=1)})


def _price_lines(plan: DispatchPlan, prices: pd.DataFrame, edges: Array, x_title: str = "") -> go.Figure:
    figure = new_figure(x_title, f"{plan.case.currency}/MWh")
    figure.add_traces([_line(name, edges, price, width=1.6) for name, price in prices.items()])
    lowest, highest = prices.min(axis=None), prices.max(axis=None)
    if lowest > 0 and highest > 100 * lowest:  # a shortage would flatten all other prices
        figure.update_yaxes(type="log", dtick=1)
    return figure.update_layout(hovermode="x unified", showlegend=True, yaxis_rangemode="tozero")


def _node(plan: DispatchPlan, name: str) -> GraphNode:
    units = [unit for unit in plan.case.units if plan.case.node_of(unit) == name]
    demand_mwh, unserved_mwh = plan.over_time(plan.demand_mw), plan.over_time(plan.unserved_mw)[name]
    facts = [name, f"Demand: {readable(demand_mwh[name])} MWh"]
    facts += [f"Mean price: {readable(plan.prices[name].mean())} {plan.case.currency}/MWh"]
    facts += [f"Units: {', '.join(units)}"] * bool(units)
    colour, legend = (ORANGE, "Node with units") if units else (BLUE, "Other node")
    if unserved_mwh:
        colour, legend = RED, "Node short of heat"
        facts.append(f"Unserved: {readable(unserved_mwh)} MWh")
    size = (14 if units else 8) + 12 * (demand_mwh[name] / (demand_mwh.max() or 1)) ** 0.5
    symbol = "square" if units else "circle"
    return GraphNode(name, colour=colour, size=size, symbol=symbol, hover="\n".join(facts), legend=legend)


def _edges(plan: DispatchPlan) -> Iterator[GraphEdge]:
    totals = pipe_totals(plan)
    for name, carried_mwh, _, peak_mw, full_hours in totals.itertuples(index=False):
        pipe = plan.case.pipes[name]
        yield GraphEdge(
            pipe.from_node,
            pipe.to_node,
            colour=RED if full_hours else GREY,
            width=1.5 + 6 * peak_mw / (totals["peak_mw"].max() or 1),
            dash="solid" if carried_mwh else "dot",
            hover=f"{name}\nPeak: {readable(peak_mw)} MW\nCarried: {readable(carried_mwh)} MWh\n"
            f"Full for {full_hours:g} h",
            legend="Pipe that is full at times" if full_hours else "Pipe" if carried_mwh else "Idle pipe",
            arrow=not pipe.both_ways,
        )


def _colours(plan: DispatchPlan) -> dict[str, str]:
    return dict(zip(plan.case.units, cycle(_UNIT_COLOURS)))


def _sources(plan: DispatchPlan) -> Iterator[tuple[str, str, Array]]:
    """Name, colour and MW, from the cheapest producer up to the stores and unserved heat."""
    colours, heat_mw = _colours(plan), plan.units_mw
    mean_cost = (plan.cost_per_hour.sum() / heat_mw.sum())[list(plan.case.producers)]
    for name in [*mean_cost.sort_values(kind="stable").index, *plan.case.stores]:
        yield name, colours[name], heat_mw[name].to_numpy()
    if plan.unserved_mw.any(axis=None):
        yield "Unserved", RED, plan.unserved_mw.sum(axis="columns").to_numpy()


def _step_edges(plan: DispatchPlan) -> Array:
    """The local times at which steps start, and at which the last one ends."""
    starts = plan.prices.index
    edges = starts.append(starts[-1:] + pd.Timedelta(hours=plan.step_hours))
    return wall_clock(edges, plan.case.timezone).to_numpy("datetime64[s]")  # Plotly is slow to copy texts


def _area(name: str, colour: str, edges: Array, values: Array, stack: str = "heat") -> go.Scatter:
    return _line(name, edges, values, width=0, color=colour).update(stackgroup=stack, fillcolor=colour)


def _line(name: str, edges: Array, values: Array | pd.Series, **style: Any) -> go.Scatter:
    """Level through each step."""
    held = np.pad(np.asarray(values, dtype=np.float32), (0, 1), mode="edge")
    shown = {"name": label(name), "legendgroup": label(name), "yhoverformat": ",.2f"}
    return go.Scatter(x=edges, y=held, mode="lines", line={"shape": "hv", **style}, **shown)
