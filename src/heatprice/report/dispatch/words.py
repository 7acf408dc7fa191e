"""A dispatch in words, for the report and the terminal."""

import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.core.numbers import readable
from heatprice.network.dispatch.accounts import pipe_totals, summarise
from heatprice.network.dispatch.case import BASE
from heatprice.network.dispatch.plan import DispatchPlan
from heatprice.plant.finance import NEGLIGIBLE_AMOUNT
from heatprice.report.dispatch.tables import Summaries, chosen_size, shortage_table

_NAMED_NODES = 5


def conclusion(scenario: str, plan: DispatchPlan, summaries: Summaries) -> str:
    summary, currency = summaries[scenario], plan.case.currency
    cost = f"{readable(abs(summary['operating_cost']))} {currency}"
    if (per_mwh := summary["cost_per_mwh_delivered"]) is not None:
        cost += f", or {readable(abs(per_mwh))} {currency} for each MWh delivered"
    verb = "earns" if summary["operating_cost"] < 0 else "costs"
    if short_mwh := summary["unserved_mwh"]:
        found = [f"The cheapest plan leaves {readable(short_mwh)} MWh unserved, and {verb} {cost}."]
    else:
        found = [f"The cheapest plan meets all demand and {verb} {cost}."]
    if summary["produced_mwh"]:
        largest = max(plan.case.producers, key=summary["heat_mwh"].get)
        found.append(f"Of all heat, {summary['share_pct'][largest]:.0f}% comes from {largest}.")
    for name in plan.added:
        size, measure = chosen_size(plan, name)
        best = f"The best size of {name} is {readable(size)} {measure}."
        found.append(best if plan.added[name] > 1e-6 else f"It does not pay to add to {name}.")
    if (full := pipe_totals(plan).set_index("pipe")["congested_hours"]).any():
        found.append(f"The tightest pipe is {full.idxmax()}, full for {full.max():,g} h.")
    others = [name for name in summaries if name != BASE] if scenario == BASE else [scenario]
    for name in sorted(others, key=lambda name: summaries[name]["total_cost"])[:1]:
        which = (
            f"Of the {len(others)} other scenarios, {name} is the cheapest: it"
            if others[1:]
            else f"Scenario {name}"
        )
        found.append(f"{which} costs {against_base(name, summaries, currency)} in all.")
    return " ".join(found)


def against_base(scenario: str, summaries: Summaries, currency: str) -> str:
    more = summaries[scenario]["total_cost"] - summaries[BASE]["total_cost"]
    if abs(more) < NEGLIGIBLE_AMOUNT:
        return f"the same as {BASE}"
    return f"{readable(abs(more))} {currency} {'more' if more > 0 else 'less'} than {BASE}"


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
    return warnings


def size_warnings(plan: DispatchPlan) -> list[str]:
    if not plan.added or (hours := len(plan.prices) * plan.step_hours) > 0.9 * HOURS_PER_YEAR:
        return []
    return [
        f"Sizes are chosen on {hours:g} h, as if the whole year were alike. Plan a year before you build."
    ]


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


def _amount(plan: DispatchPlan, heat_mw: pd.DataFrame) -> str:
    hours = heat_mw.any(axis="columns").sum() * plan.step_hours
    return f"{readable(plan.over_time(heat_mw).sum())} MWh in {hours:g} h"


def _places(heat_mw: pd.DataFrame) -> str:
    names = list(heat_mw.columns[heat_mw.any()])
    return ", ".join(names) if len(names) <= _NAMED_NODES else f"{len(names)} nodes"
