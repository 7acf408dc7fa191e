"""History on the local wall clock, with 24 slots on every day.

People follow the wall clock, so on this grid "the same hour yesterday" is always 24 slots back. The hour that
a clock change skips has the weather of the one before, and the hour that it repeats shares one slot.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from heatprice.core.clock import HOUR, days_between, local_day, wall_clock
from heatprice.core.errors import InputError
from heatprice.forecast.history import History
from heatprice.forecast.spec import ForecastSpec

LEAD_IN_DAYS = 10  # empty days before the first, so that every window fits
WORKDAY, BRIDGE_DAY, SATURDAY, DAY_OFF = range(4)
_HELD_HOURS = 3  # a longer gap in the weather is filled from the day before


@dataclass(frozen=True)
class Timeline:
    """Series with one value a slot, NaN where unknown, from midnight on `first_day`."""

    spec: ForecastSpec
    first_day: date
    demand_mw: np.ndarray
    actual_mw: np.ndarray  # only the sound hours
    weather: dict[str, np.ndarray]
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
    """The timeline from the start of the history through `days`, with nothing from `until` on."""
    zone = history.timezone
    hours = history.hours.assign(actual_mw=history.actual_mw)
    first_day = min(local_day(hours.index[0], zone), *days) - timedelta(days=LEAD_IN_DAYS)
    calendar = days_between(first_day, max(days))
    if until is not None:
        hours = hours[hours.index + HOUR <= until]
    hours = hours[["demand_mw", "actual_mw", *history.weather_names]].astype(float)
    hours.index = pd.Index(slots_of(hours.index, first_day, zone))
    grid = hours[~hours.index.duplicated()].reindex(range(24 * len(calendar)))
    skipped = ~grid.index.isin(hours.index) & grid.index.isin(hours.index - 1)
    inputs = grid.mask(pd.Series(skipped), grid.shift(), axis=0)
    return Timeline(
        spec=history.spec,
        first_day=first_day,
        demand_mw=grid["demand_mw"].to_numpy(),
        actual_mw=grid["actual_mw"].to_numpy(),
        weather={name: inputs[name].to_numpy() for name in history.weather_names},
        day_kind=day_kinds(calendar, history.country).repeat(24),
    )


def slots_of(times: pd.DatetimeIndex, first_day: date, timezone: str) -> np.ndarray:
    """The slot of each hour. One that straddles two gets the later, so that it is never known too early."""
    return np.ceil((wall_clock(times, timezone) - pd.Timestamp(first_day)) / HOUR).to_numpy().astype(int)


def day_kinds(days: list[date], country: str | None) -> np.ndarray:
    """Workday, bridge day (a lone workday between days off), Saturday, or Sunday and public holiday."""
    padded = days_between(days[0] - timedelta(days=1), days[-1] + timedelta(days=1))
    public = _public_holidays(country, range(padded[0].year, padded[-1].year + 1))
    weekday = np.array([day.weekday() for day in padded])
    off = (weekday == 6) | np.array([day in public for day in padded])
    free = off | (weekday == 5)
    kinds = np.select([off, free, np.roll(free, 1) & np.roll(free, -1)], [DAY_OFF, SATURDAY, BRIDGE_DAY])
    return kinds[1:-1].astype(np.int8)


def latest_at_that_hour(series: np.ndarray) -> np.ndarray:
    """Gaps filled with the latest earlier value at the same hour of day."""
    return pd.DataFrame(series.reshape(-1, 24)).ffill().to_numpy().ravel()


def fill_weather(series: np.ndarray, mean: float) -> np.ndarray:
    """Gaps filled from earlier values only, and with the mean where there are none."""
    held = pd.Series(series).ffill(limit=_HELD_HOURS).to_numpy()
    return np.nan_to_num(latest_at_that_hour(held), nan=mean)


def _public_holidays(country: str | None, years: range) -> set[date]:
    if country is None:
        return set()
    import holidays  # slow to load, and most commands need none

    try:
        return set(holidays.country_holidays(country.upper(), years=years))
    except NotImplementedError:
        raise InputError(
            f'data.country: no public holidays are known for "{country}". Use an ISO code such as SE.'
        ) from None
