"""The best plan found on the trees that the linear programme suggests, and a value that none can exceed."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from heatprice.planning.expansion.problem import NEVER, Links, Problem, Schedule, Solution
from heatprice.planning.expansion.streets.steiner import Aim, SteinerProgramme
from heatprice.planning.expansion.streets.tree import Tree, best_on_tree, tree_of, within_limits
from heatprice.plant.series import Array

_ROUNDING = 1e-8
_CLOSE_ENOUGH = 0.01  # of the bound, once half of the time is used
_ROUNDS = (1, 3, 10)  # of cuts for each year's aim, in one pass over the years after another


class _Best:
    """The best plan so far, and the lowest bound."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.schedule, self.value = problem, np.full(problem.size, NEVER), 0.0
        self.limits_bind = False
        self._numbers = _graph(problem, np.arange(len(problem.links.costs)) + 1)
        cheapest = np.full(problem.size + 1, np.inf)
        for ends in problem.links[:2]:
            np.minimum.at(cheapest, ends, problem.links.costs)
        gains = problem.gains - np.outer(problem.pipe_weights, cheapest[:-1])
        self.bound = float(np.where(problem.allowed, gains, 0).max(axis=0).clip(min=0).sum())

    def is_within(self, share: float) -> bool:
        return self.bound - self.value <= share * self.bound

    def try_trees(self, use: Array) -> None:
        """Links count as cheaper the more the programme uses them."""
        one, other, costs = self.problem.links
        for make in (self._shortest_paths, self._spanning):
            built = np.append(self._try(make(costs * (1.001 - use))) != NEVER, True)
            self._try(self._spanning(costs + costs.max(initial=0) * ~(built[one] & built[other])))

    def _try(self, tree: Tree) -> Schedule:
        problem = self.problem
        schedule = unlimited = best_on_tree(problem, tree)
        if problem.has_limits and not _keeps_limits(problem, unlimited):
            schedule, self.limits_bind = within_limits(problem, tree, unlimited), True
        if (value := problem.added_value(schedule)) > self.value:
            self.schedule, self.value = schedule, value
        return schedule

    def _spanning(self, lengths: Array) -> Tree:
        return self._tree(*csgraph.minimum_spanning_tree(_graph(self.problem, lengths + 1e-9)).nonzero())

    def _shortest_paths(self, lengths: Array) -> Tree:
        graph = _graph(self.problem, lengths + 1e-9)
        _, feeders = csgraph.dijkstra(graph, indices=self.problem.size, return_predecessors=True)
        return self._tree(feeders[feeders >= 0], np.flatnonzero(feeders >= 0))

    def _tree(self, one: np.ndarray, other: np.ndarray) -> Tree:
        return tree_of(self.problem, self._numbers[one, other] - 1 if len(one) else one)


def search_streets(problem: Problem, seconds_left: Callable[[], float]) -> Solution:
    half_s, problem = seconds_left() / 2, _affordable(problem)
    best = _Best(problem)

    def finished() -> bool:
        return best.is_within(_CLOSE_ENOUGH if seconds_left() < half_s else _ROUNDING) or seconds_left() <= 0

    best.try_trees(np.zeros(len(problem.links.costs)))
    if not finished():
        for _ in _improvements(best, SteinerProgramme(problem, seconds_left)):
            if finished():
                break
    return Solution(best.schedule, 0.0 if best.is_within(_ROUNDING) else best.bound - best.value)


def _improvements(best: _Best, programme: SteinerProgramme) -> Iterator[None]:
    """Pauses whenever the plan or the bound may have changed."""
    problem = best.problem
    # Unless something is paid to connect what then loses money, all that pays is best built at once.
    rewarded = (problem.connection_costs < 0).any() and (problem.upkeep_rate or (problem.earnings < 0).any())
    if not rewarded:
        at_once = Aim(problem.gains[0], problem.pipe_weights[0], problem.allowed[-1])
        staged = not problem.allowed[0][problem.allowed[-1]].all()
        for turn, relaxed in enumerate(programme.tightening(at_once, to_the_end=True), start=1):
            best.bound = min(best.bound, relaxed.bound)
            if turn.bit_count() <= 2 or relaxed.last:
                best.try_trees(relaxed.use)
            yield
            if staged or best.limits_bind:
                break
        if not (staged or best.limits_bind):
            return
    for rounds in _ROUNDS:
        for share in (1, 0.5, 0):
            yield from _year_by_year(best, programme, int(share * best.schedule.max()), rounds)


def _year_by_year(best: _Best, programme: SteinerProgramme, repaid_from: int, rounds: int) -> Iterator[None]:
    problem, uses = best.problem, []
    bound = -problem.discounts[-1] * problem.connection_costs.clip(max=0).sum()  # no subsidy is repaid
    for weight, aim in _yearly_aims(problem, repaid_from):
        if not (steps := list(islice(programme.tightening(aim), rounds))):
            return
        bound += weight * steps[-1].bound
        uses.append(steps[-1].use)
        if len(uses).bit_count() == 1 or len(uses) == problem.horizon - 1:
            best.try_trees(np.mean(uses, axis=0))
            yield
    best.bound = min(best.bound, float(bound))
    yield


def _yearly_aims(problem: Problem, repaid_from: int) -> Iterator[tuple[float, Aim]]:
    """The value as a weighted sum over the years of what stands at each one's end, each bounded apart.

    What stands earns in the next year, and pays a year's interest on its cost. The cost itself falls due in
    the last year. No earlier network has cost more, so the years from `repaid_from` on can share that charge.
    """
    discounts, last = problem.discounts, problem.horizon - 1
    shared_from = min(max(repaid_from, 0), last - 1)
    for year in range(last):
        interest = discounts[0] ** -1 - 1
        repaid = discounts[-1] / problem.later_years[shared_from] if year >= shared_from else 0.0
        costs = problem.connection_costs
        aim = Aim(
            prizes=problem.earnings - interest * costs - repaid * costs.clip(min=0),
            pipe_weight=problem.upkeep_rate + interest + repaid,
            allowed=problem.allowed[year],
            most_areas=(year + 1) * problem.areas_per_year,
            most_spent=(year + 1) * problem.budget,
        )
        yield discounts[year + 1], aim


def _affordable(problem: Problem) -> Problem:
    """Without the links that no year's budget can pay for, even with every subsidy."""
    kept = problem.links.costs + problem.connection_costs.clip(max=0).sum() <= problem.budget
    return replace(problem, links=Links(*(column[kept] for column in problem.links)))


def _keeps_limits(problem: Problem, schedule: Schedule) -> bool:
    spent, areas = np.zeros(problem.horizon), np.bincount(schedule[(schedule != NEVER) & ~problem.junctions])
    for area, _, cost in problem.pipes(schedule):
        spent[schedule[area]] += cost + problem.connection_costs[area]
    return bool(spent.max() <= problem.budget and areas.max(initial=0) <= problem.areas_per_year)


def _graph(problem: Problem, by_link: np.ndarray) -> sparse.csr_array:
    one, other, _ = problem.links
    ends = (np.append(one, other), np.append(other, one))
    return sparse.csr_array((np.tile(by_link, 2), ends), shape=(problem.size + 1, problem.size + 1))
