"""The production plan's page: the schedule as bars, and what stands behind it."""

from collections.abc import Iterable, Sequence
from itertools import cycle

import pandas as pd
import plotly.graph_objects as go

from heatprice.core.clock import HOUR, local_day, wall_clock
from heatprice.core.numbers import readable
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.tables import plan_summary, plan_table, runs_table
from heatprice.report.charts import GREY, INK, PALETTE, RED, at_least, label, new_figure, time_axis
from heatprice.report.page import Block, Chart, Figures, PageTable, Section, Text, render_page

_HOUR_MS = 3_600_000
_LEFT_MARGIN = 130  # the same in every chart, so that their hours line up


def plan_page(
    plan: Plan,
    p90_mw: pd.Series,
    lacking_mw: pd.DataFrame,
    network: str,
    notes: Sequence[str],
    warnings: Sequence[str],
) -> str:
    zone, money, summary = plan.conditions.timezone, plan.plant.currency, plan_summary(plan)
    first, last = (local_day(hour, zone) for hour in plan.hours[[0, -1]])
    rows, colours = plan_table(plan), dict(zip(plan.plant.units, cycle(PALETTE), strict=False))
    figures = {
        "Demand, MWh": readable(summary["demand_mwh"]),
        f"Running and starts, {money}": readable(summary["total_cost"]),
        "Starts": str(summary["starts"]),
        "Power bought, MWh": readable(summary["power_bought_mwh"]),
        "Power sold, MWh": readable(summary["power_sold_mwh"]),
    }
    schedule: list[Block] = [
        Figures(figures),
        Chart(_runs(plan, colours), "When each unit runs."),
        Chart(
            _heat(plan, rows, p90_mw, colours), "Heat by unit. A store is below the line while it charges."
        ),
    ]
    if plan.plant.stores:
        schedule.append(Chart(_levels(plan, colours), "What the stores hold."))
    schedule.append(Chart(_costs(plan, rows), "The cost of one more MWh of heat."))
    tables = [
        PageTable(by_day(plan), "Heat in MWh. A store's is what it gives, less what it takes."),
        PageTable(_switching(plan), "Every run, on the local clock."),
    ]
    sections = [
        Section("The schedule", schedule),
        Section("Reserve", [_reserve(plan, lacking_mw)]),
        Section("Days and runs", tables),
    ]
    title = f"Production plan for {first}" + f" to {last}" * (last > first)
    return render_page(title, network, sections, notes, warnings, _conclusion(plan, summary))


def by_day(plan: Plan) -> pd.DataFrame:
    """The heat of each unit that is used."""
    rows, zone = plan_table(plan), plan.conditions.timezone
    heat_mwh = rows.pivot_table(
        "heat_mw", wall_clock(rows.index, zone).strftime("%a %Y-%m-%d"), "unit", "sum", sort=False
    )
    used = heat_mwh.loc[:, rows.groupby("unit")["on"].any()].round(1) + 0.0
    return used.rename_axis(index="day", columns=None).reset_index(allow_duplicates=True)


def _conclusion(plan: Plan, summary: dict[str, float]) -> str:
    made = {name: heat_mw.sum() for name, heat_mw in plan.schedule.heat_mw.items()}
    most, total = max(made, key=made.__getitem__), sum(made.values())
    lines = [
        f"The plan spends {readable(summary['total_cost'])} {plan.plant.currency} on a demand of "
        f"{readable(summary['demand_mwh'])} MWh."
    ]
    lines += [f"Of the heat made, {made[most] / total:.0%} comes from {most}."] if total else []
    for name, level_mwh in plan.schedule.dispatch.level_mwh.items():
        opening = readable(plan.opening.level_mwh[name])
        lines.append(f"The store {name} goes from {opening} to {readable(level_mwh[-1])} MWh.")
    return " ".join(lines)


def _figure(plan: Plan, y_title: str, height: int) -> go.Figure:
    span = time_axis(pd.DatetimeIndex([plan.hours[0], plan.hours[-1] + HOUR]), plan.conditions.timezone)
    axis = {"type": "date", "range": span, "showgrid": True, "tickformat": "%H:%M<br>%a %d %b"}
    figure = at_least(_LEFT_MARGIN + 500, new_figure("", y_title, height))
    return figure.update_layout(xaxis=axis, margin_l=_LEFT_MARGIN, hovermode="x unified")


