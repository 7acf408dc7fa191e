"""For a town too large for a proof: the best schedule found in time, and how far it can be from the best."""

from collections.abc import Callable, Iterator
from itertools import count

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment

from heatprice.planning.expansion.orders.beam import beam_search
from heatprice.planning.expansion.orders.relaxation import (
    Relaxation,
    most_areas_per_year,
    relax,
    usable_costs,
)
from heatprice.planning.expansion.orders.reorder import reorder
from heatprice.planning.expansion.problem import NEVER, Problem, Solution
from heatprice.plant.series import Array

_BOUND_SHARE = 0.5  # of the time, at most
_COST_WEIGHTS = (1.0, 2.0, 4.0)
_ROUNDS = 20  # of reordering, and as many more in each turn
_MOST_BEAM_CELLS = 2**21  # plans times areas, which holds the memory to about 1 GB
_ROUNDING = 1e-10
_STEPS_BETWEEN_BOUNDS = 50
_FEWEST_STEPS = 2000
_CONVERGED = 1e-10
_CLOSE_ENOUGH = 2e-4  # of the bound: what it must fall by while the work doubles


def search(problem: Problem, time_used: Callable[[], float], start: Solution | None = None) -> Solution:
    """Bound the value, then search ever wider until `time_used` reaches 1 or the plan is proven best."""

    def out_of_time() -> bool:
        return time_used() >= 1

    bound = _upper_bound(problem, lambda: time_used() >= _BOUND_SHARE)
    best = np.full(problem.size, NEVER)
    if start:
        best, bound = start.schedule, min(bound, problem.added_value(start.schedule) + start.shortfall)
    for turn in count():
        width = 1 if problem.junctions.any() else 2**turn  # the time is better spent on reordering
        found = beam_search(problem, width, _COST_WEIGHTS[turn % len(_COST_WEIGHTS)], out_of_time)
        best = max(best, found.schedule, key=problem.added_value)
        if found.exhaustive:
            return Solution(best)
        reordered = reorder(problem, [best, found.schedule], _ROUNDS * (turn + 1), out_of_time)
        best = max(best, reordered, key=problem.added_value)
        shortfall = bound - problem.added_value(best)
        if shortfall <= _ROUNDING * bound or out_of_time() or problem.size * width > _MOST_BEAM_CELLS:
            break
    return Solution(best, shortfall if shortfall > _ROUNDING * bound else 0.0)


def _upper_bound(problem: Problem, out_of_time: Callable[[], bool]) -> float:
    """No plan adds more value than this."""
    lowest = assignment_bound(problem)
    if lowest > 0 and not out_of_time():
        for bound in falling_bounds(relax(problem)):
            lowest = min(lowest, bound)
            if out_of_time():
                break
    return lowest


def assignment_bound(problem: Problem) -> float:
    """The best use of the years if every area could be fed through its cheapest link. Quick, and rough."""
    feeds, links = usable_costs(problem)
    cheapest = np.minimum(feeds, links.min(axis=0))
    gains = np.where(problem.allowed, problem.gains - np.outer(problem.pipe_weights, cheapest), 0).clip(min=0)
    slots = np.repeat(gains, most_areas_per_year(problem, cheapest), axis=0)
    return float(slots[linear_sum_assignment(slots, maximize=True)].sum())


def dual_bound(relaxation: Relaxation, prices: Array) -> float:
    """Weak duality: true for any prices of the rows, as long as no inequality's price is negative."""
    surplus = relaxation.values - relaxation.matrix.T @ prices
    return float((relaxation.limits * prices).sum() + (relaxation.tops * surplus.clip(min=0)).sum())


def falling_bounds(relaxation: Relaxation) -> Iterator[float]:
    """True bounds that approach the relaxation's optimum, until they stop falling or the caller does.

    The prices come from the restarted Halpern primal-dual method (Lu and Yang 2024), with the step lengths of
    Pock and Chambolle (2011). Unlike a simplex solver, it has good prices long before it has the best.
    """
    scale = np.abs(relaxation.values).mean() or 1.0
    matrix, values = relaxation.matrix, relaxation.values / scale
    transposed = sparse.csr_array(matrix.T)
    primal_step, dual_step = (1 / np.maximum(abs(matrix).sum(axis=axis), 1e-9) for axis in (0, 1))
    lowest_prices = np.where(np.arange(len(dual_step)) < relaxation.equalities, -np.inf, 0)
    levels, prices = np.zeros(len(primal_step)), np.zeros(len(dual_step))
    balance, steps, total = 1.0, 0, 0
    anchor_levels, anchor_prices = levels, prices
    lowest = [np.inf]
    while total < _FEWEST_STEPS or lowest[len(lowest) // 2] > lowest[-1] * (1 + _CLOSE_ENOUGH):
        for _ in range(_STEPS_BETWEEN_BOUNDS):
            ascent = primal_step / balance * (values - transposed @ prices)
            new_levels = (levels + ascent).clip(0, relaxation.tops)
            reflected = 2 * new_levels - levels
            excess = matrix @ reflected - relaxation.limits
            new_prices = np.maximum(prices + dual_step * balance * excess, lowest_prices)
            steps += 1
            pull = 1 / (steps + 1)
            levels = reflected + pull * (anchor_levels - reflected)
            prices = (1 - pull) * (2 * new_prices - prices) + pull * anchor_prices
        total += _STEPS_BETWEEN_BOUNDS
        lowest.append(min(lowest[-1], dual_bound(relaxation, scale * new_prices)))
        yield lowest[-1]
        if steps >= 0.2 * total:
            primal_way = np.sqrt(((new_levels - anchor_levels) ** 2 / primal_step).sum())
            dual_way = np.sqrt(((new_prices - anchor_prices) ** 2 / dual_step).sum())
            if max(primal_way, dual_way) < _CONVERGED:
                return
            if min(primal_way, dual_way) > _CONVERGED:
                balance = np.sqrt(balance * dual_way / primal_way)
            levels = anchor_levels = new_levels
            prices = anchor_prices = new_prices
            steps = 0
