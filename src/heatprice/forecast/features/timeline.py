"""History on the local wall clock, with 24 slots on every day.

People follow the wall clock, so on this grid "the same hour yesterday" is always 24 slots back. The hour that
a clock change skips has the weather of the one before, and the hour that it repeats shares one slot.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from heatprice.core.clock import HOUR, days_between, local_day, wall_clock
from heatprice.forecast.features.calendar import day_kinds
from heatprice.forecast.history import History
from heatprice.forecast.spec import ForecastSpec

LEAD_IN_DAYS = 10  # empty days before the first, so that every window fits
_HELD_HOURS = 3  # a longer gap in the weather is filled from the day before


@dataclass(frozen=True)
class Timeline:
    """Series with one value a slot, NaN where unknown, from midnight on `first_day`."""

    spec: ForecastSpec
    first_day: date
    demand_mw: np.ndarray
    actual_mw: np.ndarray  # only the sound hours
    weather: dict[str, np.ndarray]  # and the user's own inputs
    day_kind: np.ndarray

    def midnights(self, days: list[date]) -> np.ndarray:
        """The first slot of each day."""
        return 24 * np.array([(day - self.first_day).days for day in days], dtype=int)

    def issue_slots(self, days: list[date]) -> np.ndarray:
        """The first slot that is unknown when each day's forecast is issued."""
        return self.midnights(days) - 24 + self.spec.issue_hour

    def day_of(self, slot: int) -> date:
        """The day that holds a slot."""
        return self.first_day + timedelta(days=int(slot) // 24)


def lay_out(history: History, days: list[date], until: pd.Timestamp | None = None) -> Timeline:
    """From the start of the history through the horizon of `days`, with nothing from `until` on."""
    zone, spec = history.timezone, history.spec
    names = [*history.weather_names, *spec.own]
    hours = history.hours.assign(actual_mw=history.actual_mw)
    first_day = min(local_day(hours.index[0], zone), *days) - timedelta(days=LEAD_IN_DAYS)
    calendar = days_between(first_day, max(days) + timedelta(hours=spec.horizon_hours - 24))
    if until is not None:
        hours = hours[hours.index + HOUR <= until]
    hours = hours.reindex(columns=["demand_mw", "actual_mw", *names]).astype(float)
    hours.index = pd.Index(slots_of(hours.index, first_day, zone))
    grid = hours[~hours.index.duplicated()].reindex(range(24 * len(calendar)))
    skipped = ~grid.index.isin(hours.index) & grid.index.isin(hours.index - 1)
    inputs = grid.mask(pd.Series(skipped), grid.shift(), axis=0)
    own_days = history.holidays if spec.features_version > 1 else ()
    return Timeline(
        spec=spec,
        first_day=first_day,
        demand_mw=grid["demand_mw"].to_numpy(),
        actual_mw=grid["actual_mw"].to_numpy(),
        weather={name: inputs[name].to_numpy() for name in names},
        day_kind=day_kinds(calendar, history.country, own_days, customary=spec.features_version > 1).repeat(
            24
        ),
    )


def slots_of(times: pd.DatetimeIndex, first_day: date, timezone: str) -> np.ndarray:
    """The slot of each hour. One that straddles two gets the later, so that it is never known too early."""
    return np.ceil((wall_clock(times, timezone) - pd.Timestamp(first_day)) / HOUR).to_numpy().astype(int)


def rows_around(series: np.ndarray, origins: np.ndarray, before: int, after: int) -> np.ndarray:
    """The `before` slots up to each origin and the `after` from it on, [origins, before + after]."""
    return sliding_window_view(series, before + after)[origins - before]


def latest_at_that_hour(series: np.ndarray) -> np.ndarray:
    """Gaps filled with the latest earlier value at the same hour of day."""
    return pd.DataFrame(series.reshape(-1, 24)).ffill().to_numpy().ravel()


def fill_weather(series: np.ndarray, mean: float) -> np.ndarray:
    """Gaps filled from earlier values only, and with the mean where there are none."""
    held = pd.Series(series).ffill(limit=_HELD_HOURS).to_numpy()
    return np.nan_to_num(latest_at_that_hour(held), nan=mean)
