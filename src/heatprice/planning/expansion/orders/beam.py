"""Good plans for large towns: a beam search that judges each partial plan by a greedy completion.

It is the pilot method of Duin and Voß (1999) with many partial plans side by side. Every completion is a
plan that can be built, so the search can stop at any moment. It takes a junction for an area like any other.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import NDArray

from heatprice.planning.expansion.problem import NEVER, Problem, Schedule
from heatprice.plant.series import Array

_BLOCK = 2**15  # plans times areas; the temporaries stay in the processor's cache
_IDLE = -1  # in place of an area: build no more this year


@dataclass(frozen=True)
class Found:
    schedule: Schedule
    value: float  # present value that the schedule adds, at least
    exhaustive: bool = False  # no partial plan was dropped, so none is better


@dataclass
class _Plans:
    """Partial plans, one a row."""

    years: NDArray[np.int16]  # by area
    pipe_costs: Array  # by area: its cheapest link to the network so far
    value: Array
    spent: Array  # this year, where there is a budget; infinite once the plan builds no more in it

    def take(self, rows: NDArray[np.int64]) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def choices(self, problem: Problem, year: int) -> NDArray[np.bool_]:
        """Which areas each plan can connect next."""
        left = np.where(self.spent < np.inf, min(problem.budget, 1e300) - self.spent, -np.inf)
        affordable = self.pipe_costs + problem.connection_costs <= left[:, None]
        return affordable & (self.years == NEVER) & problem.allowed[year]

    def connect(self, problem: Problem, year: int, areas: NDArray[np.int64]) -> None:
        """Add one area to each plan."""
        self.spent[areas == _IDLE] = np.inf
        rows = np.flatnonzero(areas != _IDLE)
        areas = areas[rows]
        pipe_costs = self.pipe_costs[rows, areas]
        self.years[rows, areas] = year
        self.value[rows] += problem.gains[year, areas] - problem.pipe_weights[year] * pipe_costs
        if problem.budget < np.inf:
            self.spent[rows] += pipe_costs + problem.connection_costs[areas]
        changed = slice(None) if len(rows) == len(self.value) else rows
        self.pipe_costs[changed] = np.minimum(self.pipe_costs[changed], problem.link_costs[areas])


def beam_search(problem: Problem, width: int, cost_weight: float, out_of_time: Callable[[], bool]) -> Found:
    """The best plan met while keeping `width` partial plans.

    A completion takes the area with the largest gain, where costs count `cost_weight` times.
    """
    plans = _Plans(
        np.full((1, problem.size), NEVER, np.int16), problem.feed_costs[None].copy(), np.zeros(1), np.zeros(1)
    )
    best = _complete(problem, plans.take(np.arange(1)), 0, cost_weight)[1]
    exhaustive, block = (
        problem.costs_only_add_up and not problem.junctions.any(),
        max(1, _BLOCK // problem.size),
    )
    step = 0  # each year has `areas_per_year` steps
    while step < problem.horizon * problem.areas_per_year:
        parents, areas = _distinct_children(problem, plans, step)
        outlook = np.empty(len(parents))
        for start in range(0, len(parents), block):
            if out_of_time():
                return best
            rows = slice(start, start + block)
            children = _children(problem, plans, step, parents[rows], areas[rows])
            outlook[rows], found = _complete(problem, children, step + 1, cost_weight)
            best = max(best, found, key=lambda found: found.value)
        exhaustive &= len(parents) <= width
        kept = np.argsort(-outlook, kind="stable")[:width]
        plans = _children(problem, plans, step, parents[kept], areas[kept])
        step += 1
        if (plans.spent == np.inf).all():  # straight on to the year's last step
            step += -(step + 1) % problem.areas_per_year
    return Found(best.schedule, best.value, exhaustive)


def _children(problem: Problem, plans: _Plans, step: int, parents: NDArray, areas: NDArray) -> _Plans:
    children = plans.take(parents)
    children.connect(problem, step // problem.areas_per_year, areas)
    if (step + 1) % problem.areas_per_year == 0:
        children.spent[:] = 0
    return children


def _distinct_children(problem: Problem, plans: _Plans, step: int) -> tuple[NDArray, NDArray]:
    """Each plan with each area it can add, or none. Of children with the same future, the best is kept."""
    year = step // problem.areas_per_year
    parents, areas = np.nonzero(plans.choices(problem, year))
    pipe_costs = plans.pipe_costs[parents, areas]
    value = plans.value[parents] + problem.gains[year, areas] - problem.pipe_weights[year] * pipe_costs
    spent = plans.spent[parents] + (pipe_costs + problem.connection_costs[areas]) * (problem.budget < np.inf)
    connected = _bit_sets(plans.years != NEVER)
    sets = np.vstack([connected, connected[parents] | _bit_sets(np.eye(problem.size, dtype=bool))[areas]])

    count = len(plans.value)
    parents, areas = np.append(np.arange(count), parents), np.append(np.full(count, _IDLE), areas)
    keys = list(sets.T)
    if (step + 1) % problem.areas_per_year:
        keys.append(np.append(np.full(count, np.inf), spent))
    order = np.lexsort([-np.append(plans.value, value), *keys])
    differs = np.any([key[order[1:]] != key[order[:-1]] for key in keys], axis=0)
    first = order[np.append(True, differs)]
    return parents[first], areas[first]


def _bit_sets(members: NDArray[np.bool_]) -> NDArray[np.uint64]:
    padded = np.pad(members, [(0, 0), (0, -members.shape[1] % 64)])
    return np.packbits(padded, axis=1).view(np.uint64)


def _complete(problem: Problem, plans: _Plans, step: int, cost_weight: float) -> tuple[Array, Found]:
    """Build on greedily, also at a loss, since a poor area may lead to rich ones. Then cut off at the peak.

    Returns what each plan comes to, and the best of them.
    """
    rows = np.arange(len(plans.value))
    peaks, peak_years = plans.value.copy(), plans.years.copy()
    while step < problem.horizon * problem.areas_per_year:
        year, last_step = step // problem.areas_per_year, (step + 1) % problem.areas_per_year == 0
        discount = problem.discounts[year]
        gains = problem.gains[year] - (cost_weight - 1) * discount * problem.connection_costs
        gains = gains - cost_weight * problem.pipe_weights[year] * plans.pipe_costs
        scores = np.where(plans.choices(problem, year), gains, -np.inf)
        areas = scores.argmax(axis=1)
        areas[scores[rows, areas] == -np.inf] = _IDLE
        plans.connect(problem, year, areas)
        better = plans.value > peaks
        np.copyto(peaks, plans.value, where=better)
        peak_years[better] = plans.years[better]
        step += 1
        if last_step or (areas == _IDLE).all():
            if (plans.years != NEVER).all():
                break
            step, plans.spent[:] = (year + 1) * problem.areas_per_year, 0
    best = peaks.argmax()
    return peaks, Found(peak_years[best].astype(np.int64), float(peaks[best]))
