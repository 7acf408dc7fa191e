"""Rows to steps with a start and an end, and steps to hours."""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from heatprice.core.flags import Flag
from heatprice.reading.time.stamps import HOUR_S

MIN_COVER = 0.5  # of an hour, for it to get a value
FULL_COVER = 0.9  # of an hour, for it to count as whole
_SETTLED_ROWS = 12  # a step that repeats this often is the file's step, not a run of gaps
_SLACK = 1.5


@dataclass(frozen=True)
class Steps:
    """In order and without overlap. Times are seconds in UTC; a value is the step's mean, or NaN."""

    start: np.ndarray
    end: np.ndarray
    value: np.ndarray
    flag: np.ndarray

    def __getitem__(self, places: np.ndarray | slice) -> "Steps":
        return Steps(self.start[places], self.end[places], self.value[places], self.flag[places])

    def __len__(self) -> int:
        return len(self.start)


class RowTimes:
    def __init__(self, utc: np.ndarray, at_end: bool) -> None:
        self._order = None if (np.diff(utc) > 0).all() else np.argsort(utc, kind="stable")
        ordered = utc if self._order is None else utc[self._order]
        self._firsts = np.flatnonzero(np.r_[True, np.diff(ordered) > 0])
        self.times = ordered[self._firsts]
        if at_end:
            self.start, self.end = self.times - durations(-self.times[::-1])[::-1], self.times
        else:
            self.start, self.end = self.times, self.times + durations(self.times)

    @cached_property
    def hourly(self) -> bool:
        return bool((self.end - self.start == HOUR_S).all())

    def ending(self, ends: np.ndarray) -> "RowTimes":
        """The same rows with other ends, of which none reaches into the next row."""
        other = copy(self)
        vars(other).pop("hourly", None)
        other.start = self.times
        other.end = np.minimum(ends, np.r_[self.times[1:], ends[-1]]).astype(np.int64)
        return other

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


def usual_step(times: np.ndarray) -> int:
    """The commonest distance between sorted times, in seconds."""
    gaps, counts = np.unique(np.diff(times), return_counts=True)
    return int(gaps[np.argmax(counts)]) if len(gaps) else HOUR_S


def durations(times: np.ndarray) -> np.ndarray:
    """How long each row lasts.

    A row lasts until the next, unless the rows around show that some are missing there.

    >>> durations(np.array([0, 15, 30, 45, 75, 90]) * 60) // 60
    array([15, 15, 15, 15, 15, 15])
    >>> durations(np.array([0, 10, 45, 60, 65]) * 60) // 60
    array([10, 35, 15,  5,  5])
    """
    gaps = np.diff(times)
    if not len(gaps) or (gaps == gaps[0]).all():
        return np.full(len(times), min(gaps[0], HOUR_S) if len(gaps) else HOUR_S)
    starts = np.flatnonzero(np.r_[True, gaps[1:] != gaps[:-1]])
    lengths, steps = np.diff(np.r_[starts, len(gaps)]), gaps[starts]
    usual = usual_step(times)
    at_edge = np.isin(np.arange(len(starts)), [0, len(starts) - 1])
    settled = ((lengths >= np.where(at_edge, 3, _SETTLED_ROWS)) | (steps == usual)) & (steps <= HOUR_S)
    on_grid = not (gaps % usual).any() and not _repeats_hourly(times, gaps, usual)
    even = bool(lengths[settled].sum() >= (0.45 if on_grid else 0.75) * len(gaps))
    if even:
        known = np.flatnonzero(settled)
        before = known[np.maximum(np.searchsorted(known, np.arange(len(starts)), "right") - 1, 0)]
        after = known[np.minimum(np.searchsorted(known, np.arange(len(starts))), len(known) - 1)]
        longest = np.maximum(steps[before], steps[after])
        lasting = np.where(steps < _SLACK * longest, steps, steps[before])
    else:
        lasting = np.where(steps < _SLACK * HOUR_S, steps, min(int(np.median(gaps)), HOUR_S))
    lasting = np.repeat(lasting, lengths)
    return np.r_[lasting, lasting[-1]]


def overlay(upper: Steps, lower: Steps) -> tuple[Steps, int, int]:
    """`lower` fills what `upper` leaves empty. Also counts the steps in both, and those that differ."""
    solid = upper[~np.isnan(upper.value)]
    if not len(solid):
        return (lower if len(lower) else upper), 0, 0
    place = np.minimum(np.searchsorted(solid.end, lower.start, "right"), len(solid) - 1)
    same = (solid.start[place] == lower.start) & (solid.end[place] == lower.end) & ~np.isnan(lower.value)
    differ = same & ~np.isclose(solid.value[place], lower.value, rtol=1e-3, atol=0)
    lower = lower[~_touches(lower, solid)]
    upper = upper[~_touches(upper, lower)]
    order = np.argsort(np.r_[upper.start, lower.start], kind="stable")
    joined = Steps(*(np.r_[getattr(upper, part), getattr(lower, part)] for part in vars(upper)))
    return joined[order], int(same.sum()), int(differ.sum())


