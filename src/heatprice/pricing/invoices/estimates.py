"""Hours without a reading, estimated from the customer's own pattern."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.plant.series import Array

_DAY = 24
_SLOTS = 2 * _DAY  # the hours of a weekday, and of a weekend's day
_REACH_HOURS = 14 * _DAY  # of readings, on either side of the hours to estimate
_FEWEST_FOR_WEATHER = 7 * _DAY


@dataclass(frozen=True, eq=False)
class UsePattern:
    """What a customer's use may follow, for each hour of the readings."""

    slot: np.ndarray
    outdoor_c: Array  # the mean of the day around the hour; NaN if unknown

    @classmethod
    def of(cls, hours: pd.DatetimeIndex, timezone: str, temperature_c: pd.Series | None) -> Self:
        local = wall_clock(hours, timezone)
        outdoor_c = pd.Series(temperature_c, dtype=float).reindex(hours)
        daily_c = outdoor_c.rolling(_DAY, center=True, min_periods=_DAY // 2).mean()
        return cls(np.asarray(local.hour + _DAY * (local.day_of_week >= 5)), daily_c.to_numpy())

    def expected_kw(self, kw: Array, wanted: np.ndarray) -> Array:
        """The use at the places `wanted`, from the readings `kw`, which have NaN for none.

        It is the mean at that hour of a like day, scaled by how the use follows the weather, and then by how
        far the day before the gap and the day after it lay from that.
        """
        known = np.flatnonzero(~np.isnan(kw))
        first, last = np.searchsorted(known, wanted[[0, -1]])
        known = known[max(first - _REACH_HOURS, 0) : last + _REACH_HOURS]
        if not kw[known].any():
            return np.zeros(len(wanted))
        usual_kw = self._usual_kw(kw[known], known, np.r_[known, wanted])
        sums = np.pad(np.cumsum([kw[known], usual_kw[: len(known)]], axis=1), [(0, 0), (1, 0)])
        after = np.searchsorted(known, wanted)
        before_gap = sums[:, after] - sums[:, np.maximum(after - _DAY, 0)]
        after_gap = sums[:, np.minimum(after + _DAY, len(known))] - sums[:, after]
        since = np.abs(wanted - known[np.maximum(after - 1, 0)])
        until = np.abs(known[np.minimum(after, len(known) - 1)] - wanted)
        read, usual = before_gap / since + after_gap / until  # the nearer side weighs more
        return usual_kw[len(known) :] * np.divide(read, usual, out=np.ones(len(wanted)), where=usual > 1e-9)

    def _usual_kw(self, kw: Array, known: np.ndarray, places: np.ndarray) -> Array:
        def means(groups: np.ndarray, otherwise: Array) -> Array:
            counts = np.bincount(groups, minlength=len(otherwise))
            return np.divide(np.bincount(groups, kw, len(otherwise)), counts, out=otherwise, where=counts > 0)

        by_hour = means(self.slot[known] % _DAY, np.full(_DAY, kw.mean()))
        by_slot = means(self.slot[known], np.tile(by_hour, _SLOTS // _DAY))
        usual_kw, outdoor_c = by_slot[self.slot[places]], self.outdoor_c[places]
        if len(known) < _FEWEST_FOR_WEATHER or np.isnan(outdoor_c).any():
            return usual_kw
        colder_k = outdoor_c[: len(known)].mean() - outdoor_c
        effect = (usual_kw * colder_k)[: len(known)]
        per_k = max(effect @ (kw - usual_kw[: len(known)]), 0) / (effect @ effect + 1e-9)
        return usual_kw * np.maximum(1 + per_k * colder_k, 0.1)


def estimated_kwh(
    kw: Array, interpolated: np.ndarray, month: slice, billed: Array, pattern: UsePattern
) -> Array:
    """A customer's use in the hours of `month`, with none missing.

    Over a run of `interpolated` hours a counter has told the total, which is kept. Where such a run reaches
    into another month, `billed` has what was invoiced there, or else NaN, and this month gets the rest.
    """
    own = np.where(interpolated, np.nan, kw)
    in_month = np.zeros(len(kw), bool)
    in_month[month] = True
    if not np.isnan(own[month]).any():
        return kw[month]
    edges = np.flatnonzero(np.diff(interpolated, prepend=False, append=False)).reshape(-1, 2)
    runs = [slice(*run) for run in edges[(edges[:, 1] > month.start) & (edges[:, 0] < month.stop)]]
    wanted = in_month & np.isnan(own)
    for run in runs:
        wanted[run] = True
    filled = own.copy()
    filled[wanted] = pattern.expected_kw(kw if np.isnan(own).all() else own, np.flatnonzero(wanted))
    for run in runs:
        settled = ~np.isnan(billed[run]) & ~in_month[run]
        left_kwh = max(kw[run].sum() - billed[run][settled].sum(), 0)
        shape = filled[run] * ~settled
        shape = shape if shape.any() else 1.0 * ~settled
        filled[run] = left_kwh * shape / shape.sum()
    return filled[month]
