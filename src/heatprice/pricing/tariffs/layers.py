"""A load cut into a base and a top, billed at many levels without summing the hours again."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from heatprice.plant.series import Array
from heatprice.pricing.tariffs.metered import KW_PER_MW, MeteredUse

_PROBES = 12


@dataclass(frozen=True, eq=False)
class DailyUse:
    kw: Array  # [hour of the day, customer, day], with 0 after the day's end
    hours: Array  # [customer, day]

    @classmethod
    def of(cls, metered: MeteredUse) -> Self:
        starts = metered.year.day_starts
        lengths = np.diff(starts, append=metered.kw.shape[1])
        hour = np.arange(lengths.max())[:, None]
        kw = metered.kw.take(starts + hour, axis=1, mode="clip") * (hour < lengths)
        return cls(np.ascontiguousarray(kw.swapaxes(0, 1)), metered.day_hours)

    @cached_property
    def means(self) -> Array:
        return (self.kw.sum(axis=0) / self.hours)[:, None]

    def means_below(self, levels_kw: Array) -> Array:
        """Each day's mean use up to each level: [customer, level, day]."""
        return sum(np.minimum(kw[:, None], levels_kw[:, :, None]) for kw in self.kw) / self.hours[:, None]

    def highest_at(self, levels_kw: Array) -> Self:
        """Only the days that have the highest base or the highest top at one of these levels."""
        base, whole = self.means_below(levels_kw), self.means
        chosen = np.zeros(self.hours.shape, dtype=bool)
        for means in (base + 1e-9 * whole, whole - base):  # of days that fill a level, the coldest serves
            np.put_along_axis(chosen, means.argmax(axis=2), True, axis=1)
        days = np.argsort(~chosen, axis=1, kind="stable")[:, : chosen.sum(axis=1).max()]
        return type(self)(
            np.take_along_axis(self.kw, days[None], axis=2), np.take_along_axis(self.hours, days, axis=1)
        )


class DurationCurves:
    """Each customer's hours from the highest use down, with running sums along them."""

    def __init__(self, metered: MeteredUse) -> None:
        self.metered = metered
        self._order = np.argsort(metered.kw, axis=1)[:, ::-1].copy()
        self._rows = np.arange(len(metered.kw))[:, None]
        self.kw = metered.kw.take(self._order + self._rows * metered.kw.shape[1])
        self._keys = self._key(self.kw).ravel()
        self._sums: dict[int, tuple[Array, Array, Array]] = {}
        self._ones = np.ones(self.kw.shape[1])

    def levels_kw(self, count: int) -> Array:
        """Readings from the peak down, and 0. Most are near the peak, where few hours span many kW."""
        ranks = np.linspace(0, 1, count - 1) ** 2 * (self.kw.shape[1] - 1)
        return np.pad(self.kw[:, ranks.round().astype(int)], [(0, 0), (0, 1)])

    def places(self, levels_kw: Array) -> NDArray[np.intp]:
        """Where the running sums hold the hours above each level."""
        return np.searchsorted(self._keys, self._key(levels_kw)) + self._rows

    def running_sums(self, weights: Array | None) -> tuple[Array, Array]:
        """Of the weights, and of the weighted use. Each starts with a 0."""
        weights = self._ones if weights is None else weights
        if id(weights) not in self._sums:
            weight, weighted_kw = np.empty((2, len(self.kw), self.kw.shape[1] + 1))
            weight[:, 0] = weighted_kw[:, 0] = 0
            ordered = weights.take(self._order)
            np.cumsum(ordered, axis=1, out=weight[:, 1:])
            np.cumsum(np.multiply(ordered, self.kw, out=ordered), axis=1, out=weighted_kw[:, 1:])
            self._sums[id(weights)] = weight, weighted_kw, weights  # kept, so that its id stays its own
        return self._sums[id(weights)][:2]

    @cached_property
    def days(self) -> DailyUse:
        return DailyUse.of(self.metered)

    @cached_property
    def highest_days(self) -> DailyUse:
        return self.days.highest_at(self.levels_kw(_PROBES))

    def _key(self, kw: Array) -> Array:
        """Rises along each curve and from one customer to the next, so that one search serves them all."""
        peak_kw = self.metered.peak_kw
        return 2 * self._rows - kw / np.where(peak_kw > 0, peak_kw, 1)


class Cut:
    """Levels at which the use is split: a row for each customer, and a column for each candidate.

    Without `all_days`, the highest daily mean is sought only among the days that are likely to have it.
    """

    def __init__(self, curves: DurationCurves, kw: Array, all_days: bool = False) -> None:
        self.curves, self.kw, self._all_days = curves, kw, all_days
        self._places = curves.places(kw)

    def mwh_above(self, weights: Array | None = None) -> Array:
        weight, weighted_kw = self.curves.running_sums(weights)
        return (weighted_kw.take(self._places) - self.kw * weight.take(self._places)) / KW_PER_MW

    def mwh_below(self, weights: Array | None = None) -> Array:
        return self.curves.running_sums(weights)[1][:, -1:] / KW_PER_MW - self.mwh_above(weights)

    @cached_property
    def daily_peaks_kw(self) -> tuple[Array, Array]:
        """The highest daily mean of the base, and that of the top."""
        days = self.curves.days if self._all_days else self.curves.highest_days
        base = days.means_below(self.kw)
        return base.max(axis=2), (days.means - base).max(axis=2)


class Base:
    """The use up to a cut, as a load to be billed."""

    def __init__(self, cut: Cut) -> None:
        self._cut, metered = cut, cut.curves.metered
        self.names, self.years, self.peak_kw = metered.names, metered.years, cut.kw

    @property
    def daily_peak_kw(self) -> Array:
        return self._cut.daily_peaks_kw[0]

    def mwh(self, weights: Array | None = None) -> Array:
        return self._cut.mwh_below(weights)

    def mwh_above(self, level_kw: Array) -> Array:
        return Cut(self._cut.curves, level_kw).mwh_above() - self._cut.mwh_above()


class Top:
    """The use above a cut, as a load to be billed."""

    def __init__(self, cut: Cut) -> None:
        self._cut, metered = cut, cut.curves.metered
        self.names, self.years, self.peak_kw = metered.names, metered.years, metered.peak_kw - cut.kw

    @property
    def daily_peak_kw(self) -> Array:
        return self._cut.daily_peaks_kw[1]

    def mwh(self, weights: Array | None = None) -> Array:
        return self._cut.mwh_above(weights)

    def mwh_above(self, level_kw: Array) -> Array:
        return Cut(self._cut.curves, self._cut.kw + level_kw).mwh_above()
