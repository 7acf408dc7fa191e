"""The charts of the market's report."""

from itertools import cycle

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from heatprice.core.clock import wall_clock
from heatprice.network.market.trade import Trade
from heatprice.plant.conditions import Conditions
from heatprice.report.charts import BAND, BLUE, INK, ORANGE, PALETTE, RED, label, new_figure, time_axis

_MOST_STEPS_SHOWN = 1500  # a longer case is shown by the day
_BID_AXIS_REACH = 3  # times the clearing price; an idle unit without a cap bids thousands


def over_time(table: pd.DataFrame, conditions: Conditions, daily: str) -> pd.DataFrame:
    """A table by step, ready to plot as steps. In a long case it holds each local day's `daily` instead."""
    if is_long(conditions):
        days = table.groupby(wall_clock(conditions.times, conditions.timezone).normalize()).agg(daily)
        return days.set_axis(days.index.strftime("%Y-%m-%d"))
    end = conditions.times[-1:] + pd.Timedelta(hours=conditions.step_hours)
    edges = time_axis(conditions.times.append(end), conditions.timezone)
    return pd.concat([table, table.tail(1)]).set_axis(edges)


def is_long(conditions: Conditions) -> bool:
    return conditions.steps > _MOST_STEPS_SHOWN


def add_line(figure: go.Figure, values: pd.Series, name: str, colour: str, **style: object) -> None:
    line = {"color": colour, "width": 1.6, "shape": "hv"}
    figure.add_scatter(x=values.index, y=values, name=name, mode="lines", line=line, **style)


def prices(trade: Trade) -> go.Figure:
    table, conditions = trade.prices()[["clearing_price", "average_lcoh_price"]], trade.conditions
    figure = new_figure(y_title=f"{trade.case.currency}/MWh{', daily mean' * is_long(conditions)}")
    if is_long(conditions):
        low, high = (over_time(table, conditions, side)["clearing_price"] for side in ("min", "max"))
        add_line(figure, low, "Day's lowest", BAND, showlegend=False)
        add_line(figure, high, "Day's range", BAND, fill="tonexty", fillcolor=BAND)
    heat = over_time(pd.DataFrame({"sold": trade.sold_mw}, table.index), conditions, "sum")["sold"]
    paid = over_time(table.mul(trade.sold_mw, axis=0), conditions, "sum")
    mean = paid / heat.where(heat > 0).to_numpy()[:, None]
    add_line(figure, mean["clearing_price"], "Clearing price", BLUE)
    add_line(figure, mean["average_lcoh_price"], "Levelised cost", ORANGE)
    return figure.update_layout(hovermode="x unified", yaxis_hoverformat=".2f")


def output(trade: Trade) -> go.Figure:
    """Heat by type, with the types that run most at the bottom."""
    types, output_mw, conditions = np.array(trade.limits.types), trade.clearing.output_mw, trade.conditions
    colours, capacity_mw = _colours(trade), trade.offers.capacity_mw
    heat = pd.DataFrame({name: output_mw[:, types == name].sum(axis=1) for name in colours})
    shown = over_time(heat, conditions, "mean")
    figure = new_figure(y_title=f"MW{', daily mean' * is_long(conditions)}")
    for name in sorted(colours, key=lambda name: -heat[name].sum() / capacity_mw[types == name].sum()):
        add_line(figure, shown[name], label(name), colours[name], stackgroup="heat", fillcolor=colours[name])
    figure.update_traces(line_width=0)
    add_line(figure, over_time(pd.DataFrame(trade.demand_mw), conditions, "mean")[0], "Demand", INK)
    return figure.update_layout(hovermode="x unified", yaxis_hoverformat=".1f")


