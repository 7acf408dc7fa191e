"""The proven optimum, by dynamic programming over the sets of connected areas.

With V(T + 1, S) = 0, V(t, S) = d^t·earnings(S) + max over the moves S → S' of V(t + 1, S') − d^t·cost(S, S')
(Fernandez-Lacruz and Lohmander 2010). A set is a bit mask, and a year is one pass over all moves.
"""

from collections.abc import Iterator
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatprice.core.progress import Progress, no_progress
from heatprice.planning.expansion.problem import NEVER, Problem, Schedule
from heatprice.plant.series import Array

_MOST_AREAS = 20
_MOST_JUNCTIONS = 12
_MOST_MOVES_OF_SEVERAL = 3**13
_MOST_VALUES = 160 * 2**20  # of V: 1.3 GB
_BLOCK = 2**15  # moves; their temporaries stay in the processor's cache


class _Moves(NamedTuple):
    """What one year can do: go from a set of connected areas to a larger one, at the least cost."""

    before: NDArray[np.int64]
    after: NDArray[np.int64]
    cost: Array

    def take(self, which: NDArray | slice) -> "_Moves":
        return _Moves(self.before[which], self.after[which], self.cost[which])


_Blocks = list[tuple[int, _Moves]]  # each with the first year that allows it


def is_tractable(problem: Problem) -> bool:
    """Whether the sets and the moves between them are few enough to go through."""
    size, most, junctions = problem.size, problem.areas_per_year, int(problem.junctions.sum())
    if size > _MOST_AREAS or problem.horizon << size > _MOST_VALUES:
        return False
    if most == 1 and (not junctions or (problem.budget == np.inf and junctions <= _MOST_JUNCTIONS)):
        return True
    areas = size - junctions
    moves = sum(comb(areas, count) << (areas - count) for count in range(min(most, areas) + 1))
    return moves * 3**junctions - 2**size <= _MOST_MOVES_OF_SEVERAL


def best_schedule(problem: Problem, progress: Progress = no_progress) -> Schedule:
    earnings = _over_sets(np.add, 0.0, problem.earnings)
    connection_costs = _over_sets(np.add, 0.0, problem.connection_costs)
    # Without a budget, a year's junctions can be taken one by one, which makes far fewer moves.
    stepwise = problem.areas_per_year == 1 and problem.budget == np.inf and bool(problem.junctions.any())
    moves, to_junctions = _blocks(problem, stepwise)
    values = np.zeros((problem.horizon + 1, len(earnings)))
    for year in reversed(range(problem.horizon)):
        discount, weight = problem.discounts[year], problem.pipe_weights[year]
        refund = (weight - discount) * connection_costs  # a move's weight is that of a link, with its upkeep
        later = values[year + 1] + refund
        values[year] = later  # an idle year
        _improve(values[year], later, moves, year, weight)
        while to_junctions:
            before = values[year].copy()
            _improve(values[year], values[year], to_junctions, year, weight)
            if (values[year] == before).all():
                break
        values[year] += discount * earnings - refund
        progress(1 - year / problem.horizon)
    return _follow(problem, values, connection_costs)


def _improve(values: Array, later: Array, moves: _Blocks, year: int, weight: float) -> None:
    for first_year, block in moves:
        if first_year <= year:
            np.maximum.at(values, block.before, later[block.after] - weight * block.cost)


def _follow(problem: Problem, values: Array, connection_costs: Array) -> Schedule:
    """Walk forwards along the best moves. Of two that are worth the same, the one that builds less wins."""
    schedule, connected = np.full(problem.size, NEVER), 0
    first_years = _over_sets(np.maximum, 0, problem.first_years)
    for year, weight in enumerate(problem.pipe_weights):
        later, chosen = values[year + 1], connected
        best = later[connected]
        for moves in _all_moves(problem, np.array([connected])):
            added = moves.after ^ connected
            refund = (weight - problem.discounts[year]) * connection_costs[added]
            worth = later[moves.after] - weight * moves.cost + refund
            better = (moves.cost <= problem.budget) & (first_years[added] <= year) & (worth > best)
            for after, value in zip(moves.after[better].tolist(), worth[better].tolist(), strict=True):
                if value > best + 1e-14 * abs(best):
                    best, chosen = value, after
        schedule[(chosen ^ connected) >> np.arange(problem.size) & 1 == 1] = year
        connected = chosen
    return schedule