def by_hour(steps: Steps, times: pd.DatetimeIndex) -> tuple[np.ndarray, np.ndarray]:
    """Time-weighted means and flags of consecutive hours. A part of an hour stands for the whole."""
    first, hours = int(times[0].timestamp()), len(times)
    steps = steps[
        np.searchsorted(steps.end, first, "right") : np.searchsorted(steps.start, first + hours * HOUR_S)
    ]
    hour = (steps.start - first) // HOUR_S
    means, flags = np.full(hours, np.nan), np.zeros(hours, np.uint8)
    if (steps.end - steps.start == HOUR_S).all() and (steps.start == first + hour * HOUR_S).all():
        means[hour], flags[hour] = steps.value, steps.flag
        return means, np.maximum(flags, np.isnan(means))
    hour, steps = _cut_at_hours(steps, first, hours)
    known = ~np.isnan(steps.value)
    seconds = (steps.end - steps.start) * known
    cover = np.bincount(hour, seconds, hours)
    total = np.bincount(hour, np.where(known, steps.value, 0) * seconds, hours)
    np.divide(total, cover, out=means, where=cover >= MIN_COVER * HOUR_S)
    flagged = np.flatnonzero(steps.flag)
    np.maximum.at(flags, hour[flagged], steps.flag[flagged])
    return means, np.maximum(flags, cover < FULL_COVER * HOUR_S)


def split_at_hours(steps: Steps) -> Steps:
    """So that no step runs across the end of an hour of UTC."""
    if not len(steps):
        return steps
    first = int(steps.start[0]) // HOUR_S * HOUR_S
    return _cut_at_hours(steps, first, (int(steps.end[-1]) - first) // HOUR_S + 1)[1]


def known_at(steps: Steps, hour_ends: np.ndarray) -> np.ndarray:
    """For each hour, the end of the step that runs across its end, or else its own end."""
    running = steps[np.minimum(np.searchsorted(steps.end, hour_ends, "right"), len(steps) - 1)]
    return np.where(running.start < hour_ends, np.maximum(running.end, hour_ends), hour_ends)


def unforeseen(steps: Steps, cutoffs: np.ndarray) -> Steps:
    """No time before a cutoff owes its value to a step that ends after it.

    That part of such a step carries on the step before, or is a gap if it lasts an hour or more.
    """
    places = np.searchsorted(steps.end, cutoffs, "right")
    cutoffs, places = cutoffs[places < len(steps)], places[places < len(steps)]
    crossed = steps.start[places] < cutoffs
    if not crossed.any():
        return steps
    places, cutoffs = places[crossed], cutoffs[crossed]
    start, before = steps.start[places], steps[np.maximum(places - 1, 0)]
    cut = steps[np.insert(np.arange(len(steps)), places, places)]
    heads = places + np.arange(len(places))
    cut.end[heads], cut.start[heads + 1] = cutoffs, cutoffs
    carried = (before.end == start) & (cutoffs - start < HOUR_S)
    cut.value[heads] = np.where(carried, before.value, np.nan)
    cut.flag[heads] = np.where(carried, before.flag, Flag.GAP)
    return cut


def in_last_hour(steps: Steps, first: int) -> Steps:
    """Of each step, only the part in the hour in which it ends. Hours are counted from `first`."""
    return replace(steps, start=np.maximum(steps.start, steps.end - 1 - (steps.end - 1 - first) % HOUR_S))


def _repeats_hourly(times: np.ndarray, gaps: np.ndarray, usual: int) -> bool:
    """Whether the long steps come back every hour: a schedule, not missing rows."""
    long = times[:-1][gaps > usual][:1000]
    return len(long) > 3 and np.isin(long + HOUR_S, long).mean() > 0.7


def _touches(steps: Steps, others: Steps) -> np.ndarray:
    return np.searchsorted(others.end, steps.start, "right") < np.searchsorted(others.start, steps.end)


def _cut_at_hours(steps: Steps, first: int, hours: int) -> tuple[np.ndarray, Steps]:
    hour = np.maximum(steps.start - first, 0) // HOUR_S
    pieces = np.minimum((steps.end - 1 - first) // HOUR_S, hours - 1) - hour + 1
    if (pieces > 1).any():
        parent = np.repeat(np.arange(len(steps)), pieces)
        hour = hour[parent] + np.arange(len(parent)) - (np.cumsum(pieces) - pieces)[parent]
        steps = steps[parent]
    edge = first + hour * HOUR_S
    return hour, replace(steps, start=np.maximum(steps.start, edge), end=np.minimum(steps.end, edge + HOUR_S))
