"""From a case to the values and prices of its programme, by the quickest way that its keys allow."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from itertools import compress

import numpy as np

from heatprice.network.case import Arc
from heatprice.network.dispatch.branches import split
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.decisions import GAP, Decided, decide
from heatprice.network.dispatch.model import DispatchModel, formulate
from heatprice.network.dispatch.programme import Programme
from heatprice.network.dispatch.solver import NUDGE, TOLERANCE_MW, InfeasibleError, Optimum, Solver
from heatprice.network.dispatch.stores import netted
from heatprice.network.dispatch.turbines import solve_in_order
from heatprice.plant.conditions import Conditions
from heatprice.plant.series import Array


@dataclass(frozen=True)
class Optimality:
    """How near a plan is known to be to the best."""

    gap: float  # the most money that another plan could save
    windows: int = 0  # in which on/off decisions were searched for
    timed_out: bool = False


@dataclass(frozen=True)
class Solved:
    model: DispatchModel  # which may leave out branches
    values: Array
    flows_mw: dict[str, Array]
    prices: dict[str, Array]  # this and the next two are by node
    unserved_mw: dict[str, Array]
    spilled_mw: dict[str, Array]
    optimality: Optimality

    @property
    def on(self) -> Array:
        return self.values[:, [unit.on for unit in self.model.commitments.values()]]


def optimise(case: DispatchCase, conditions: Conditions) -> Solved:
    """The trunk is planned alone. Only if heat is short there, or about to be, is the whole network."""
    deadline = time.monotonic() + case.time_limit_s
    trunk, branches = split(case, conditions)
    solved = _solve_without_dumping(trunk, conditions, deadline)
    if not branches.arriving_mw:
        return solved
    highest_price = np.max([*solved.prices.values()])
    if np.any([*solved.unserved_mw.values()]) or highest_price > trunk.unserved_cost_per_mwh - NUDGE:
        return _solve_without_dumping(case, conditions, deadline, solved.on)
    none = dict.fromkeys(case.nodes, np.zeros(conditions.steps))
    return replace(
        solved,
        flows_mw=solved.flows_mw | branches.flows_mw(),
        prices=branches.prices(solved.prices),
        unserved_mw=none,
        spilled_mw=none | solved.spilled_mw,
    )


def _solve_without_dumping(
    case: DispatchCase, conditions: Conditions, deadline: float, guess: Array | None = None
) -> Solved:
    """Directions become decisions only where heat would otherwise be dumped against `spill: false`."""
    one_way, rings = case.has_commitment and not case.spill, list[list[Arc]]()
    while True:
        model = formulate(case, conditions, one_way, rings)
        solved = _solve(case, model, conditions.step_hours, deadline, guess)
        if case.spill:
            return solved
        if not one_way and np.any([*solved.spilled_mw.values()]):
            one_way = True
        elif found := [ring for ring in _rings_in_use(solved) if ring not in rings]:
            rings += found
        else:
            return solved
        guess = solved.on


def _solve(
    case: DispatchCase, model: DispatchModel, hours: float, deadline: float, guess: Array | None
) -> Solved:
    programme, nodes = model.programme, slice(len(case.nodes))
    if programme.integer.any():
        solution, decided = _search(case, model, hours, deadline, guess)
        prices, bound = _prices(case, model, solution), decided.bound
        optimality = Optimality(0.0, decided.windows, decided.timed_out)
    else:
        solution, bound = solve_in_order(model)
        prices, optimality = solution.duals[:, nodes], Optimality(0.0)
    values = without_counterflows(case, model, solution.values)
    flows_mw = {name: np.zeros(programme.steps) for name in case.pipes}
    for arc, column in model.flows.items():
        flows_mw[arc.pipe] += arc.sign * values[:, column]

    def by_node(table: Array) -> dict[str, Array]:
        return dict(zip(case.nodes, table.T, strict=True))

    return Solved(
        model,
        values,
        flows_mw,
        prices=by_node(np.clip(prices, 0 if case.spill else -np.inf, case.unserved_cost_per_mwh)),
        unserved_mw=by_node(_without_noise(values[:, model.unserved])),
        spilled_mw=by_node(_without_noise((programme.row_values(values) - programme.row_lower)[:, nodes])),
        optimality=replace(optimality, gap=max(0.0, solution.objective - bound) * hours),
    )


def _search(
    case: DispatchCase, model: DispatchModel, hours: float, deadline: float, guess: Array | None
) -> tuple[Optimum, Decided]:
    """Windows keep the relaxation's sizes, which overlook starts and minimum loads. So others are tried."""
    levels = [store.level for store in model.stores.values()]

    def attempt(programme: Programme) -> tuple[Optimum, Decided]:
        seconds = deadline - time.monotonic()
        decided = decide(programme, model.commitments.values(), hours, seconds, levels, guess)
        return model.solve(decided.programme), decided

    best, first = attempt(model.programme)
    kept, timed_out = model.programme, first.timed_out
    for column, bounds in _other_sizes(case, model, best) if first.windows > 1 else ():
        narrowed = kept.with_columns([column], **bounds)
        with suppress(InfeasibleError):
            if not timed_out and Solver().solve(narrowed).objective < best.objective - GAP * abs(
                best.objective
            ):
                found, decided = attempt(narrowed)
                timed_out = decided.timed_out
                if found.objective < best.objective:
                    best, kept = found, narrowed
    return best, replace(first, timed_out=timed_out)