def _runs(plan: Plan, colours: dict[str, str]) -> go.Figure:
    producers, zone, runs = list(plan.plant.producers), plan.conditions.timezone, runs_table(plan)
    figure = _figure(plan, "", 90 + 32 * len(producers))
    for name, own in runs.groupby("unit", sort=False):
        start, stop = (wall_clock(pd.DatetimeIndex(own[edge]), zone) for edge in ("start", "stop"))
        figure.add_bar(
            y=[producers.index(name)] * len(own),
            base=start.strftime("%Y-%m-%d %H:%M").tolist(),
            x=((stop - start) / HOUR * _HOUR_MS).tolist(),
            orientation="h",
            width=0.6,
            marker_color=colours[name],
            hovertext=[f"{a:%a %H:%M} to {b:%a %H:%M}" for a, b in zip(start, stop, strict=True)],
            hoverinfo="text",
        )
    names = {"tickvals": list(range(len(producers))), "ticktext": [label(name) for name in producers]}
    rows = names | {"range": [len(producers) - 0.5, -0.5], "zeroline": False}
    return figure.update_layout(barmode="overlay", showlegend=False, hovermode="closest", yaxis=rows)


def _heat(plan: Plan, rows: pd.DataFrame, p90_mw: pd.Series, colours: dict[str, str]) -> go.Figure:
    figure, times = _figure(plan, "MW", 380), time_axis(plan.hours, plan.conditions.timezone)
    for name, own in rows.groupby("unit", sort=False):
        if own["on"].any():
            bars = {"name": label(name), "marker": {"color": colours[name], "line_width": 0}}
            figure.add_bar(x=times, y=own["heat_mw"].round(3), width=_HOUR_MS, offset=0, **bars)
    _add_steps(figure, plan, plan.demand_mw, "Demand", color=INK)
    _add_steps(figure, plan, p90_mw, "P90 demand", color=INK, dash="dot", width=1)
    return figure.update_layout(barmode="relative")


def _levels(plan: Plan, colours: dict[str, str]) -> go.Figure:
    figure, edges = _figure(plan, "MWh", 260), _edges(plan)
    for name, level_mwh in plan.schedule.dispatch.level_mwh.items():
        levels = [plan.opening.level_mwh[name], *level_mwh.round(3)]
        figure.add_scatter(x=edges, y=levels, name=label(name), mode="lines", line_color=colours[name])
        figure.add_hline(
            plan.plant.units[name].capacity_mwh, line={"color": colours[name], "dash": "dot", "width": 1}
        )
    return figure.update_layout(showlegend=True, yaxis_rangemode="tozero")


def _costs(plan: Plan, rows: pd.DataFrame) -> go.Figure:
    figure = _figure(plan, f"{plan.plant.currency}/MWh", 260).update_layout(showlegend=True)
    _add_steps(figure, plan, plan.schedule.dispatch.marginal_cost, "Marginal cost", color=INK)
    if plan.plant.trades_electricity:
        _add_steps(
            figure,
            plan,
            rows["spot_price"].groupby(level=0).first(),
            "Spot price, known or estimated",
            color=GREY,
        )
    return figure


def _reserve(plan: Plan, lacking_mw: pd.DataFrame) -> Block:
    if (lacking_mw.round(6) == 0).all(axis=None):
        return Text(
            "The units and the stores could meet P90 demand. They could also meet the forecast if the "
            "largest unit failed, in whichever hour, and stayed out."
        )
    figure = _figure(plan, "MW", 240).update_layout(showlegend=True)
    _add_steps(figure, plan, lacking_mw["at_p90"], "At P90 demand", color=INK)
    _add_steps(figure, plan, lacking_mw["without_largest"], "Without the largest unit", color=RED)
    return Chart(
        figure, "The heat that would lack, with every other unit at full load and the stores helping."
    )


def _switching(plan: Plan) -> pd.DataFrame:
    runs, zone, end = runs_table(plan), plan.conditions.timezone, plan.hours[-1] + HOUR

    def clock(moment: pd.Timestamp) -> str:
        return f"{moment.tz_convert(zone):%a %d %b %H:%M}"

    return pd.DataFrame(
        {
            "unit": runs["unit"],
            "start": runs["start"].map(clock).where(runs["is_new"], "is running"),
            "stop": [clock(stop) if stop < end else "runs on" for stop in runs["stop"]],
            "MWh": runs["heat_mwh"],
        }
    )


def _edges(plan: Plan) -> list[str]:
    return time_axis(plan.hours.append(plan.hours[-1:] + HOUR), plan.conditions.timezone)


def _add_steps(figure: go.Figure, plan: Plan, hourly: Iterable[float], name: str, **line: object) -> None:
    values = [round(value, 3) for value in hourly]
    figure.add_scatter(
        x=_edges(plan), y=[*values, values[-1]], name=name, mode="lines", line=line | {"shape": "hv"}
    )
