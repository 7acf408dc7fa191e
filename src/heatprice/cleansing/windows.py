"""Moving statistics and runs on arrays in which NaN is an unknown hour."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view


@dataclass(frozen=True)
class Runs:
    """Stretches of an array, each from its start up to but not including its stop."""

    starts: np.ndarray
    stops: np.ndarray

    @classmethod
    def of(cls, mask: np.ndarray) -> "Runs":
        """
        >>> Runs.of(np.array([True, True, False, True])).lengths.tolist()
        [2, 1]
        """
        padded = np.concatenate([[False], mask, [False]])
        edges = np.flatnonzero(padded[1:] != padded[:-1])
        return cls(edges[::2], edges[1::2])

    @classmethod
    def of_repeats(cls, values: np.ndarray) -> "Runs":
        """Two or more equal values in a row. Differences of a counter carry rounding noise.

        >>> Runs.of_repeats(np.array([1.0, 1.0, 2.0, 3.0, 3.0, 3.0])).lengths.tolist()
        [2, 3]
        """
        repeats = cls.of(np.abs(np.diff(values)) <= 1e-9 * values[1:])
        return cls(repeats.starts, repeats.stops + 1)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: np.ndarray) -> "Runs":
        return Runs(self.starts[chosen], self.stops[chosen])

    @property
    def lengths(self) -> np.ndarray:
        return self.stops - self.starts

    def places(self) -> np.ndarray:
        """Every position inside a run, run after run."""
        lengths = self.lengths
        return np.repeat(self.stops - np.cumsum(lengths), lengths) + np.arange(lengths.sum())

    def mask(self, size: int) -> np.ndarray:
        inside = np.zeros(size, dtype=bool)
        inside[self.places()] = True
        return inside

    def sums(self, values: np.ndarray) -> np.ndarray:
        owners = np.repeat(np.arange(len(self)), self.lengths)
        return np.bincount(owners, values[self.places()], len(self))

    def before(self, values: np.ndarray, count: int) -> np.ndarray:
        """A row for each run with the `count` values before it, nearest first."""
        return take(values, self.starts[:, None] - 1 - np.arange(count))

    def after(self, values: np.ndarray, count: int) -> np.ndarray:
        """A row for each run with the `count` values after it, nearest first."""
        return take(values, self.stops[:, None] + np.arange(count))

    def beside(self, values: np.ndarray, count: int) -> np.ndarray:
        """Both `before` and `after`, in one row."""
        return np.hstack([self.before(values, count), self.after(values, count)])


def take(values: np.ndarray, places: np.ndarray) -> np.ndarray:
    """The values at some positions, and NaN past either end."""
    return np.where((places >= 0) & (places < len(values)), values.take(places, mode="clip"), np.nan)


def count_near(events: np.ndarray, places: np.ndarray, reach: int) -> np.ndarray:
    """How many of the ascending `events` lie within `reach` of each place."""
    return np.searchsorted(events, places + reach, "right") - np.searchsorted(events, places - reach)


def quantile(values: np.ndarray, share: float, at_least: int = 1) -> np.ndarray:
    """A quantile along the last axis, or NaN where fewer than `at_least` values are known.

    For a year's moving median of 13 hours, sorting takes 1 ms, pandas 2 ms and numpy's nanquantile 600 ms.

    >>> quantile(np.array([[1.0, np.nan, 3.0], [np.nan, np.nan, 2.0]]), 0.5, at_least=2).tolist()
    [2.0, nan]
    """
    ordered = np.sort(values, axis=-1)
    known = values.shape[-1] - np.isnan(ordered).sum(axis=-1)
    rank = np.maximum(known - 1, 0) * share
    below = rank.astype(np.intp)
    flat, rows = ordered.ravel(), np.arange(known.size).reshape(known.shape) * values.shape[-1]
    low, high = flat[rows + below], flat[rows + np.ceil(rank).astype(np.intp)]
    return np.where(known >= at_least, low + (high - low) * (rank - below), np.nan)


def around(values: np.ndarray, reach: int) -> np.ndarray:
    """A view with a new last axis that holds each row's neighbours, `reach` on either side."""
    padding = np.full((reach, *values.shape[1:]), np.nan, dtype=np.float32)
    padded = np.concatenate([padding, values, padding], dtype=np.float32)
    return sliding_window_view(padded, 2 * reach + 1, axis=0)


def moving_median(values: np.ndarray, reach: int, at_least: int = 1) -> np.ndarray:
    return quantile(around(values, reach), 0.5, at_least)


def moving_sum(values: np.ndarray, reach: int) -> np.ndarray:
    """
    >>> moving_sum(np.array([1.0, 2.0, np.nan, 4.0]), 1).tolist()
    [3.0, 3.0, 6.0, 4.0]
    """
    totals = np.cumsum(np.concatenate([np.zeros(reach + 1), or_zero(values), np.zeros(reach)]))
    return totals[2 * reach + 1 :] - totals[: len(values)]


def moving_mean(values: np.ndarray, reach: int) -> np.ndarray:
    return ratio(moving_sum(values, reach), moving_sum(~np.isnan(values), reach))


def row_means(values: np.ndarray) -> np.ndarray:
    return ratio(or_zero(values).sum(axis=-1), (~np.isnan(values)).sum(axis=-1))


def erratic(rows: np.ndarray) -> np.ndarray:
    """Whether each row of hours typically leaps by a third of its mean, so that no hour is a surprise."""
    return quantile(np.abs(np.diff(rows)), 0.5) > 0.3 * row_means(rows)


def ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    """A quotient that is NaN where the divisor is zero."""
    return above / np.where(below == 0, np.nan, below)


def or_zero(values: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(values), 0.0, values)


def interpolated(values: np.ndarray) -> np.ndarray:
    """Straight lines across unknown hours, and level ones at the ends."""
    unknown = np.isnan(values)
    if unknown.all() or not unknown.any():
        return values
    filled = values.copy()
    filled[unknown] = np.interp(np.flatnonzero(unknown), np.flatnonzero(~unknown), values[~unknown])
    return filled


def resolution(values: np.ndarray) -> float:
    """The smallest step that a meter is seen to take.

    >>> resolution(np.array([4.0, 4.5, np.nan, 6.0]))
    0.5
    """
    ordered = np.sort(np.append(values, 0.0))
    steps = np.diff(ordered)
    steps = steps[steps > 1e-7 * ordered[1:]]  # differences of a counter carry rounding noise
    return float(steps.min()) if steps.size else 0.0


def rounding(values: np.ndarray) -> float:
    """The step of a meter whose readings are mostly a few multiples of it; else 0. Repairs do not count.

    >>> rounding(np.array([1.0, 2.0, 0.0, 1.0] * 9 + [1.3])), rounding(np.linspace(1, 2, 40))
    (1.0, 0.0)
    """
    levels, counts = np.unique(values[values > 0].astype(np.float32), return_counts=True)
    common = counts >= max(3, 0.01 * counts.sum())
    return resolution(levels[common].astype(float)) if counts[common].sum() > 0.6 * counts.sum() else 0.0


def high_level(values: np.ndarray) -> float:
    """What a meter reads when it is busy: the 90th percentile of its positive values."""
    positive = values[values > 0]
    rank = int(0.9 * positive.size)
    return float(np.partition(positive, rank)[rank]) if positive.size else 0.0
