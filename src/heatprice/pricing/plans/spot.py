"""The estimate of spot prices that are not out."""

from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, days_between, wall_clock
from heatprice.plant.series import Array

TYPICAL_DAYS, RANGE_DAYS = 7, 28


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
        clock = wall_clock(spot_price.index, timezone)
        by_day = spot_price.groupby([clock.date, clock.hour]).mean().unstack()
        by_day = by_day.reindex(index=days_between(first - days * DAY, last), columns=range(24))
        self._typical, self._timezone = by_day.rolling(days, min_periods=1).quantile(level), timezone

    def at(self, hours: pd.DatetimeIndex, last_known: date | np.ndarray) -> Array:
        """NaN for an hour that had no price on any of those days. `last_known` may be one for each hour."""
        rows = self._typical.index.get_indexer(np.atleast_1d(np.asarray(last_known)))
        return self._typical.to_numpy()[rows, wall_clock(hours, self._timezone).hour]
