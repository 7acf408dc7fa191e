"""What stands in when there is nothing better: the same hours of the latest days."""

from datetime import date

import pandas as pd

from heatprice.core.clock import HOUR, day_hours, wall_clock


def at_these_hours(
    series: pd.Series, day: date, timezone: str, days: int = 1, level: float = 0.5
) -> pd.Series:
    """For each hour of a day, a quantile of the latest `days` values at that hour of the clock."""
    known, hours = series.dropna(), day_hours(day, timezone)
    recent = known.groupby(wall_clock(known.index, timezone).hour).tail(days)
    by_hour = recent.groupby(wall_clock(recent.index, timezone).hour).quantile(level)
    return by_hour.reindex(range(24)).ffill().bfill().iloc[wall_clock(hours, timezone).hour].set_axis(hours)


def naive_mw(demand_mw: pd.Series, day: date, timezone: str, issued: pd.Timestamp) -> pd.Series:
    """The latest demand at each hour of the clock that was known at the day's issue time."""
    return at_these_hours(demand_mw[demand_mw.index + HOUR <= issued], day, timezone)
