"""A dispatch in tables, for the report and the terminal."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.numbers import readable
from heatprice.network.dispatch.accounts import excess_mw, pipe_totals
from heatprice.network.dispatch.plan import DispatchPlan
from heatprice.network.dispatch.shortages import shortages

Summaries = Mapping[str, Mapping[str, Any]]  # by scenario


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
    """Table 2 of Marguerite et al. Starts and new capacity are shown where a scenario has them."""
    parts = {"start_cost": f"Of which starts, {currency}", "capital_cost": f"New capacity, {currency}"}
    return _by_scenario(
        summaries,
        operating_cost=f"Operating cost, {currency}",
        **{key: title for key, title in parts.items() if any(each[key] for each in summaries.values())},
        total_cost=f"Total, {currency}",
        cost_per_mwh_produced=f"{currency}/MWh produced",
        cost_per_mwh_delivered=f"{currency}/MWh delivered",
    )


def emission_table(summaries: Summaries) -> pd.DataFrame:
    """A row a pollutant and a column a scenario."""
    emitted_kg = pd.DataFrame({name: summary["emissions_kg"] for name, summary in summaries.items()})
    return emitted_kg.astype(float).fillna(0).add_suffix(", kg").reset_index(names="Pollutant")


def size_table(plan: DispatchPlan) -> pd.DataFrame:
    case, rows = plan.case, []
    for name, added in plan.added.items():
        size, measure = chosen_size(plan, name)
        yearly = added * case.extension_cost_per_year(name)
        rows.append([name, f"{readable(size)} {measure}", f"{readable(added)} {measure}", yearly])
    return pd.DataFrame(rows, columns=["Unit", "Best size", "Of which new", f"Annuity, {case.currency}/year"])


def chosen_size(plan: DispatchPlan, name: str) -> tuple[float, str]:
    unit = plan.case.units[name]
    return getattr(unit, unit.size_key), "MWh" if unit.kind == "storage" else "MW"


def start_table(plan: DispatchPlan) -> pd.DataFrame:
    starts = plan.starts.sum()
    columns = {
        "Starts": starts.astype(int),
        "Hours on": plan.over_time(plan.on),
        f"Start costs, {plan.case.currency}": starts * [plan.case.units[n].start_cost for n in plan.on],
    }
    return pd.DataFrame(columns).reset_index(names="Unit")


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
    per_mwh = f"{plan.case.currency}/MWh"
    columns = {
        "Demand, MWh": plan.over_time(plan.demand_mw),
        f"Mean price, {per_mwh}": plan.prices.mean(),
        f"Weighted by demand, {per_mwh}": (plan.prices * plan.demand_mw).sum() / plan.demand_mw.sum(),
        f"Lowest, {per_mwh}": plan.prices.min(),
        f"Highest, {per_mwh}": plan.prices.max(),
    }
    return pd.DataFrame(columns).reset_index(names="Node")


def _by_scenario(summaries: Summaries, **titles: str) -> pd.DataFrame:
    columns = {title: [summary[key] for summary in summaries.values()] for key, title in titles.items()}
    return pd.DataFrame(columns, list(summaries), dtype=float).reset_index(names="Scenario")
