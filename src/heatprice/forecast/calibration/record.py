"""The track record: what the models forecast on days they had not trained on, and what then happened."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Self

import numpy as np
import pandas as pd

from heatprice.core.clock import day_start
from heatprice.forecast.features.timeline import slots_of
from heatprice.forecast.spec import ForecastSpec


@dataclass(frozen=True)
class Record:
    """One row a day, in order, on the wall clock's 24 hours."""

    day: np.ndarray  # [days], as ordinals
    members_mw: np.ndarray  # [days, members, 24]
    actual_mw: np.ndarray  # [days, 24], NaN where unknown or repaired
    blindness: np.ndarray  # [days, 24], from 0 with all inputs at hand to 2 with neither demand nor weather
    days_ahead: int = 1  # each day was forecast so many days before

    @property
    def lag(self) -> int:
        """A row's issue time knows the rows so far before it, and all earlier ones."""
        return self.days_ahead + 1

    @property
    def arrays(self) -> dict[str, np.ndarray]:
        return {name: getattr(self, name) for name in ("day", "members_mw", "actual_mw", "blindness")}

    @property
    def days(self) -> list[date]:
        return [date.fromordinal(day) for day in self.day]

    def joined(self, other: Self) -> Self:
        """Both records' days. Where both have one, this record's row is kept."""
        _, rows = np.unique(np.concatenate([self.day, other.day]), return_index=True)
        both = {name: np.concatenate([own, other.arrays[name]])[rows] for name, own in self.arrays.items()}
        # Training may have ended in the middle of the last validation day.
        actual_mw, later = both["actual_mw"], np.searchsorted(both["day"], other.day)
        actual_mw[later] = np.where(np.isnan(actual_mw[later]), other.actual_mw, actual_mw[later])
        return type(self)(**both, days_ahead=other.days_ahead)

    def of_members(self, places: list[int]) -> Self:
        return replace(self, members_mw=self.members_mw[:, places])

    def recent_sum(self, values: np.ndarray, memory_days: float) -> np.ndarray:
        """For each row, a fading sum of the rows that had ended by its issue."""
        sums, keep = np.zeros(values.shape), np.exp(-1 / memory_days)
        for row in range(self.lag, len(self.day)):
            sums[row] = keep * sums[row - 1] + values[row - self.lag]
        return sums

    def on_real_hours(
        self, columns: dict[str, np.ndarray], days: list[date], spec: ForecastSpec, timezone: str
    ) -> pd.DataFrame:
        """Values for this record's rows, [days, 24], on the 23, 24 or 25 hours that each of `days` has."""
        return on_real_hours(columns, self.days, days, self.days_ahead, spec, timezone)


def on_real_hours(
    columns: dict[str, np.ndarray],
    rows: list[date],
    days: list[date],
    days_ahead: int,
    spec: ForecastSpec,
    timezone: str,
) -> pd.DataFrame:
    """Values of [rows, 24] on the hours of `days`, which are among the rows, with their issue times."""
    span = day_start(days[0], timezone), day_start(days[-1], timezone) + pd.Timedelta(hours=26)
    times = pd.date_range(*span, freq="h", name="time")
    offset, hour = np.divmod(slots_of(times, days[0], timezone), 24)
    ordinal = days[0].toordinal() + offset
    wanted = np.isin(ordinal, [day.toordinal() for day in days])
    row = np.searchsorted([day.toordinal() for day in rows], ordinal[wanted])
    earlier = timedelta(days=days_ahead - 1)
    issued = pd.DatetimeIndex([spec.issued(day - earlier, timezone) for day in rows])[row]
    values = {name: array[row, hour[wanted]] for name, array in columns.items()}
    return pd.DataFrame({"issued": issued, **values}, index=pd.DatetimeIndex(times[wanted], freq=None))
