"""The on/off decisions of a programme. Once they are fixed it is linear, and its duals are prices.

The relaxation, in which a unit may be partly on, gives the bound, the first plan, and the ends of windows.
"""

import math
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from heatprice.network.dispatch.commitment import Commitment
from heatprice.network.dispatch.programme import Programme
from heatprice.network.dispatch.solver import Incumbent, InfeasibleError, Solver, search
from heatprice.plant.series import Array

GAP = 0.001
_ONE_SOLVE_HOURS = 169  # a week, also the one in which the clocks go back
_KEPT_HOURS, _OVERLAP_HOURS = 144, 24
_FAIR_SHARES = 3  # of the time that is left, for a window: most need far less
_COMPLETING_S = 1.0  # for what a rounded plan leaves open


@dataclass(frozen=True)
class Decided:
    programme: Programme  # linear, with every decision fixed
    bound: float  # no plan has a lower objective
    timed_out: bool
    windows: int


def decide(
    programme: Programme,
    commitments: Iterable[Commitment],
    step_hours: float,
    time_limit_s: float,
    levels: Iterable[int],
    guess: Array | None = None,
) -> Decided:
    """The best decisions found in the time. There are always some, unless no plan keeps every limit.

    `levels` are the stores' columns, which a window must leave as full as the period as a whole needs them.
    `guess` says by step and unit which are on in an earlier plan. The search then starts from that.
    """
    deadline, steps = time.monotonic() + time_limit_s, programme.steps
    windows = _Windows(programme, list(commitments), list(levels), guess)
    kept, overlap = steps, 0
    if steps * step_hours > _ONE_SOLVE_HOURS:
        longest = max((max(unit.up_steps, unit.down_steps) for unit in windows.commitments), default=0)
        overlap = max(math.ceil(_OVERLAP_HOURS / step_hours), longest)
        kept = max(math.ceil(_KEPT_HOURS / step_hours), overlap)

    start, stop, timed_out, count = 0, min(steps, kept + overlap), False, 0
    while True:
        share = min(1.0, _FAIR_SHARES * (stop - start) / (steps - start))
        try:
            found = windows.solve(slice(start, stop), share * (deadline - time.monotonic()))
        except InfeasibleError:  # what was decided before has left no way, so it is decided again
            if stop - start == steps:
                raise
            start, stop = (max(0, 2 * start - stop), stop) if start else (0, min(steps, 2 * stop))
            continue
        timed_out, count = timed_out or found.timed_out, count + 1
        if stop == steps:
            bound = max(windows.relaxed.objective, found.bound if start == 0 else -np.inf)
            decided = programme.with_decisions(windows.values)
            return Decided(decided, bound, timed_out, count if start else 1)
        start, stop = stop - overlap, min(steps, stop + kept)


class _Windows:
    """Solves any steps of a programme, given what was decided before them."""

    def __init__(
        self, programme: Programme, commitments: list[Commitment], levels: list[int], guess: Array | None
    ) -> None:
        self.commitments, self.relaxed = commitments, Solver().solve(programme)
        self._levels = levels
        self._guess = self.relaxed.values[:, [unit.on for unit in commitments]] if guess is None else guess
        self.values = self.relaxed.values.copy()  # decided so far, and relaxed from there on
        self._programme, self._matrix = programme, programme.matrix().tocsr()

    def solve(self, steps: slice, time_limit_s: float) -> Incumbent:
        deadline = time.monotonic() + time_limit_s
        window = self._window(steps)
        if steps.stop < self._programme.steps:
            with suppress(InfeasibleError):
                return self._search(self._anchored(window, steps.stop - 1), steps, deadline)
        return self._search(window, steps, deadline)

    def _search(self, window: Programme, steps: slice, deadline: float) -> Incumbent:
        start = None
        with suppress(InfeasibleError):
            if self.commitments:
                on = np.transpose([self._rounded(unit, window, steps) for unit in self.commitments])
                rounded = window.with_columns([unit.on for unit in self.commitments], lower=on, upper=on)
                start = search(rounded, GAP, _COMPLETING_S).values
        found = search(window, GAP, deadline - time.monotonic(), start)
        self.values[steps] = np.where(window.integer, found.values.round(), found.values)
        return found

    def _window(self, steps: slice) -> Programme:
        """Earlier steps enter its rows as constants, and later rows enter its costs at their duals."""
        whole, outside, later = self._programme, self.values.copy(), self.relaxed.duals.copy()
        if steps.stop - steps.start == whole.steps:
            return whole
        outside[steps], later[: steps.stop] = 0, 0
        given = (self._matrix @ outside.ravel()).reshape(whole.row_lower.shape)[steps]
        worth = (later.ravel() @ self._matrix).reshape(whole.cost.shape)[steps]
        window = whole.during(steps)
        lower, upper = window.lower.copy(), window.upper.copy()
        if steps.stop == whole.steps:  # what is cyclic must end where the first window took it to start
            cyclic = whole.terms[whole.terms[:, -1] > 0, 1]
            lower[-1, cyclic] = upper[-1, cyclic] = self.relaxed.values[-1, cyclic]
        rows = {"row_lower": window.row_lower - given, "row_upper": window.row_upper - given}
        return replace(window, cost=window.cost - worth, lower=lower, upper=upper, **rows)

    def _anchored(self, window: Programme, last: int) -> Programme:
        """It ends as the relaxation does. Duals alone leave it free to put off a dear start for ever."""
        lower, relaxed = window.lower.copy(), self.relaxed.values[last]
        lower[-1, self._levels] = relaxed[self._levels]
        on = [unit.on for unit in self.commitments]
        lower[-1, on] = np.maximum(lower[-1, on], relaxed[on] > 0.5)
        return replace(window, lower=lower)

    def _rounded(self, unit: Commitment, window: Programme, steps: slice) -> Array:
        """On wherever the guess is at all, and for as much longer as the minimum times ask."""
        wanted = (self._guess[steps, self.commitments.index(unit)] > 1e-6) | (window.lower[:, unit.on] > 0)
        on = (self.values[: steps.start, unit.on] > 0.5).tolist()
        for step, is_wanted in enumerate(wanted):
            if on and on[-1]:
                goes_on = not all(on[-unit.up_steps :]) or len(on) < unit.up_steps
                is_on = goes_on or any(wanted[step : step + unit.down_steps])
            else:
                is_on = is_wanted and not any(on[-unit.down_steps :])
            on.append(bool(is_on and window.upper[step, unit.on]))
        return np.array(on[steps.start :], dtype=float)
