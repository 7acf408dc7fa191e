"""From a case to the values and prices of its programme, by the quickest way that its keys allow."""

from dataclasses import dataclass

import numpy as np

from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.decisions import decide
from heatprice.network.dispatch.model import DispatchModel, formulate
from heatprice.network.dispatch.solver import TOLERANCE_MW, Optimum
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
    model: DispatchModel
    values: Array
    prices: Array  # this and the next are [step, node]
    spilled_mw: Array
    optimality: Optimality


def optimise(case: DispatchCase, conditions: Conditions) -> Solved:
    """Directions become decisions only where heat would otherwise be dumped against `spill: false`."""
    solved = _solve(case, conditions, one_way=case.has_commitment and not case.spill)
    if not case.spill and not case.has_commitment and solved.spilled_mw.max() > TOLERANCE_MW:
        return _solve(case, conditions, one_way=True)
    return solved


def _solve(case: DispatchCase, conditions: Conditions, one_way: bool) -> Solved:
    model, hours = formulate(case, conditions, one_way), conditions.step_hours
    programme, nodes = model.programme, slice(len(case.nodes))
    if programme.integer.any():
        levels = [store.level for store in model.stores.values()]
        decided = decide(programme, model.commitments.values(), hours, case.time_limit_s, levels=levels)
        solution = model.solve(decided.programme)
        prices = _prices(case, model, solution, decided.relaxed)
        gap = max(0.0, solution.objective - decided.bound) * hours
        optimality = Optimality(gap, decided.windows, decided.timed_out)
    else:
        solution, bound = solve_in_order(model)
        prices, optimality = (
            solution.duals[:, nodes],
            Optimality(max(0.0, solution.objective - bound) * hours),
        )
    values = without_counterflows(case, model, solution.values)
    spilled_mw = programme.row_values(values)[:, nodes] - programme.row_lower[:, nodes]
    prices = np.clip(prices, 0 if case.spill else -np.inf, case.unserved_cost_per_mwh)
    return Solved(model, values, prices, spilled_mw, optimality)


def _prices(case: DispatchCase, model: DispatchModel, fixed: Optimum, relaxed: Optimum) -> Array:
    """The duals with all decisions fixed. But one more MWh would start a unit rather than go unserved.

    So where those duals tell of a shortage that the step does not have, the relaxation's stand in.
    """
    prices, unfixed = (solution.duals[:, : len(case.nodes)] for solution in (fixed, relaxed))
    is_served = fixed.values[:, model.unserved].max(axis=1, keepdims=True) <= TOLERANCE_MW
    dearest = model.programme.cost[:, [column for columns in model.heat.values() for column in columns]].max()
    penalty_like = (dearest + case.unserved_cost_per_mwh) / 2
    return np.where(is_served & (prices > penalty_like), unfixed, prices)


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
