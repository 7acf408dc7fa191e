"""Who needs a visit: meters that left their band, and have stayed away from their earlier pattern since.

The forecast follows a fault within days. So the days from the onset on are set against the meter's signature
as it stood before, in the weather that came, and against what the other meters did.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from heatprice.cleansing.windows import quantile, ratio, row_means
from heatprice.core.numbers import readable
from heatprice.forecast.meters.features import MeterDays
from heatprice.forecast.meters.profiles import USUAL

STOPPED, STEPPED_UP, STEPPED_DOWN, AT_NIGHT = "stopped", "stepped up", "stepped down", "running at night"
LOOK_BACK_DAYS = 14
_FEWEST_DAYS, _HABIT_DAYS, _FEWEST_HABIT_DAYS, _FEWEST_PEERS = 2, 28, 7, 10
_SILENT_HOURS, _OLDER_DAYS = 48, 10
_LEAST_STEP, _USUAL_DEPARTURES = np.log(1.25), 3.0
_OUTSIDE_SHARE = 0.4  # of the first day's hours; by chance it is 0.1
_FLOOR_SHARE, _SLIGHT_SHARE, _STOPPED_SHARE, _SETBACK = 0.1, 0.2, 0.05, 0.6
_HOURS = np.arange(24)
_PERIODS = np.array([_HOURS >= 0, (_HOURS >= 23) | (_HOURS < 5), (_HOURS >= 8) & (_HOURS < 18)]).T
_WHOLE, _NIGHT, _DAYTIME = range(3)

Common = dict[int, np.ndarray]  # by onset, the typical meter's departure since, [days, periods]


@dataclass(frozen=True, eq=False)
class Watched:
    """Days are places in `meters.days`, and `last` is the latest with readings."""

    meters: MeterDays
    actual_kw: np.ndarray  # [meters, days, 24]

    def expected_kw(self, issue: np.ndarray | int, days: np.ndarray) -> np.ndarray:
        """[meters, days, 24] in the measured weather, from the signature at the issue time for `issue`."""
        meter, day, hour = np.ix_(np.arange(len(self.actual_kw)), days, _HOURS)
        free, cold = self.meters.days.free[day], self.meters.days.cold[day, hour]
        return self.meters.profiles.expected_kw(USUAL, meter, np.reshape(issue, (1, -1, 1)), free, hour, cold)

    def compare(self, issue: np.ndarray | int, days: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The mean actual and expected kW, and the logarithm of their ratio, each [meters, days, periods]."""
        both_kw = np.array([self.actual_kw[:, days], self.expected_kw(issue, days)])
        known = ~np.isnan(both_kw).any(axis=0)
        hours = known.astype(float) @ _PERIODS
        enough = hours >= _PERIODS.sum(axis=0) / 2
        actual_kw, expected_kw = ratio(np.where(known, both_kw, 0) @ _PERIODS, hours * enough)
        floor_kw = _FLOOR_SHARE * self.meters.long_run_kw[:, np.reshape(issue, -1), None] + 1e-3
        return actual_kw, expected_kw, np.log((actual_kw + floor_kw) / (expected_kw + floor_kw))

    @cached_property
    def _daily_departures(self) -> np.ndarray:
        """The size of each day's departure from the signature of the day before, [meters, periods, days]."""
        days = np.arange(self.actual_kw.shape[1])
        return np.moveaxis(np.abs(self.compare(np.maximum(days, 2), days)[2]), 1, -1)

    def common(self, last: int) -> Common:
        """Holidays and the turn of the season move most meters, and are no fault of any."""
        common = {}
        for onset in _onsets(last):
            _, expected_kw, departure = self.compare(onset, np.arange(onset, last + 1))
            running = expected_kw > _SLIGHT_SHARE * self.meters.long_run_kw[:, onset, None, None]
            by_meter = np.moveaxis(np.where(running, departure, np.nan), 0, -1)
            common[onset] = np.nan_to_num(quantile(by_meter, 0.5, at_least=_FEWEST_PEERS))
        return common

    def visits(self, low_kw: np.ndarray, high_kw: np.ndarray, last: int, common: Common) -> pd.DataFrame:
        """By the meter's place: `kind`, `onset`, `kwh_per_day` and `evidence`."""
        found = self._silent(last)
        for onset in _onsets(last):
            found = self._since(onset, low_kw[:, onset], high_kw[:, onset], last, common[onset]) | found
        columns = ["kind", "onset", "kwh_per_day", "evidence"]
        return pd.DataFrame(list(found.values()), list(found), columns).sort_index()

    def _since(
        self, onset: int, low_kw: np.ndarray, high_kw: np.ndarray, last: int, common: np.ndarray
    ) -> dict[int, tuple[str, int, float, str]]:
        actual_kw, expected_kw, own = self.compare(onset, np.arange(onset, last + 1))
        before = self._daily_departures[..., max(onset - _HABIT_DAYS, 0) : onset]
        habit = quantile(before, 0.5, at_least=_FEWEST_HABIT_DAYS)
        limit = np.maximum(_LEAST_STEP, _USUAL_DEPARTURES * habit)[:, None]
        # A day on which little is used or expected, as an office's Sunday, shows nothing either way.
        telling = (
            np.fmax(actual_kw, expected_kw) > _SLIGHT_SHARE * self.meters.long_run_kw[:, onset, None, None]
        )

        # A meter that was mended returns to an older pattern, which is no new fault.
        older = self.compare(max(onset - _OLDER_DAYS, 2), np.arange(onset, last + 1))[2]

        def lasting(sign: int, outside: np.ndarray) -> np.ndarray:
            away = np.minimum(sign * own, sign * (own - common)) > limit
            away &= ~(sign * older < _LEAST_STEP / 2)
            left_band = outside.astype(float) @ _PERIODS >= _OUTSIDE_SHARE * _PERIODS.sum(axis=0)
            return left_band & (away | ~telling).all(axis=1) & ((away & telling).sum(axis=1) >= _FEWEST_DAYS)

        up, down = (
            lasting(1, self.actual_kw[:, onset] > high_kw),
            lasting(-1, self.actual_kw[:, onset] < low_kw),
        )
        used_kw, usual_kw, moved = (
            row_means(np.moveaxis(each, 1, -1)) for each in (actual_kw, expected_kw, own)
        )
        at_night = up[:, _NIGHT] & (usual_kw[:, _NIGHT] < _SETBACK * usual_kw[:, _DAYTIME])
        at_night &= np.abs(moved[:, _DAYTIME]) < moved[:, _NIGHT] / 3
        off = row_means(actual_kw[:, -_FEWEST_DAYS:, _WHOLE]) < _STOPPED_SHARE * usual_kw[:, _WHOLE]
        tests = [down[:, _WHOLE] & off, down[:, _WHOLE], at_night, up[:, _WHOLE]]
        kinds, found = np.select(tests, [STOPPED, STEPPED_DOWN, AT_NIGHT, STEPPED_UP], ""), {}
        for meter in np.flatnonzero(kinds != "").tolist():
            period, when = (_NIGHT, " at night") if kinds[meter] == AT_NIGHT else (_WHOLE, "")
            used, usual = (readable(each[meter, period]) for each in (used_kw, usual_kw))
            gap_kw = np.abs(used_kw[meter] - usual_kw[meter])
            kwh = np.nanmax((gap_kw * _PERIODS.sum(axis=0))[[_WHOLE, period]])
            found[meter] = (
                str(kinds[meter]),
                onset,
                float(kwh),
                f"{used} kW{when}, where {usual} was expected",
            )
        return found

    def _silent(self, last: int) -> dict[int, tuple[str, int, float, str]]:
        """However long ago they fell silent."""
        known = ~np.isnan(self.actual_kw[:, : last + 1]).reshape(len(self.actual_kw), -1)
        hours = known[:, ::-1].argmax(axis=1)
        usual_kw = row_means(self.expected_kw(last, np.array([last]))[:, 0])
        return {
            meter: (STOPPED, last - (hours[meter] - 1) // 24, 24 * usual_kw[meter], "no sound readings")
            for meter in np.flatnonzero((hours >= _SILENT_HOURS) & (usual_kw > 0)).tolist()
        }


def _onsets(last: int) -> range:
    return range(max(last - LOOK_BACK_DAYS + 1, 3), last - _FEWEST_DAYS + 2)
