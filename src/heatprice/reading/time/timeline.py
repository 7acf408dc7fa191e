"""The times of one series: sorted, each once, and each with the step that it stands for."""

from functools import cached_property

import numpy as np

from heatprice.core.flags import Flag
from heatprice.reading.time.stamps import HOUR_S
from heatprice.reading.time.steps import Steps, durations, usual_step


class RowTimes:
    def __init__(self, utc: np.ndarray, at_end: bool) -> None:
        self._order = None if (np.diff(utc) > 0).all() else np.argsort(utc, kind="stable")
        ordered = utc if self._order is None else utc[self._order]
        self._firsts = np.flatnonzero(np.r_[True, np.diff(ordered) > 0])
        self.times = ordered[self._firsts]
        if at_end:
            backward = durations(-self.times[::-1])
            self.start, self.end = self.times - backward[::-1], self.times
        else:
            forward = durations(self.times)
            self.start, self.end = self.times, self.times + forward
        self.hourly = bool((self.end - self.start == HOUR_S).all())

    @property
    def step_name(self) -> str:
        lengths = self.end - self.start
        shortest, longest = lengths.min() / 60, lengths.max() / 60
        if shortest == longest:
            return f"{usual_step(self.times) / 60:g}-minute steps"
        return f"steps of {shortest:g} to {longest:g} minutes"

    @cached_property
    def coarse_step_h(self) -> float | None:
        """The usual step, if hardly any is an hour or less."""
        gaps = np.diff(self.times) / HOUR_S
        return float(np.median(gaps)) if len(gaps) and np.mean(gaps < 1.5) < 0.1 else None

    def collapse(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """One value a time, and the times whose rows disagree. Those are left empty."""
        values = values if self._order is None else values[self._order]
        if len(values) == len(self.times):
            return values, self.times[:0]
        low, high = np.fmin.reduceat(values, self._firsts), np.fmax.reduceat(values, self._firsts)
        differ = high - low > 1e-6 * np.abs(high)
        return np.where(differ, np.nan, high), self.times[differ]

    def ended(self, values: np.ndarray, until: float) -> np.ndarray:
        """A step that is still running at `until` must not sway how the others are judged."""
        return values if self.end[-1] <= until else np.where(self.end <= until, values, np.nan)

    def steps(self, values: np.ndarray, sentinel: np.ndarray, summed: bool, until: float) -> Steps:
        """The steps that have ended by `until`. A `summed` value is an amount, such as MWh, not a mean."""
        values = np.where(sentinel, np.nan, values)
        if summed:
            values *= 3600 / (self.end - self.start)
        steps = Steps(self.start, self.end, values, sentinel * np.uint8(Flag.SENTINEL))
        return steps[: np.searchsorted(self.end, until, "right")]
