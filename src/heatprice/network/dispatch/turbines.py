"""A CHP's condensation and bypass come after its joint production, even where they cost less.

That order is an on/off decision, which no linear programme can hold. So two simplified ones suggest the
steps in which a turbine is at full load, and the programme is solved again with those steps fixed.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from heatprice.network.dispatch.model import DispatchModel
from heatprice.network.dispatch.programme import Programme
from heatprice.network.dispatch.solver import TOLERANCE_MW, Optimum
from heatprice.plant.merit_order import rank_costs
from heatprice.plant.running import Block
from heatprice.plant.series import Array

Steps = NDArray[np.bool_]


@dataclass(frozen=True)
class _Turbine:
    columns: list[int]  # joint production first
    offers: list[Block]
    out_of_order: Steps  # where a later block is the cheaper

    def heat_mw(self, solution: Optimum) -> Array:
        return solution.values[:, self.columns].sum(axis=1)

    def is_full(self, solution: Optimum) -> Steps:
        return self.heat_mw(solution) >= self.offers[0].capacity_mw - TOLERANCE_MW


def solve_in_order(model: DispatchModel) -> tuple[Optimum, float]:
    """The best solution found that keeps the order, and an objective that no such solution can beat."""
    turbines = [
        _Turbine(list(offers), [*offers.values()], out_of_order)
        for offers in model.heat.values()
        if (out_of_order := np.diff(model.programme.cost[:, list(offers)]).min(axis=1, initial=0) < 0).any()
    ]
    if not turbines:
        solution = model.solve(model.programme)
        return solution, solution.objective

    by_merit = by_average = model.programme
    for turbine in turbines:
        by_merit = by_merit.with_columns(turbine.columns, cost=rank_costs(turbine.offers).T)
        by_average = by_average.with_columns(turbine.columns, cost=_averaged_costs(turbine.offers).T)
    cautious, hopeful = model.solve(by_merit), model.solve(by_average)
    # Each guess has every step of the one before, so that the cautious plan stays feasible.
    few = np.array([turbine.is_full(cautious) for turbine in turbines])
    more = few | [turbine.is_full(hopeful) for turbine in turbines]
    most = more | [turbine.heat_mw(hopeful) > TOLERANCE_MW for turbine in turbines]
    found = [model.solve(_at_full_load(model.programme, turbines, guess)) for guess in (few, more, most)]

    # Each step's best guess. With one turbine and no store, no choice is better.
    best = np.argmin([_step_costs(model, solution, hopeful) for solution in found], axis=0)
    found.append(model.solve(_at_full_load(model.programme, turbines, np.choose(best, [few, more, most]))))
    return min(found, key=lambda solution: solution.objective), hopeful.objective


def _step_costs(model: DispatchModel, solution: Optimum, priced_by: Optimum) -> Array:
    """Each step's cost, less the worth of the heat that it adds to the stores."""
    programme, worth = model.programme, priced_by.duals.copy()
    worth[:, : len(model.unserved)] = 0
    cost = programme.cost - (worth.ravel() @ programme.matrix()).reshape(programme.cost.shape)
    cost[:, [store.level for store in model.stores.values()]] = 0
    return (cost * solution.values).sum(axis=1)


def _averaged_costs(offers: list[Block]) -> Array:
    """The slopes of the highest convex curve under a unit's cost curve: its blocks' isotonic regression."""
    costs = np.array([block.running_cost for block in offers])
    weights = np.array([block.capacity_mw for block in offers]) + 1e-12

    def best_from(first: int, block: int) -> Array:
        spans = [slice(first, last + 1) for last in range(block, len(offers))]
        return np.min([np.average(costs[span], axis=0, weights=weights[span]) for span in spans], axis=0)

    blocks = range(len(offers))
    slopes = [np.max([best_from(first, block) for first in range(block + 1)], axis=0) for block in blocks]
    return np.array(slopes)


def _at_full_load(programme: Programme, turbines: list[_Turbine], full: Steps) -> Programme:
    """Where `full`, a turbine's joint production is at its limit. Elsewhere its later blocks are shut."""
    for turbine, is_full in zip(turbines, full, strict=True):
        joint, later = turbine.columns[:1], turbine.columns[1:]
        held, shut = ((turbine.out_of_order & steps)[:, None] for steps in (is_full, ~is_full))
        programme = programme.with_columns(joint, lower=programme.upper[:, joint] * held)
        programme = programme.with_columns(later, upper=programme.upper[:, later] * ~shut)
    return programme
