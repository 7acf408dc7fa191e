"""The steps for which a plant is run, and what the world outside does in them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.clock import HOUR, wall_clock
from heatprice.plant.dated import Dated
from heatprice.plant.series import Array, Figure


@dataclass(frozen=True)
class Conditions:
    """`spot_price` and `outdoor_c` come from data files, and go before the plant's own values."""

    times: pd.DatetimeIndex
    timezone: str
    step_hours: float = 1.0
    spot_price: Array | None = None
    outdoor_c: Array | None = None

    @property
    def steps(self) -> int:
        return len(self.times)

    def along(self, series: Figure | Array | None) -> Array:
        """A figure of any form as one value a step."""
        assert series is not None, "the schema asks for this key"
        if isinstance(series, Dated):
            return series.at(self.times, self.timezone, self.step_hours)
        return np.broadcast_to(np.asarray(series, dtype=float), self.steps)

    def within_days(self, first: str, last: str) -> NDArray[np.bool_]:
        """The steps between two local days of any year, given as MM-DD. The span may cross New Year."""
        begin, end = (int(day.replace("-", "")) for day in (first, last))
        begun, not_ended = self._month_day >= begin, self._month_day <= end
        return begun & not_ended if begin <= end else begun | not_ended

    def share_within(self, begin: pd.Timestamp, end: pd.Timestamp) -> Array:
        """How much of each step lies between two moments."""
        starts_in, ends_in = (
            np.asarray((edge - self.times) / HOUR) / self.step_hours for edge in (begin, end)
        )
        return ends_in.clip(0, 1) - starts_in.clip(0, 1)

    @cached_property
    def _month_day(self) -> NDArray[np.int64]:
        local = wall_clock(self.times, self.timezone)
        return np.asarray(local.month * 100 + local.day)
