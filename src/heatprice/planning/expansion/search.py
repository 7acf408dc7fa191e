"""For a town too large for a proof: the best schedule found in time, and how far it can be from the best."""

import time
from collections.abc import Callable
from itertools import count

import numpy as np

from heatprice.core.progress import Progress
from heatprice.planning.expansion.beam import beam_search
from heatprice.planning.expansion.bound import assignment_bound, falling_bounds
from heatprice.planning.expansion.problem import NEVER, Problem, Solution
from heatprice.planning.expansion.relaxation import relax
from heatprice.planning.expansion.reorder import reorder

_BOUND_SHARE = 0.5  # of the time, at most
_COST_WEIGHTS = (1.0, 2.0, 4.0)
_ROUNDS = 20  # of reordering, and as many more in each turn
_MOST_BEAM_CELLS = 2**21  # plans times areas, which holds the memory to about 1 GB
_ROUNDING = 1e-10


def timed_search(problem: Problem, time_limit_s: float, progress: Progress) -> Solution:
    started = time.monotonic()

    def time_used() -> float:
        used = min(1.0, (time.monotonic() - started) / time_limit_s) if time_limit_s else 1.0
        progress(used)
        return used

    return search(problem, time_used)


def search(problem: Problem, time_used: Callable[[], float]) -> Solution:
    """Bound the value, then search ever wider until `time_used` reaches 1 or the plan is proven best."""

    def out_of_time() -> bool:
        return time_used() >= 1

    bound = _upper_bound(problem, lambda: time_used() >= _BOUND_SHARE)
    best = np.full(problem.size, NEVER)
    for turn in count():
        found = beam_search(problem, 2**turn, _COST_WEIGHTS[turn % len(_COST_WEIGHTS)], out_of_time)
        best = max(best, found.schedule, key=problem.added_value)
        if found.exhaustive:
            return Solution(best)
        reordered = reorder(problem, [best, found.schedule], _ROUNDS * (turn + 1), out_of_time)
        best = max(best, reordered, key=problem.added_value)
        shortfall = bound - problem.added_value(best)
        if shortfall <= _ROUNDING * bound or out_of_time() or problem.size << turn > _MOST_BEAM_CELLS:
            break
    return Solution(best, shortfall if shortfall > _ROUNDING * bound else 0.0)


def _upper_bound(problem: Problem, out_of_time: Callable[[], bool]) -> float:
    lowest = assignment_bound(problem)
    if lowest > 0 and not out_of_time():
        for bound in falling_bounds(relax(problem)):
            lowest = min(lowest, bound)
            if out_of_time():
                break
    return lowest
