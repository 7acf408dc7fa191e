"""The estimate of spot prices that are not out."""

from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, days_between, wall_clock
from heatprice.plant.series import Array

TYPICAL_DAYS, RANGE_DAYS = 7, 28
_MEAN_DAYS, _DAILY_FADE = 14, 0.5  # chosen on Billund's plans from March to May 2025
PLAN_SPOT_NOTE = (
    f"The plan's spot prices for the later days are an estimate from those of the last {_MEAN_DAYS} days."
)


class SpotEstimate:
    """A quantile of each clock hour's prices on the `days` up to the last one that is known.

    It serves for any last known day from `first` to `last`.
    """

    def __init__(
        self,
        spot_price: pd.Series,
        timezone: str,
        first: date,
        last: date,
        days: int = TYPICAL_DAYS,
        level: float = 0.5,
    ) -> None:
        by_day = _by_day_and_hour(spot_price, timezone, first - days * DAY, last)
        self._typical, self._timezone = by_day.rolling(days, min_periods=1).quantile(level), timezone

    def at(self, hours: pd.DatetimeIndex, last_known: date | np.ndarray) -> Array:
        """NaN for an hour that had no price on any of those days. `last_known` may be one for each hour."""
        rows = self._typical.index.get_indexer(np.atleast_1d(np.asarray(last_known)))
        return self._typical.to_numpy()[rows, wall_clock(hours, self._timezone).hour]


class ExpectedSpot:
    """For a plan's later days: each clock hour's recent mean, plus the last known day's fading departure.

    A store earns on the spikes and troughs that a median leaves out.
    """

    def __init__(self, spot_price: pd.Series, timezone: str, first: date, last: date) -> None:
        by_day = _by_day_and_hour(spot_price, timezone, first - _MEAN_DAYS * DAY, last)
        self._mean, self._timezone = by_day.rolling(_MEAN_DAYS, min_periods=1).mean(), timezone
        self._departure = (by_day - self._mean).mean(axis=1).fillna(0.0)

    def at(self, hours: pd.DatetimeIndex, last_known: date) -> Array:
        clock = wall_clock(hours, self._timezone)
        fade = _DAILY_FADE ** (clock - pd.Timestamp(last_known)).days.to_numpy()
        return self._mean.loc[last_known].to_numpy()[clock.hour] + fade * self._departure[last_known]


def _by_day_and_hour(spot_price: pd.Series, timezone: str, first: date, last: date) -> pd.DataFrame:
    clock = wall_clock(spot_price.index, timezone)
    by_day = spot_price.groupby([clock.date, clock.hour]).mean().unstack()
    return by_day.reindex(index=days_between(first, last), columns=range(24))
