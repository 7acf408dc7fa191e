"""The track record: what the models forecast on days they had not trained on, and what then happened."""

from dataclasses import dataclass, fields
from datetime import date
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

    @property
    def days(self) -> list[date]:
        return [date.fromordinal(day) for day in self.day]

    def joined(self, other: Self) -> Self:
        """Both records' days. Where both have one, this record's row is kept."""
        _, rows = np.unique(np.concatenate([self.day, other.day]), return_index=True)
        both = (np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self))
        return type(self)(*(array[rows] for array in both))

    def recent_sum(self, values: np.ndarray, memory_days: float) -> np.ndarray:
        """For each row, a fading sum of the rows up to two before: the last to have ended by its issue."""
        sums, keep = np.zeros(values.shape), np.exp(-1 / memory_days)
        for row in range(2, len(self.day)):
            sums[row] = keep * sums[row - 1] + values[row - 2]
        return sums

    def on_real_hours(
        self, columns: dict[str, np.ndarray], days: list[date], spec: ForecastSpec, timezone: str
    ) -> pd.DataFrame:
        """Values for this record's rows, [days, 24], on the 23, 24 or 25 hours that each of `days` has."""
        span = day_start(days[0], timezone), day_start(days[-1], timezone) + pd.Timedelta(hours=26)
        times = pd.date_range(*span, freq="h", name="time")
        offset, hour = np.divmod(slots_of(times, days[0], timezone), 24)
        ordinal = days[0].toordinal() + offset
        wanted = np.isin(ordinal, [day.toordinal() for day in days])
        row = np.searchsorted(self.day, ordinal[wanted])
        issued = pd.DatetimeIndex([spec.issued(day, timezone) for day in self.days])[row]
        values = {name: array[row, hour[wanted]] for name, array in columns.items()}
        return pd.DataFrame({"issued": issued, **values}, index=pd.DatetimeIndex(times[wanted], freq=None))