def _blocks(problem: Problem, stepwise: bool) -> tuple[_Blocks, _Blocks]:
    """The affordable moves. If `stepwise`, each adds one area, and those to a junction come apart."""
    sets, first_years = np.arange(2**problem.size), _over_sets(np.maximum, 0, problem.first_years)
    blocks: tuple[_Blocks, _Blocks] = ([], [])
    singly = stepwise or (problem.areas_per_year == 1 and not problem.junctions.any())
    idle = _Moves(sets, sets, np.zeros(len(sets)))
    single_moves = (_with_area(problem, idle, area) for area in range(problem.size))
    for area, moves in enumerate(single_moves if singly else _all_moves(problem, sets)):
        affordable = moves.take(moves.cost <= problem.budget)
        years = first_years[affordable.before ^ affordable.after]
        for year in np.flatnonzero(np.bincount(years)):
            allowed = affordable.take(years == year)
            blocks[stepwise and bool(problem.junctions[area])].extend(
                (int(year), allowed.take(slice(start, start + _BLOCK)))
                for start in range(0, len(allowed.cost), _BLOCK)
            )
    return blocks


def _all_moves(problem: Problem, sets: NDArray[np.int64]) -> Iterator[_Moves]:
    """From these sets, the moves that connect one area or junction, then two, and so on."""
    counted = sum(1 << int(area) for area in np.flatnonzero(~problem.junctions))
    moves = _Moves(sets, sets, np.zeros(len(sets)))
    while problem.size and len(moves.cost):
        has_room = moves.take(
            np.bitwise_count((moves.before ^ moves.after) & counted) < problem.areas_per_year
        )
        longer = (
            _with_area(problem, moves if junction else has_room, area)
            for area, junction in enumerate(problem.junctions)
        )
        moves = _cheapest(_Moves(*map(np.concatenate, zip(*longer, strict=True))), problem.size)
        yield moves


def _with_area(problem: Problem, moves: _Moves, area: int) -> _Moves:
    """The moves that can go on to connect `area`, having done so."""
    half, links = problem.size // 2, problem.link_costs[area]  # two small tables in place of one of all sets
    pipe_costs = np.minimum(
        _over_sets(np.minimum, problem.feed_costs[area], links[:half])[moves.after & (1 << half) - 1],
        _over_sets(np.minimum, np.inf, links[half:])[moves.after >> half],
    )
    extended = _Moves(
        moves.before, moves.after | 1 << area, moves.cost + pipe_costs + problem.connection_costs[area]
    )
    return extended.take((extended.after != moves.after) & np.isfinite(pipe_costs))


def _cheapest(moves: _Moves, size: int) -> _Moves:
    """Of the moves that connect the same areas in another order, the cheapest."""
    _, first, group = np.unique(moves.before << size | moves.after, return_index=True, return_inverse=True)
    cheapest = moves.take(first)
    np.minimum.at(cheapest.cost, group, moves.cost)
    return cheapest


def _over_sets(combine: np.ufunc, empty: float, by_area: NDArray) -> NDArray:
    """A sum, minimum or maximum over the members of every set.

    >>> _over_sets(np.add, 0, np.array([5, 20])).tolist()
    [0, 5, 20, 25]
    """
    by_set = np.array([empty])
    for value in by_area:
        by_set = np.concatenate([by_set, combine(by_set, value)])
    return by_set
