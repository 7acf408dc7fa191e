"""Cleansing the weather. For a backtest's sake, no hour depends on one past midnight or the issue time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.cleansing.windows import Runs, take
from heatprice.core.clock import wall_clock

LONGEST_FILL_HOURS = 6


@dataclass(frozen=True)
class Limits:
    lowest: float
    highest: float
    jump: float
    """A change within one hour that weather does not make and undo a few hours later."""
    floor: float = -np.inf
    dead_codes: tuple[float, ...] = ()


LIMITS = {
    "temperature": Limits(-65.0, 58.0, jump=8.0, dead_codes=(-39.9, -40.0, -50.0)),
    "solar": Limits(-20.0, 1500.0, jump=900.0, floor=0.0),
    "wind": Limits(0.0, 60.0, jump=15.0, floor=0.0),
}
_LONGEST_SPIKE_HOURS = 3


def cleanse_weather(weather: pd.DataFrame, timezone: str, issue_hour: int = 0) -> pd.DataFrame:
    """Remove sentinels and spikes from the hourly columns that have `LIMITS`, and fill short gaps."""
    cleansed = weather.copy()
    if weather.empty:
        return cleansed
    clock = wall_clock(pd.DatetimeIndex(weather.index), timezone)
    periods = 2 * clock.to_numpy().astype("datetime64[D]").astype(int) + (clock.hour >= issue_hour)
    period_stop = np.searchsorted(np.maximum.accumulate(periods), periods, side="right")
    for name in weather.columns.intersection(list(LIMITS)):
        limits, values = LIMITS[name], weather[name].to_numpy(float)
        values = np.where((values >= limits.lowest) & (values <= limits.highest), values, np.nan)
        values[_dead_sensor(values, limits)] = np.nan
        values[_spikes(values, period_stop, limits.jump)] = np.nan
        cleansed[name] = np.maximum(_filled(values, period_stop), limits.floor)
    return cleansed


def _dead_sensor(values: np.ndarray, limits: Limits) -> np.ndarray:
    """The bottom of a sensor's range, unless the cold led up to it."""
    coded = np.isin(values.round(2), limits.dead_codes)
    before = pd.Series(np.where(coded, np.nan, values)).ffill().to_numpy()
    return coded & ~(np.abs(values - before) < limits.jump)


def _spikes(values: np.ndarray, period_stop: np.ndarray, jump: float) -> np.ndarray:
    """A jump that is undone within hours. If the period ends first, only a larger one counts."""
    spikes = np.zeros(len(values), dtype=bool)
    before = pd.Series(values).ffill(limit=2).shift().to_numpy()
    for start in np.flatnonzero(np.abs(values - before) > jump).tolist():
        if spikes[max(start - 1, 0) : start + 1].any():
            continue  # the way back from a spike
        size = abs(values[start] - before[start])
        for hour in range(start, min(start + _LONGEST_SPIKE_HOURS, len(values))):
            ahead = values[start : min(start + _LONGEST_SPIKE_HOURS + 1, period_stop[hour])]
            back = np.flatnonzero(np.abs(ahead - before[start]) < size / 2)
            still_open = len(ahead) <= _LONGEST_SPIKE_HOURS and size > 1.5 * jump
            spikes[hour] = hour < start + back[0] if back.size else still_open
    return spikes


def _filled(values: np.ndarray, period_stop: np.ndarray) -> np.ndarray:
    """Follow yesterday's curve, shifted to meet the hours on both sides, or the one that its period has."""
    holes = Runs.of(np.isnan(values))
    places = holes.places()
    last, following = np.repeat(holes.starts - 1, holes.lengths), np.repeat(holes.stops, holes.lengths)
    short = np.minimum(following, period_stop[places]) - last - 1 <= LONGEST_FILL_HOURS
    closed = following < period_stop[places]
    following = np.where(closed, following, last)
    last = np.where(last < 0, following, last)
    share = (places - last) / np.maximum(following - last, 1)

    def line(lag: int) -> np.ndarray:
        return take(values, last - lag) * (1 - share) + take(values, following - lag) * share

    filled = values.copy()
    filled[places[short]] = (line(0) + np.nan_to_num(take(values, places - 24) - line(24)))[short]
    return filled
