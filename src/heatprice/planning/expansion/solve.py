"""Which method a town gets."""

import time

from heatprice.core.progress import Progress, no_progress
from heatprice.planning.expansion.exact import best_schedule, is_tractable
from heatprice.planning.expansion.problem import Problem, Solution
from heatprice.planning.expansion.streets.tree import best_on_tree, whole_tree

_MOST_FOR_ORDERS_ALONE = 150  # areas
_MOST_FOR_ORDERS = 500
_STREETS_SHARE = 0.4  # of the time, where both searches run


class Clock:
    """The time that a search has, which starts now."""

    def __init__(self, limit_s: float, progress: Progress = no_progress) -> None:
        self._started, self._limit_s, self._progress = time.monotonic(), limit_s, progress

    def share_used(self) -> float:
        used = min(1.0, (time.monotonic() - self._started) / self._limit_s) if self._limit_s else 1.0
        self._progress(used)
        return used

    def seconds_left(self) -> float:
        return (1 - self.share_used()) * self._limit_s


def solve(problem: Problem, time_limit_s: float, progress: Progress = no_progress) -> Solution:
    """A proof that is within reach is always finished, whatever the time limit."""
    if not problem.has_limits and (tree := whole_tree(problem)):
        return Solution(best_on_tree(problem, tree))
    if is_tractable(problem):
        return Solution(best_schedule(problem, progress))
    # These load scipy, which a small town never needs.
    from heatprice.planning.expansion.orders.search import search
    from heatprice.planning.expansion.streets.search import search_streets

    if problem.size > _MOST_FOR_ORDERS:
        return search_streets(problem, Clock(time_limit_s, progress).seconds_left)
    start, share = None, 0.0
    if not problem.has_limits or problem.junctions.any() or problem.size > _MOST_FOR_ORDERS_ALONE:
        clock = Clock(_STREETS_SHARE * time_limit_s, lambda used: progress(_STREETS_SHARE * used))
        start = search_streets(problem, clock.seconds_left)
        if not start.shortfall:
            return start
        share = _STREETS_SHARE * clock.share_used()
    clock = Clock((1 - share) * time_limit_s, lambda used: progress(share + (1 - share) * used))
    return search(problem, clock.share_used, start)