def merit_order(trade: Trade, step: int) -> go.Figure:
    offers = pd.DataFrame(
        {
            "unit": trade.offers.names,
            "type": trade.limits.types,
            "bid": trade.bids[step],
            "mw": trade.offers.offer_mw[step],
        }
    )
    offers = offers[offers["mw"] > 0].sort_values("bid", kind="stable")
    offers["middle"] = offers["mw"].cumsum() - offers["mw"] / 2
    figure, colours = new_figure("Offered, MW", f"Bid, {trade.case.currency}/MWh"), _colours(trade)
    for name, part in offers.groupby("type", sort=False):
        figure.add_bar(
            x=part["middle"],
            y=part["bid"],
            width=part["mw"],
            name=label(name),
            marker={"color": colours[name], "line": {"color": "white", "width": 0.3}},
            hovertext=[f"{label(row.unit)}: {row.mw:,.2f} MW at {row.bid:,.2f}" for row in part.itertuples()],
            hoverinfo="text",
        )
    price, demand_mw = trade.clearing.price[step], trade.demand_mw[step]
    dotted = {"line_dash": "dot", "line_color": INK}
    figure.add_vline(demand_mw, annotation_text=f"Demand {demand_mw:,.1f} MW", **dotted)
    figure.add_hline(price, annotation_text=f"Price {price:,.2f}", annotation_position="top left", **dotted)
    if offers["bid"].max() > 20 * price > 0:
        figure.update_yaxes(range=[min(0, 1.05 * offers["bid"].min()), _BID_AXIS_REACH * price])
    return figure.update_layout(barmode="overlay", showlegend=True)


def returns(trade: Trade, table: pd.DataFrame) -> go.Figure:
    figure = new_figure(height=560, like=make_subplots(rows=2, shared_xaxes=True, vertical_spacing=0.06))
    for name, colour in _colours(trade).items():
        part = table[table["type"] == name].sort_values("full_load_hours", ascending=False, kind="stable")
        units, legend = part["unit"].map(label), label(name)
        shared = {"x": units, "name": legend, "legendgroup": legend, "marker_color": colour}
        figure.add_bar(y=part["full_load_hours"], row=1, col=1, **shared)
        figure.add_bar(y=part["npv"], row=2, col=1, showlegend=False, **shared)
    figure.update_yaxes(title="Full-load hours", row=1)
    figure.update_yaxes(title=f"NPV, {label(trade.case.currency)}", row=2)
    return figure.update_xaxes(type="category", tickfont_size=11).update_layout(barmode="overlay")


def bill(parts: dict[str, float], currency: str) -> go.Figure:
    figure = new_figure(f"{currency} a year", height=220)
    names = [part.capitalize() for part in parts]
    figure.add_bar(x=list(parts.values()), y=names, orientation="h", texttemplate="%{x:,.0f}")
    return figure.update_yaxes(autorange="reversed", ticksuffix=" ")


def sensitivity(runs: pd.DataFrame, unit_cost: float, currency: str) -> go.Figure:
    """The strongest factor is on top. Decreases are blue and increases red, darker as they grow."""
    runs = runs.assign(
        effect=runs["unit_cost"] - unit_cost, factor=runs["factor"].map(factor_name).map(label)
    )
    order = runs["effect"].abs().groupby(runs["factor"]).max().sort_values(ascending=False).index
    figure = new_figure(f"{currency}/MWh, from {unit_cost:,.2f}", height=130 + 18 * len(runs))
    for change, part in runs.groupby("change"):
        strength = abs(change) / (runs["change"].abs().max() or 1)
        marker = {"color": BLUE if change < 0 else RED, "opacity": 0.3 + 0.7 * strength}
        figure.add_bar(
            x=part["effect"], y=part["factor"], orientation="h", name=f"{100 * change:+g}%", marker=marker
        )
    figure.update_yaxes(categoryorder="array", categoryarray=order, autorange="reversed", ticksuffix=" ")
    return figure.update_layout(showlegend=True, xaxis_hoverformat="+.2f")


def factor_name(factor: str) -> str:
    """A sensitivity's factor in words.

    >>> factor_name("fuels.gas"), factor_name("interest_rate")
    ('Price of gas', 'Interest rate')
    """
    if factor.startswith("fuels."):
        return f"Price of {factor.removeprefix('fuels.')}"
    return factor.replace("_", " ").capitalize().replace("Co2", "CO₂")


def _colours(trade: Trade) -> dict[str, str]:
    """The same for a type in every chart."""
    return dict(zip(dict.fromkeys(trade.limits.types), cycle(PALETTE)))
