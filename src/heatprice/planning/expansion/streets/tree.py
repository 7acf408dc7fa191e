"""Plans on a given tree of pipes: the best one without yearly limits, and a good one with them."""

import heapq
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatprice.planning.expansion.problem import NEVER, Problem, Schedule
from heatprice.plant.series import Array


class Tree(NamedTuple):
    order: list[int]  # the areas in it, each after its feeder
    feeders: list[int]  # by area; the number after the last area is the network
    costs: Array  # by area: of the link from its feeder


def tree_of(problem: Problem, links: NDArray[np.int64]) -> Tree:
    """What these links, which hold no ring, join to the network."""
    neighbours: list[list[tuple[int, float]]] = [[] for _ in range(problem.size + 1)]
    for one, other, cost in zip(*(column[links].tolist() for column in problem.links), strict=True):
        neighbours[one].append((other, cost))
        neighbours[other].append((one, cost))
    order, feeders, costs = [problem.size], [NEVER] * (problem.size + 1), np.zeros(problem.size)
    for feeder in order:
        for area, cost in neighbours[feeder]:
            if area != feeders[feeder]:
                order.append(area)
                feeders[area], costs[area] = feeder, cost
    return Tree(order[1:], feeders, costs)


def whole_tree(problem: Problem) -> Tree | None:
    """The town, if there is just one way to each area. A checked case has at least one."""
    return tree_of(problem, np.arange(problem.size)) if len(problem.links.costs) == problem.size else None


def best_on_tree(problem: Problem, tree: Tree) -> Schedule:
    """The optimum without yearly limits, by pruning from the leaves. Of equal years, the last is taken."""
    own = np.where(problem.allowed, problem.gains - np.outer(problem.pipe_weights, tree.costs), -np.inf)
    # What an area and all beyond it are worth, by its year. The last column is for never.
    values = np.pad(own.T, [(0, 1), (0, 1)])[:, ::-1].copy()
    for area in reversed(tree.order):
        values[tree.feeders[area]] += np.maximum.accumulate(values[area])
    years = [problem.horizon] * problem.size + [0]
    for area in tree.order:
        if (first := years[tree.feeders[area]]) < problem.horizon:
            years[area] = problem.horizon - int(values[area, : problem.horizon + 1 - first].argmax())
    schedule = np.array(years[:-1], dtype=np.int64)
    return np.where(schedule < problem.horizon, schedule, NEVER)


def within_limits(problem: Problem, tree: Tree, unlimited: Schedule) -> Schedule:
    """What `unlimited` builds, as soon as the limits allow, less the branches that then no longer pay."""
    order = _most_urgent_first(problem, tree, [area for area in tree.order if unlimited[area] != NEVER])
    while True:
        schedule = _filled(problem, tree, order, unlimited)
        built = [area for area in order if schedule[area] != NEVER]
        own = problem.gains[schedule, np.arange(problem.size)] - problem.pipe_weights[schedule] * tree.costs
        values = [*own.tolist(), 0.0]
        for area in reversed(built):
            values[tree.feeders[area]] += max(values[area], 0)
        if all(values[area] > 0 for area in built):
            return schedule
        order = [area for area in built if values[area] > 0]


def _most_urgent_first(problem: Problem, tree: Tree, areas: list[int]) -> list[int]:
    """By what a year's delay loses, over the share of a year's limits that is used (Horn 1972).

    The most urgent stretch is best built right after its feeder's, so the two become one.
    """
    spending = tree.costs + problem.connection_costs
    interest = problem.discounts[0] ** -1 - 1
    losses = [*(problem.earnings - problem.upkeep_rate * tree.costs - interest * spending).tolist(), 0.0]
    counts, budgets = (
        ~problem.junctions / problem.areas_per_year,
        spending.clip(min=0) / (problem.budget or 1),
    )
    shares = counts if counts[areas].sum() > budgets[areas].sum() else budgets
    sizes = [*(shares + 1e-9).tolist(), 0.0]
    heads = list(range(problem.size + 1))
    stretches: dict[int, list[int]] = {area: [area] for area in areas} | {problem.size: []}
    waiting = [(-losses[area] / sizes[area], area, 1) for area in areas]
    heapq.heapify(waiting)
    while waiting:
        _, area, length = heapq.heappop(waiting)
        if len(stretches.get(area, ())) != length:  # it has grown or been merged since
            continue
        head = tree.feeders[area]
        while heads[head] != head:
            heads[head] = heads[heads[head]]
            head = heads[head]
        heads[area] = head
        stretches[head] += stretches.pop(area)
        losses[head] += losses[area]
        sizes[head] += sizes[area]
        if head != problem.size:
            heapq.heappush(waiting, (-losses[head] / sizes[head], head, len(stretches[head])))
    return stretches[problem.size]


def _filled(problem: Problem, tree: Tree, order: list[int], earliest: Schedule) -> Schedule:
    """Each area in the first year with room for it, and then each junction as late as it can be."""
    spending, junctions = (tree.costs + problem.connection_costs).tolist(), problem.junctions.tolist()
    money, room = [problem.budget] * problem.horizon, [problem.areas_per_year] * problem.horizon
    years = {problem.size: 0}
    for area in order:
        spending[area] = max(spending[area], 0)  # no area relies on another's subsidy
        for year in range(
            max(years.get(tree.feeders[area], problem.horizon), earliest[area]), problem.horizon
        ):
            if spending[area] <= money[year] and (junctions[area] or room[year]):
                years[area] = year
                money[year] -= spending[area]
                room[year] -= not junctions[area]
                break
    schedule, needed = np.full(problem.size, NEVER), dict[int, int]()
    for area in reversed(list(years)[1:]):
        year = years[area]
        if junctions[area]:
            money[year] += spending[area]
            if area not in needed:
                continue
            year = next(
                (late for late in range(needed[area], year, -1) if spending[area] <= money[late]), year
            )
            money[year] -= spending[area]
        schedule[area] = year
        needed[tree.feeders[area]] = min(year, needed.get(tree.feeders[area], year))
    return schedule
