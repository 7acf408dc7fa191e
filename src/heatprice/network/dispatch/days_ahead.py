"""The schedule of a plant without pipes for the days ahead, from the state that it is in."""

import hashlib
from collections import OrderedDict

import numpy as np
from numpy.typing import NDArray

from heatprice.network.dispatch.commitment import Commitment, add_commitment, add_one_way
from heatprice.network.dispatch.decisions import decide
from heatprice.network.dispatch.programme import Builder, Programme
from heatprice.network.dispatch.single_node import solve_without_burning, without_minimum_loads
from heatprice.network.dispatch.solver import NUDGE, Optimum, Solver, nudged
from heatprice.network.dispatch.stores import StoreColumns, add_store, kept_shares
from heatprice.plant.capacity import available_mw
from heatprice.plant.conditions import Conditions
from heatprice.plant.merit_order import Dispatch, merit_order, rank_costs
from heatprice.plant.plant import Plant
from heatprice.plant.running import blocks
from heatprice.plant.series import Array
from heatprice.plant.units import Unit
from heatprice.pricing.plans.schedule import LEAST_MW, Schedule
from heatprice.pricing.plans.state import PlantState, resting_mwh

# Times the dearest heat. A plan rather leaves a store low than dumps heat, and rather that than falls short.
_REAL_COSTS, _LOW_STORE, _DUMPING, _SHORTFALL, _FORBIDDEN = 10, 30, 300, 3e3, 3e4
_PENALISED_GAP, _OVERTIME_S = 0.5, 3.0  # so poor a plan dumps heat or falls short, and earns a second search
_MOST_SEARCHES_KEPT = 800
_SEARCHES: OrderedDict[bytes, tuple[Array, float | None]] = OrderedDict()


def schedule_days(
    plant: Plant, conditions: Conditions, demand_mw: Array, opening: PlantState, time_limit_s: float
) -> Schedule:
    """The least cost of running and starts. Heat is dumped, or demand unmet, only as a last resort."""
    if not (plant.stores or plant.has_commitment):
        return _by_merit_order(merit_order(plant, conditions, demand_mw), plant, conditions, demand_mw)
    offers = [block for name in plant.producers for block in blocks(plant, name, conditions)]
    costs, capacity_mw = rank_costs(offers), np.array([block.capacity_mw for block in offers])
    scale = 1 + abs(costs).max()
    if plant.has_commitment:  # or a small shortfall would be cheaper than a start
        scale = max(scale, max(unit.start_cost for unit in plant.producers.values()) / _LOW_STORE)

    builder = Builder(conditions.steps)
    balance = builder.row(demand_mw, demand_mw)
    made = [
        builder.column({balance: 1}, upper=most_mw, cost=cost)
        for most_mw, cost in zip(capacity_mw, costs, strict=True)
    ]
    short = builder.column({balance: 1}, upper=demand_mw + NUDGE, cost=_SHORTFALL * scale)
    dumping = (_DUMPING if plant.spill else _FORBIDDEN) * scale
    dumped = builder.column({balance: -1}, upper=np.inf if plant.has_commitment else 0, cost=dumping)
    worth = max(0.0, merit_order(plant, conditions, demand_mw).marginal_cost.max())
    stores = {
        name: _add_store(builder, balance, store, conditions, opening.level_mwh[name], worth, scale)
        for name, store in plant.stores.items()
    }

    def ties_settled(programme: Programme) -> Programme:
        return nudged(programme, made, [store.charge for store in stores.values()], [short], NUDGE / 2)

    owners, commitments = np.array([block.unit for block in offers]), dict[str, Commitment]()
    if not plant.has_commitment:
        programme = builder.build()
        best = solve_without_burning(Solver(), programme, plant, stores, ties_settled(programme))
        values, gap = best.values.T, None
    else:
        for name, unit in plant.producers.items():
            heat = {column: block for column, block in zip(made, offers, strict=True) if block.unit == name}
            unit = unit.model_copy(update=opening.units[name].unit_keys)
            if commitment := add_commitment(builder, unit, heat, conditions):
                commitments[name] = commitment
        for name, store in plant.stores.items():
            if store.charge_efficiency * store.discharge_efficiency < 1:
                flow_mw = np.minimum(available_mw(store, conditions), capacity_mw.sum(axis=0) + demand_mw)
                add_one_way(builder, {stores[name].charge: flow_mw, stores[name].discharge: flow_mw})
        programme, gap = _decided(
            builder.build(), list(commitments.values()), [s.level for s in stores.values()], time_limit_s
        )
        best = Solver().solve(programme, ties_settled(programme))
        values = best.values.T

    heat_mw = {name: values[made][owners == name].sum(axis=0) for name in plant.producers}
    short_mw, dumped_mw = (values[column] * (values[column] > LEAST_MW) for column in (short, dumped))
    flows = {name: (values[store.charge], values[store.discharge]) for name, store in stores.items()}
    if not plant.has_commitment:  # the merit order knows which of a CHP's blocks comes first
        load_mw = np.maximum(0.0, demand_mw - short_mw + sum(into - out for into, out in flows.values()))
        heat_mw = merit_order(without_minimum_loads(plant), conditions, load_mw).heat_mw
    on = {
        name: values[commitments[name].on] > 0.5 if name in commitments else heat_mw[name] > LEAST_MW
        for name in plant.producers
    }
    may_run = np.array([on[name] | (name not in commitments) for name in owners]) & (capacity_mw > 0)
    marginal_cost, last = _at_the_margin(best, balance, costs, may_run, values[made], capacity_mw, scale)
    priced_mw = {name: made_mw + short_mw * (owners[last] == name) for name, made_mw in heat_mw.items()}
    dispatch = Dispatch(
        heat_mw=priced_mw | {name: out for name, (_, out) in flows.items()},
        shortfall_mw=short_mw,
        marginal_cost=marginal_cost,
        charge_mw={name: into for name, (into, _) in flows.items()},
        level_mwh={name: values[store.level] for name, store in stores.items()},
    )
    return Schedule(dispatch, heat_mw, on, dumped_mw, gap)


