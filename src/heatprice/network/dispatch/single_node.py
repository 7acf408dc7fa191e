"""The least-cost use of stores in a plant without pipes, for pricing."""

import hashlib
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from heatprice.network.dispatch.programme import Builder, Programme
from heatprice.network.dispatch.solver import NUDGE, TOLERANCE_MW, Optimum, Solver
from heatprice.network.dispatch.stores import StoreColumns, add_store, kept_shares, netted
from heatprice.plant.capacity import available_mw
from heatprice.plant.conditions import Conditions
from heatprice.plant.merit_order import Dispatch, merit_order, rank_costs
from heatprice.plant.plant import Plant
from heatprice.plant.running import blocks
from heatprice.plant.series import Array
from heatprice.plant.units import Unit
from heatprice.pricing.plans.state import resting_mwh

_SHORTFALL_FACTOR = 1e4  # times a period's dearest heat, so that stores prevent every shortfall that they can
_PENALTY_FACTOR = 1e2  # no real marginal cost is this many times a period's dearest heat
_MOST_PLANS_KEPT = 2000
_PLANS: OrderedDict[bytes, Optimum] = OrderedDict()


def dispatch_with_stores(
    plant: Plant, conditions: Conditions, demand_mw: Array, period_ends: Sequence[int] | None = None
) -> Dispatch:
    """Plan the stores, and leave the load that remains to the merit order, without minimum loads.

    Each period is planned alone. A store starts it at `initial_mwh`, or else half full, and ends it there or
    as near as its flow allows. Without periods, a store that has no `initial_mwh` may pick that level.
    """
    periods = [slice(*ends) for ends in pairwise([0, *(period_ends or [conditions.steps])])]
    offers = [block for name in plant.producers for block in blocks(plant, name, conditions)]
    costs = rank_costs(offers)
    scale = np.concatenate([np.full(p.stop - p.start, 1 + abs(costs[:, p]).max()) for p in periods])

    builder = Builder(conditions.steps)
    balance = builder.row(demand_mw, demand_mw)
    for block, cost in zip(offers, costs, strict=True):
        builder.column({balance: 1}, upper=block.capacity_mw, cost=cost)
    builder.column({balance: 1}, upper=np.inf, cost=_SHORTFALL_FACTOR * scale)
    stores = {
        name: add_store(builder, balance, store, conditions, None, (0.0, store.capacity_mwh))
        if period_ends is None and store.initial_mwh is None
        else _add_returning_store(builder, balance, store, conditions, periods)
        for name, store in plant.stores.items()
    }
    programme, solver = builder.build(), Solver()
    if period_ends is None:
        solutions = [solve_without_burning(solver, programme, plant, stores)]
    else:
        solutions = [_solve_once(solver, programme.during(period), plant, stores) for period in periods]
    values = np.concatenate([solution.values for solution in solutions]).T
    dual = np.concatenate([solution.duals[:, balance] for solution in solutions])

    stored_mw = sum(values[store.charge] - values[store.discharge] for store in stores.values())
    made = merit_order(without_minimum_loads(plant), conditions, np.maximum(0.0, demand_mw + stored_mw))
    return Dispatch(
        heat_mw=made.heat_mw | {name: values[store.discharge] for name, store in stores.items()},
        shortfall_mw=made.shortfall_mw,
        marginal_cost=np.where(dual > _PENALTY_FACTOR * scale, _dearest(costs, programme), dual),
        charge_mw={name: values[store.charge] for name, store in stores.items()},
        level_mwh={name: values[store.level] for name, store in stores.items()},
    )


def _add_returning_store(
    builder: Builder, balance: int, store: Unit, conditions: Conditions, periods: list[slice]
) -> StoreColumns:
    start_mwh = resting_mwh(store)
    opening_mwh, lowest_mwh = np.zeros((2, conditions.steps))
    highest_mwh = np.full(conditions.steps, store.capacity_mwh)
    kept = kept_shares(store, conditions).tolist()
    gains_mwh = (available_mw(store, conditions) * conditions.step_hours * store.charge_efficiency).tolist()
    for period in periods:
        opening_mwh[period.start] = reach_mwh = start_mwh
        for step in range(period.start, period.stop):
            reach_mwh = min(store.capacity_mwh, kept[step] * reach_mwh + gains_mwh[step])
            lowest_mwh[step] = min(store.min_mwh, reach_mwh)
        lowest_mwh[period.stop - 1] = highest_mwh[period.stop - 1] = min(start_mwh, reach_mwh)
    any_level = store.model_copy(update={"min_mwh": 0.0})  # an outage may let it cool below that
    return add_store(builder, balance, any_level, conditions, opening_mwh, (lowest_mwh, highest_mwh))


def _solve_once(solver: Solver, day: Programme, plant: Plant, stores: dict[str, StoreColumns]) -> Optimum:
    """One day's reference year shares all but a day with the next one's, so the latest plans are kept."""
    key = hashlib.sha256(b"".join(table.tobytes() for table in vars(day).values())).digest()
    _PLANS[key] = plan = _PLANS.pop(key, None) or solve_without_burning(solver, day, plant, stores)
    if len(_PLANS) > _MOST_PLANS_KEPT:
        _PLANS.popitem(last=False)
    return plan


def solve_without_burning(
    solver: Solver,
    programme: Programme,
    plant: Plant,
    stores: dict[str, StoreColumns],
    nudged: Programme | None = None,
) -> Optimum:
    """At a negative cost it pays to charge and discharge at once. Where it does, only one way stays open."""
    nudged = nudged or programme.with_columns([store.charge for store in stores.values()], cost=NUDGE)
    solution, closed = solver.solve(programme, nudged), np.zeros(programme.upper.shape, dtype=bool)
    for name, (charge, discharge, _) in stores.items():
        charge_mw, discharge_mw = solution.values[:, charge], solution.values[:, discharge]
        if (both := np.minimum(charge_mw, discharge_mw) > TOLERANCE_MW).any():
            is_emptying = netted(plant.units[name], charge_mw, discharge_mw)[1] > 0
            closed[:, charge], closed[:, discharge] = both & is_emptying, both & ~is_emptying
    if not closed.any():
        return solution
    narrowed = replace(programme, upper=np.where(closed, 0.0, programme.upper))
    return solve_without_burning(solver, narrowed, plant, stores, replace(nudged, upper=narrowed.upper))


def _dearest(costs: Array, programme: Programme) -> Array:
    """The cost of the dearest heat on offer in each step, or of the dearest at all if none is."""
    on_offer = programme.upper[:, : len(costs)].T > 0
    return np.where(on_offer | ~on_offer.any(axis=0), costs, -np.inf).max(axis=0)


def without_minimum_loads(plant: Plant) -> Plant:
    units = {name: unit.model_copy(update={"min_load_mw": 0.0}) for name, unit in plant.units.items()}
    return plant.model_copy(update={"units": units})
