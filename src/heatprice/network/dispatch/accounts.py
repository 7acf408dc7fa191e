"""A plan's totals: heat, losses, costs and emissions."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.network.dispatch.plan import DispatchPlan
from heatprice.network.dispatch.solver import TOLERANCE_MW
from heatprice.plant.finance import NEGLIGIBLE_AMOUNT
from heatprice.plant.plant import Fuel
from heatprice.plant.units import Unit


def summarise(plan: DispatchPlan) -> dict[str, Any]:
    """The plain numbers first, then those by name. A cost per MWh is None where there is no such heat."""
    case, pipes = plan.case, pipe_totals(plan).set_index("pipe")
    heat_mwh, cost = plan.over_time(plan.units_mw.clip(lower=0)), plan.over_time(plan.cost_per_hour)
    demand_mwh, unserved_mwh = plan.over_time(plan.demand_mw).sum(), plan.over_time(plan.unserved_mw).sum()
    produced_mwh = heat_mwh[list(case.producers)].sum()
    pumping_cost = sum(pipes["carried_mwh"][pipe] * rate for pipe, rate in case.pumping_cost_per_mwh.items())
    operating_cost = cost.sum() + pumping_cost
    years = len(plan.prices) * plan.step_hours / HOURS_PER_YEAR
    capital_cost = years * sum(size * case.extension_cost_per_year(name) for name, size in plan.added.items())
    total_cost = operating_cost + capital_cost + unserved_mwh * case.unserved_cost_per_mwh
    starts, gap = plan.starts.sum(), plan.optimality.gap
    numbers = {
        "total_cost": total_cost,
        "operating_cost": operating_cost,
        "demand_mwh": demand_mwh,
        "produced_mwh": produced_mwh,
        "unserved_mwh": unserved_mwh,
        "loss_mwh": pipes["loss_mwh"].sum(),
        "storage_loss_mwh": _storage_loss_mwh(plan),
        "spilled_mwh": plan.over_time(plan.spilled_mw).sum(),
        "co2_t": sum(fuel.co2_t_per_mwh * mwh for fuel, mwh in _fuels_mwh(plan)),
        "cost_per_mwh_produced": _per_mwh(operating_cost, produced_mwh),
        "cost_per_mwh_delivered": _per_mwh(operating_cost, demand_mwh - unserved_mwh),
        "pumping_cost": pumping_cost,
        "start_cost": sum(count * case.units[name].start_cost for name, count in starts.items()),
        "capital_cost": capital_cost,
        "gap": gap / max(abs(total_cost), gap) if gap > NEGLIGIBLE_AMOUNT else 0.0,
    }
    by_unit = {
        "heat_mwh": heat_mwh,
        "share_pct": 100 * heat_mwh / (heat_mwh.sum() or 1),
        "cost": cost,
        "excess_mwh": plan.over_time(excess_mw(plan)),
        "starts": starts,
        "capacity_mw": _chosen(plan, "capacity_mw"),
        "capacity_mwh": _chosen(plan, "capacity_mwh"),
        "emissions_kg": _emissions_kg(plan),
    }
    return {
        key: None if value is None else round(float(value), 9) + 0.0 for key, value in numbers.items()
    } | {key: (values.round(9) + 0.0).to_dict() for key, values in by_unit.items()}


def pipe_totals(plan: DispatchPlan) -> pd.DataFrame:
    pipes, flow_mw = plan.case.pipes.values(), plan.flows_mw.abs()
    loss_mw = flow_mw * [pipe.loss_fraction for pipe in pipes] + [pipe.loss_mw for pipe in pipes]
    is_full = (flow_mw >= plan.pipe_capacity_mw - TOLERANCE_MW) & (plan.pipe_capacity_mw > 0)
    totals = {
        "carried_mwh": plan.over_time(flow_mw),
        "loss_mwh": plan.over_time(loss_mw),
        "peak_mw": flow_mw.max(),
        "congested_hours": plan.over_time(is_full),
    }
    return pd.DataFrame(totals).reset_index(names="pipe")


def excess_mw(plan: DispatchPlan) -> pd.DataFrame:
    """Waste and solar heat that was on offer but not taken."""
    names = [name for name, unit in plan.case.units.items() if unit.kind in ("waste_heat", "solar")]
    left_mw = plan.available_mw[names] - plan.units_mw[names]
    return left_mw.where(left_mw > TOLERANCE_MW, 0.0)


def _storage_loss_mwh(plan: DispatchPlan) -> float:
    """What went in, less what came out and what is left over."""
    stores = plan.case.stores
    left_mwh = sum(
        plan.levels_mwh[name].iloc[-1] - store.initial_mwh
        for name, store in stores.items()
        if store.initial_mwh is not None
    )
    return float(-plan.over_time(plan.units_mw[list(stores)]).sum() - left_mwh)


def _chosen(plan: DispatchPlan, key: str) -> pd.Series:
    units = {name: plan.case.units[name] for name in plan.added}
    return pd.Series(
        {n: getattr(unit, key) for n, unit in units.items() if unit.size_key == key}, dtype=float
    )


def _fuels_mwh(plan: DispatchPlan) -> Iterator[tuple[Fuel, float]]:
    """All fuel burnt, that for a CHP's power too, and electricity if `fuels` has it."""
    case = plan.case
    for name, energy_mwh in plan.over_time(plan.energy_in_mw).items():
        unit = case.units[name]
        if fuel := case.fuels.get("electricity" if case.buys_at_spot(unit) else unit.fuel or ""):
            yield fuel, energy_mwh


def _emissions_kg(plan: DispatchPlan) -> pd.Series:
    """By pollutant. A fuel's factors are per MWh of fuel, and a unit's own per MWh of its heat."""
    heat_mwh, total_kg = plan.over_time(plan.units_mw.clip(lower=0)), defaultdict[str, float](float)
    own = zip(plan.case.units.values(), heat_mwh, strict=True)
    sources: list[tuple[Fuel | Unit, float]] = [*_fuels_mwh(plan), *own]
    for source, mwh in sources:
        for pollutant, kg_per_mwh in source.emissions_kg_per_mwh.items():
            total_kg[pollutant] += kg_per_mwh * mwh
    return pd.Series(total_kg, dtype=float)


def _per_mwh(cost: float, heat_mwh: float) -> float | None:
    return cost / heat_mwh if heat_mwh > 1e-9 else None
