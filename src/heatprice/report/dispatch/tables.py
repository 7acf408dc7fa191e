"""A dispatch in words and tables, for the report and the terminal."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR, wall_clock
from heatprice.core.numbers import readable
from heatprice.network.dispatch.accounts import excess_mw, pipe_totals, summarise
from heatprice.network.dispatch.plan import DispatchPlan
from heatprice.network.dispatch.shortages import shortages
from heatprice.plant.finance import NEGLIGIBLE_AMOUNT

Summaries = Mapping[str, Mapping[str, Any]]  # by scenario
_NAMED_NODES = 5


def plan_warnings(plan: DispatchPlan) -> list[str]:
    warnings = []
    if len(short := shortage_table(plan)):
        worst = short.iloc[0]
        warnings.append(
            f"{_amount(plan, plan.unserved_mw)} is unserved at {_places(plan.unserved_mw)}. "
            f"The largest shortage is at {worst['Node']}, from {worst['First step']}: {worst['Limits']}. "
            "See shortages.csv."
        )
    if plan.spilled_mw.any(axis=None):
        warnings.append(
            f"{_amount(plan, plan.spilled_mw)} is spilled at {_places(plan.spilled_mw)}: "
            "it is cheaper to make this heat than not to. Getting rid of it needs a cooler."
        )
    if plan.optimality.timed_out:
        warnings.append(
            f"The search ran out of its time limit of {plan.case.time_limit_s:g} s, so this is the best "
            f"feasible plan that it found. {_gap(plan)} Raise time_limit_s to search for longer."
        )
    if plan.added and (hours := len(plan.prices) * plan.step_hours) < 0.9 * HOURS_PER_YEAR:
        warnings.append(
            f"Sizes are chosen on {hours:g} h, as if the whole year were like them. "
            "Plan a year before you build."
        )
    return warnings


def plan_notes(plan: DispatchPlan) -> list[str]:
    notes, optimality = [], plan.optimality
    if optimality.windows > 1:
        notes.append(f"On/off decisions were made in {optimality.windows} overlapping windows. {_gap(plan)}")
    elif optimality.windows and optimality.gap > NEGLIGIBLE_AMOUNT:
        notes.append(f"On/off decisions were made for the whole period at once. {_gap(plan)}")
    elif optimality.gap > NEGLIGIBLE_AMOUNT:
        notes.append(
            "A CHP makes condensation and bypass heat only at full load, which takes on/off decisions. "
            + _gap(plan)
        )
    return notes


def _gap(plan: DispatchPlan) -> str:
    amount = f"{readable(plan.optimality.gap)} {plan.case.currency}"
    return f"No other plan saves more than {amount}, a gap of {summarise(plan)['gap']:.2%}."


def share_table(summaries: Summaries) -> pd.DataFrame:
    """Table 1 of Marguerite et al.: a row a source and a column a scenario, with MWh and share in a cell."""
    cells = {
        scenario: {
            unit: f"{readable(heat_mwh)} ({summary['share_pct'][unit]:.1f}%)"
            for unit, heat_mwh in summary["heat_mwh"].items()
        }
        for scenario, summary in summaries.items()
    }
    return pd.DataFrame(cells).reset_index(names="Source", allow_duplicates=True)


def balance_table(summaries: Summaries) -> pd.DataFrame:
    return _by_scenario(
        summaries,
        demand_mwh="Demand, MWh",
        produced_mwh="Produced, MWh",
        loss_mwh="Pipe losses, MWh",
        storage_loss_mwh="Store losses, MWh",
        spilled_mwh="Spilled, MWh",
        unserved_mwh="Unserved, MWh",
        co2_t="CO₂, t",
    )


def cost_table(summaries: Summaries, currency: str) -> pd.DataFrame:
    """Table 2 of Marguerite et al."""
    return _by_scenario(
        summaries,
        operating_cost=f"Operating cost, {currency}",
        total_cost=f"With unserved heat, {currency}",
        cost_per_mwh_produced=f"{currency}/MWh produced",
        cost_per_mwh_delivered=f"{currency}/MWh delivered",
    )


def shortage_table(plan: DispatchPlan) -> pd.DataFrame:
    rows = shortages(plan)
    for end in ("first", "last") if len(rows) else ():
        rows[end] = wall_clock(pd.DatetimeIndex(rows[end]), plan.case.timezone).strftime("%Y-%m-%d %H:%M")
    titles = ["Node", "First step", "Last step", "Hours", "Unserved, MWh", "Peak, MW", "Limits"]
    return rows.set_axis(titles, axis="columns")


def excess_table(plan: DispatchPlan) -> pd.DataFrame:
    left_mw = excess_mw(plan)
    columns = {
        "Excess, MWh": plan.over_time(left_mw),
        "Hours with excess": plan.over_time(left_mw > 0),
        "Lowest, MW": left_mw[left_mw > 0].min(),
        "Highest, MW": left_mw.max(),
    }
    return pd.DataFrame(columns).reset_index(names="Source")


def pipe_table(plan: DispatchPlan) -> pd.DataFrame:
    totals, pipes = pipe_totals(plan).set_index("pipe"), plan.case.pipes
    length_m = pd.Series({name: pipe.length_km or None for name, pipe in pipes.items()}, dtype=float) * 1000
    columns = {
        "Capacity, MW": plan.pipe_capacity_mw.max(),
        "Peak, MW": totals["peak_mw"],
        "Hours full": totals["congested_hours"],
        "Carried, MWh": totals["carried_mwh"],
        "Lost, MWh": totals["loss_mwh"],
        "Heat density, MWh/m": totals["carried_mwh"] / length_m,
    }
    return pd.DataFrame(columns).dropna(axis="columns", how="all").reset_index(names="Pipe")


def node_table(plan: DispatchPlan) -> pd.DataFrame:
    columns = {
        "Demand, MWh": plan.over_time(plan.demand_mw),
        "Lowest price": plan.prices.min(),
        "Mean price": plan.prices.mean(),
        "Mean by demand": (plan.prices * plan.demand_mw).sum() / plan.demand_mw.sum(),
        "Highest price": plan.prices.max(),
    }
    return pd.DataFrame(columns).reset_index(names="Node")


def _by_scenario(summaries: Summaries, **titles: str) -> pd.DataFrame:
    columns = {title: [summary[key] for summary in summaries.values()] for key, title in titles.items()}
    return pd.DataFrame(columns, list(summaries), dtype=float).reset_index(names="Scenario")


def _amount(plan: DispatchPlan, heat_mw: pd.DataFrame) -> str:
    hours = heat_mw.any(axis="columns").sum() * plan.step_hours
    return f"{readable(plan.over_time(heat_mw).sum())} MWh in {hours:g} h"


def _places(heat_mw: pd.DataFrame) -> str:
    names = list(heat_mw.columns[heat_mw.any()])
    return ", ".join(names) if len(names) <= _NAMED_NODES else f"{len(names)} nodes"
