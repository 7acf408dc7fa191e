"""The year that is billed."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.clock import HOUR, HOURS_PER_YEAR, day_start, wall_clock
from heatprice.core.errors import InputError

_TWELVE_MONTHS = pd.DateOffset(years=1)


@dataclass(frozen=True, eq=False)
class BillingYear:
    """At most twelve months of consecutive hours, by their starts in UTC."""

    hours: pd.DatetimeIndex
    timezone: str

    @classmethod
    def within(cls, hours: pd.DatetimeIndex, timezone: str, number: int | None = None) -> Self:
        """Calendar year `number`. Unset: all hours, or else the last whole calendar year or twelve months."""
        whole = cls(hours, timezone)
        if number is not None:
            if number not in whole.local.year:
                raise InputError(f"bills.year: the readings are from {whole}. Choose a year among them.")
            return cls(hours[whole.local.year == number], timezone)
        end = hours[-1] + HOUR
        if hours[0] + _TWELVE_MONTHS >= end or hours[0] >= end - _TWELVE_MONTHS:
            return whole
        last_whole = end.tz_convert(timezone).year - 1
        if day_start(date(last_whole, 1, 1), timezone) >= hours[0]:
            return cls.within(hours, timezone, last_whole)
        midnight = wall_clock(pd.DatetimeIndex([end]), timezone).normalize()[0]
        return cls(hours[(whole.local >= midnight - _TWELVE_MONTHS) & (whole.local < midnight)], timezone)

    def __str__(self) -> str:
        return f"{self.local[0]:%Y-%m-%d} to {self.local[-1]:%Y-%m-%d}"

    @cached_property
    def local(self) -> pd.DatetimeIndex:
        return wall_clock(self.hours, self.timezone)

    @cached_property
    def day_starts(self) -> NDArray[np.intp]:
        """Where each local day begins among the hours."""
        return np.unique(self.local.normalize(), return_index=True)[1]

    @cached_property
    def day_lengths(self) -> NDArray[np.intp]:
        """The hours of each local day: 23, 24 or 25, with those before and after the year at its ends."""
        lengths = np.diff(self.day_starts, append=len(self.hours))
        lengths[0] += self.local[0].hour
        lengths[-1] += 23 - self.local[-1].hour
        return lengths

    def reference(self, series: pd.Series) -> pd.Series:
        """A year of `series` that holds these hours, as far as it reaches. Earlier hours come first."""
        length = max(HOURS_PER_YEAR, len(self.hours)) * HOUR
        start = min(max(self.hours[-1] + HOUR - length, series.index[0]), self.hours[0])
        return series[(series.index >= start) & (series.index < start + length)]
