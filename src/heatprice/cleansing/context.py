"""What is known about each hour besides the meter's reading."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.cleansing.windows import interpolated, row_means, take
from heatprice.core.clock import HOUR, wall_clock

WEEK = 168
INERTIA_HOURS = 8
DRAW_KWH = 15.0  # of hot water in one hour: a bath and two showers


@dataclass(frozen=True)
class Context:
    slot: np.ndarray
    """Hours on the local clock since a Monday midnight; a clock change skips or repeats one."""
    month: np.ndarray
    temperature: np.ndarray
    """°C, NaN where unknown."""
    chill: np.ndarray
    """A measure that demand rises with, on any scale: the cold as buildings feel it, or other meters' use."""
    largest_draw: float = DRAW_KWH / 1000
    """What one household's hot water may add to an hour, in the unit of the readings."""

    @classmethod
    def of(cls, times: pd.DatetimeIndex, temperature: pd.Series | None, timezone: str) -> "Context":
        if (times[1:] - times[:-1] != HOUR).any():
            raise ValueError("Cleansing needs one row for every hour, in order. Leave missing hours empty.")
        clock = wall_clock(times, timezone)
        slot = (clock.to_numpy() - np.datetime64("1900-01-01")) // np.timedelta64(1, "h")
        degrees = np.full(len(times), np.nan)
        if temperature is not None and len(temperature):
            degrees = temperature.reindex(times, method="ffill", tolerance=HOUR * 0.9).to_numpy(float)
            degrees = np.where(np.abs(degrees) < 70, degrees, np.nan)
        recent = row_means(take(degrees, np.arange(len(times))[:, None] - np.arange(INERTIA_HOURS)))
        return cls(slot, clock.month.to_numpy(), degrees, -(degrees + recent) / 2)

    def __getitem__(self, hours: slice | np.ndarray) -> "Context":
        parts = (self.slot, self.month, self.temperature, self.chill)
        slot, month, temperature, chill = (part[hours] for part in parts)
        return Context(slot, month, temperature, chill, self.largest_draw)

    def gapless_chill(self) -> np.ndarray:
        return np.zeros(len(self.chill)) if np.isnan(self.chill).all() else interpolated(self.chill)