def _by_merit_order(dispatch: Dispatch, plant: Plant, conditions: Conditions, demand_mw: Array) -> Schedule:
    heat_mw = {
        name: np.minimum(made_mw, sum(block.capacity_mw for block in blocks(plant, name, conditions)))
        for name, made_mw in dispatch.heat_mw.items()
    }
    on = {name: made_mw > LEAST_MW for name, made_mw in heat_mw.items()}
    return Schedule(dispatch, heat_mw, on, np.zeros_like(demand_mw))


def _add_store(
    builder: Builder,
    balance: int,
    store: Unit,
    conditions: Conditions,
    opening_mwh: float,
    worth: float,
    scale: float,
) -> StoreColumns:
    """It ends no lower than it began, unless it began above its resting level. From below, it is led up to
    that with heat that costs no more than `worth`. Under `min_mwh` it is filled as soon as can be."""
    kept, is_last = kept_shares(store, conditions), np.arange(conditions.steps) == conditions.steps - 1
    lowest_mwh = np.minimum(store.min_mwh, opening_mwh * np.cumprod(kept))
    first_mwh, any_level = opening_mwh * is_last[::-1], store.model_copy(update={"min_mwh": 0.0})
    columns = add_store(builder, balance, any_level, conditions, first_mwh, (lowest_mwh, store.capacity_mwh))
    wanted_mwh = np.where(is_last, resting_mwh(store), store.min_mwh)
    spared_mwh = is_last * max(0.0, resting_mwh(store) - max(opening_mwh, store.min_mwh))
    lacks = builder.row(wanted_mwh, np.inf, {columns.level: 1})
    builder.column({lacks: 1}, upper=np.inf, cost=_LOW_STORE * scale)
    builder.column(
        {lacks: 1}, upper=spared_mwh, cost=worth / store.charge_efficiency / kept[-24:].prod() + 1e-3
    )
    return columns


def _decided(
    programme: Programme, commitments: list[Commitment], levels: list[int], time_limit_s: float
) -> tuple[Programme, float | None]:
    """A day is planned again for its band, its scores and its accounts, so the latest searches are kept."""
    if not programme.integer.any():
        return programme, None
    tables = b"".join(table.tobytes() for table in vars(programme).values())
    key = hashlib.sha256(tables + str(time_limit_s).encode()).digest()
    if key not in _SEARCHES:
        for seconds in (time_limit_s, time_limit_s + _OVERTIME_S):
            decided, gap = decide(programme, commitments, 1.0, seconds, levels), None
            if decided.timed_out:
                cost = Solver().solve(decided.programme).objective
                gap = max(0.0, cost - decided.bound) / max(abs(cost), 1e-9)
            if gap is None or gap < _PENALISED_GAP:
                break
        _SEARCHES[key] = decided.programme.lower[:, programme.integer], gap
        if len(_SEARCHES) > _MOST_SEARCHES_KEPT:
            _SEARCHES.popitem(last=False)
    values = programme.lower.copy()
    values[:, programme.integer], gap = _SEARCHES[key]
    return programme.with_decisions(values), gap


def _at_the_margin(
    best: Optimum,
    balance: int,
    costs: Array,
    may_run: NDArray[np.bool_],
    made_mw: Array,
    capacity_mw: Array,
    scale: float,
) -> tuple[Array, NDArray[np.intp]]:
    """The marginal cost, and the block that a shortfall is priced at.

    It is the dual, unless that is a penalty. Then it is the cost of the cheapest running unit that can rise,
    or else of the dearest that runs.
    """
    last = np.where(may_run | ~may_run.any(axis=0), costs, -np.inf).argmax(axis=0)
    can_rise = may_run & (made_mw < capacity_mw - LEAST_MW)
    rising = np.where(can_rise.any(axis=0), np.where(can_rise, costs, np.inf).argmin(axis=0), last)
    dual = best.duals[:, balance]
    return np.where(abs(dual) > _REAL_COSTS * scale, costs[rising, np.arange(len(dual))], dual), last
