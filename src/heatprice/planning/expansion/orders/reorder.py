"""Better plans by moving whole stretches of a building order, as when one village is put before another.

A beam search settles the early years first and cannot go back on them. This can.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from heatprice.planning.expansion.problem import NEVER, Problem, Schedule
from heatprice.plant.series import Array

_WALKS = 8
_CELLS = 2**15  # orders times areas in one round; the temporaries stay in the processor's cache
_FIRST_TEMPERATURE = 0.002  # of the value: the size of loss that a walk accepts at first


def reorder(
    problem: Problem, starts: list[Schedule], rounds: int, out_of_time: Callable[[], bool]
) -> Schedule:
    """The best schedule met by simulated annealing from each of `starts`. It may be worse than they are."""
    random, size = np.random.default_rng(rounds), problem.size
    orders = np.resize([_order(problem, schedule) for schedule in starts], (_WALKS, size))
    tries = max(8, _CELLS // (_WALKS * size))
    best, best_value = starts[0], 0.0
    for cooling in np.geomspace(1, 0.01, rounds):
        if out_of_time():
            break
        moved = _moved(orders.repeat(tries, axis=0), int((best != NEVER).sum()), random)
        moved[::tries] = orders  # a walk may also stay
        values, schedules = _built(problem, moved)
        if values.max() > best_value:
            best, best_value = schedules[values.argmax()], values.max()
        noise = random.gumbel(scale=_FIRST_TEMPERATURE * cooling * best_value, size=len(values))
        orders = moved[(values + noise).reshape(_WALKS, tries).argmax(axis=1) + tries * np.arange(_WALKS)]
    return best


def _order(problem: Problem, schedule: Schedule) -> NDArray[np.int64]:
    """The areas in building order, and then those that are left out."""
    ranks = {area: rank for rank, (area, _, _) in enumerate(problem.pipes(schedule))}
    return np.argsort([ranks.get(area, problem.size) for area in range(problem.size)], kind="stable")


def _moved(orders: NDArray[np.int64], built: int, random: np.random.Generator) -> NDArray[np.int64]:
    """Each order with a stretch moved into or out of the first `built` places, and perhaps turned round."""
    count, size = orders.shape
    lengths = np.exp(random.uniform(0, np.log(size / 2 + 1), (count, 1))).astype(int)
    near, anywhere = random.integers(0, built + 1, (count, 1)), random.integers(0, size + 1, (count, 1))
    outwards, backwards = random.random((2, count, 1)) < [[[0.5]], [[0.2]]]
    starts, targets = np.where(outwards, near, anywhere), np.where(outwards, anywhere, near)
    offsets = np.arange(size) - starts
    new_places = targets - 0.5 + np.where(backwards, -offsets, offsets) / (2 * size)
    places = np.where((offsets >= 0) & (offsets < lengths), new_places, np.arange(size))
    return np.take_along_axis(orders, places.argsort(axis=1, kind="stable"), axis=1)


def _built(problem: Problem, orders: NDArray[np.int64]) -> tuple[Array, NDArray[np.int64]]:
    """Value and schedule of each order: every area as early as it can be, and an end where that is best."""
    count, last_year = len(orders), problem.horizon - 1
    rows, pipe_costs = np.arange(count), np.tile(problem.feed_costs, (count, 1))
    links = np.vstack([problem.link_costs, np.full(problem.size, np.inf)])  # the last row is for no area
    year, used, spent = np.zeros(count, int), np.zeros(count, int), np.zeros(count)
    years, gains = np.full(orders.shape, NEVER), np.zeros(orders.shape)
    for place, areas in enumerate(orders.T):
        pipe = pipe_costs[rows, areas]
        cost = pipe + problem.connection_costs[areas]
        full = (used == problem.areas_per_year) | (spent + cost > problem.budget)
        when = np.maximum(year + full, problem.first_years[areas])
        can = np.isfinite(cost) & (cost <= problem.budget) & (when <= last_year)
        goes_on = ~can | (when == year)
        used, spent = (
            used * goes_on + (can & ~problem.junctions[areas]),
            spent * goes_on + np.where(can, cost, 0),
        )
        year = np.where(can, when, year)
        years[can, place] = when[can]
        gain = problem.gains[year, areas] - problem.pipe_weights[year] * np.where(can, pipe, 0)
        gains[can, place] = gain[can]
        np.minimum(pipe_costs, links[np.where(can, areas, -1)], out=pipe_costs)
        if (year == last_year).all() and (used == problem.areas_per_year).all():
            break
    values = gains.cumsum(axis=1)
    years[np.arange(problem.size) > values.argmax(axis=1, keepdims=True)] = NEVER
    schedules = np.empty_like(years)
    np.put_along_axis(schedules, orders, years, axis=1)
    return values.max(axis=1), schedules