def _other_sizes(
    case: DispatchCase, model: DispatchModel, found: Optimum
) -> Iterator[tuple[int, dict[str, float]]]:
    """For each switched unit that may be extended: nothing added, or enough for its minimum load."""
    for name, column in model.added.items():
        if name not in model.commitments:
            continue
        unit, added_mw = case.units[name], found.values[0, column]
        if added_mw > TOLERANCE_MW:
            yield column, {"upper": 0.0}
        elif (lacking_mw := unit.min_load_mw - getattr(unit, unit.size_key)) > 0:
            yield column, {"lower": lacking_mw}


def _prices(case: DispatchCase, model: DispatchModel, fixed: Optimum) -> Array:
    """The duals with all decisions fixed. But one more MWh would start a unit rather than go unserved.

    So where those duals tell of a shortage that the node does not have, the relaxation's stand in.
    """
    nodes = slice(len(case.nodes))
    prices, is_served = fixed.duals[:, nodes], fixed.values[:, model.unserved] <= TOLERANCE_MW
    dearest = model.programme.cost[:, model.made].max()
    is_false = is_served & (prices > (dearest + case.unserved_cost_per_mwh) / 2)
    return (
        np.where(is_false, model.solve(model.programme).duals[:, nodes], prices) if is_false.any() else prices
    )


def without_counterflows(case: DispatchCase, model: DispatchModel, values: Array) -> Array:
    """Net out heat that goes both ways at once through a store or a pipe. What that frees is spilled."""
    values = values.copy()
    for name, (charge, discharge, _) in model.stores.items():
        values[:, charge], values[:, discharge] = netted(case.units[name], *values[:, [charge, discharge]].T)
    forward = {arc.pipe: column for arc, column in model.flows.items() if arc.sign > 0}
    for arc, column in model.flows.items():
        if arc.sign < 0:
            both = [forward[arc.pipe], column]
            values[:, both] -= values[:, both].min(axis=1, keepdims=True)
    return values


def _rings_in_use(solved: Solved) -> list[list[Arc]]:
    """Pipes round which heat goes in some step, only to be lost on the way."""
    flows, rings = solved.model.flows, set()
    for is_used in np.unique(solved.values[:, list(flows.values())] > TOLERANCE_MW, axis=0):
        used = list(compress(flows, is_used))
        try:
            TopologicalSorter({arc: [a for a in used if a.receiver == arc.sender] for arc in used}).prepare()
        except CycleError as error:
            rings.add(frozenset(error.args[1]))
    return sorted(map(sorted, rings))


def _without_noise(heat_mw: Array) -> Array:
    return np.where(heat_mw > TOLERANCE_MW, heat_mw, 0.0)
