"""Local days, clock changes and issue times. Everywhere else, time is UTC with a zone attached."""

from datetime import date, datetime, time, timedelta
from datetime import timezone as fixed_zone
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

HOUR = pd.Timedelta(hours=1)
HOURS_PER_YEAR = 8760
DAY = timedelta(days=1)


def local_time(wall_clock: datetime, timezone: str) -> pd.Timestamp:
    """A reading of the local clock as UTC. A repeated hour counts the first time; a skipped one moves on."""
    aware = wall_clock if wall_clock.tzinfo else wall_clock.replace(tzinfo=ZoneInfo(timezone))
    return pd.Timestamp(aware.astimezone(ZoneInfo("UTC"))).tz_convert("UTC")


def day_start(day: date, timezone: str) -> pd.Timestamp:
    """The first moment of a local day."""
    return local_time(datetime.combine(day, time()), timezone)


def day_end(day: date, timezone: str) -> pd.Timestamp:
    """The first moment after a local day."""
    return day_start(day + DAY, timezone)


def day_hours(day: date, timezone: str) -> pd.DatetimeIndex:
    """The starts of a local day's hours.

    >>> [len(day_hours(date(2026, month, day), "Europe/Oslo")) for month, day in [(3, 29), (6, 1), (10, 25)]]
    [23, 24, 25]
    """
    start, end = day_start(day, timezone), day_end(day, timezone)
    return pd.date_range(start, end, freq="h", inclusive="left", name="time")


def issue_time(day: date, timezone: str, at: time) -> pd.Timestamp:
    """When the forecast for a local day is made. It knows the demand of the hours that have ended by then.

    >>> issue_time(date(2026, 3, 30), "Europe/Oslo", time(14))
    Timestamp('2026-03-29 12:00:00+0000', tz='UTC')
    """
    return local_time(datetime.combine(day - DAY, at), timezone)


def local_day(moment: pd.Timestamp, timezone: str) -> date:
    """The local day that holds a moment."""
    return moment.tz_convert(timezone).date()


def days_between(first: date, last: date) -> list[date]:
    """Every day from `first` to `last`, both included."""
    return [first + timedelta(days=offset) for offset in range((last - first).days + 1)]


def wall_clock(times: pd.DatetimeIndex, timezone: str) -> pd.DatetimeIndex:
    """What the local clock shows, for calendars and chart axes. Never compute durations from it."""
    return times.tz_convert(timezone).tz_localize(None)


def iso_local(times: pd.DatetimeIndex, timezone: str) -> list[str]:
    """ISO 8601 with the local offset, as in every result file.

    >>> iso_local(pd.DatetimeIndex(["2026-03-29T01:00Z"]), "Europe/Oslo")
    ['2026-03-29T03:00:00+02:00']
    """
    local = wall_clock(times, timezone)
    codes, offsets = pd.factorize(local - times.tz_convert(None))
    suffixes = np.array([time(tzinfo=fixed_zone(offset)).isoformat()[8:] for offset in offsets], dtype=str)
    return np.strings.add(np.datetime_as_string(local.to_numpy(), "s"), suffixes[codes]).tolist()
