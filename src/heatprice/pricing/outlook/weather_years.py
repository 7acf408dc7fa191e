"""The coming hours as they would be in each past year's weather, for the network as it is now."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.core.clock import HOUR, HOURS_PER_YEAR, local_day, wall_clock
from heatprice.core.errors import InputError
from heatprice.pricing.normal_year import Climate, NormalDemand

_YEAR = HOURS_PER_YEAR * HOUR
_YEAR_DAYS = 365.25
_LEAST_COVERED = 0.9  # of a year's hours, for it to count as a weather year
_LONGEST_BRIDGE_HOURS = 48


@dataclass(frozen=True, eq=False)
class WeatherYear:
    name: str
    outdoor_c: pd.Series  # both on the coming hours
    demand_mw: pd.Series


def weather_years(
    hours: pd.DatetimeIndex, demand_mw: pd.Series, outdoor_c: pd.Series, timezone: str
) -> list[WeatherYear]:
    """One for each whole year of weather, counted back from its end. The oldest comes first.

    The demand is that of the last metered year's signature, so a network's growth is not taken for weather.
    """
    if (measured_c := outdoor_c.dropna()).empty:
        return []
    climate, years = Climate.fit(measured_c, timezone), []
    end = measured_c.index[-1] + HOUR
    while end > measured_c.index[0]:
        own_c = measured_c[end - _YEAR : end - HOUR]
        if len(own_c) >= _LEAST_COVERED * HOURS_PER_YEAR:
            name = " to ".join(str(local_day(hour, timezone)) for hour in own_c.index[[0, -1]])
            years.append((name, coming_temperature(hours, own_c, climate)))
        end -= _YEAR
    if not years:
        return []
    normal = _normal_demand(demand_mw, measured_c, climate)
    return [WeatherYear(name, year_c, normal.demand_mw(year_c)) for name, year_c in reversed(years)]


def coming_temperature(hours: pd.DatetimeIndex, measured_c: pd.Series, climate: Climate) -> pd.Series:
    """The last year of measurements on these hours. The climate fills the holes too long to bridge."""
    if measured_c.empty:
        return climate.weather_c(hours)
    moved_c = last_year_on(hours, measured_c).interpolate(limit=_LONGEST_BRIDGE_HOURS, limit_direction="both")
    return moved_c.fillna(climate.weather_c(hours))


def coming_spot_price(hours: pd.DatetimeIndex, spot_price: pd.Series, timezone: str) -> tuple[pd.Series, str]:
    """The prices given for these hours, or else the last year's; and a note that says which."""
    known = spot_price.dropna()
    given, last_year = known.reindex(hours), known[known.index > known.index[-1] - _YEAR]
    repeated = given.fillna(last_year_on(hours, known))
    by_clock = last_year.groupby(wall_clock(last_year.index, timezone).hour).mean()
    usual = by_clock.reindex(wall_clock(hours, timezone).hour).fillna(last_year.mean()).set_axis(hours)
    sources = {
        "are given": given.count(),
        f"repeat the year to {local_day(known.index[-1], timezone)}": repeated.count() - given.count(),
        "take the mean of that hour of the day": len(hours) - repeated.count(),
    }
    told = ", ".join(f"{count} {source}" for source, count in sources.items() if count)
    return repeated.fillna(usual), f"Of the {len(hours)} hours' spot prices, {told}."


def last_year_on(hours: pd.DatetimeIndex, series: pd.Series) -> pd.Series:
    """For each hour, the value at the same time of year in the series' last 365 days."""
    start = series.index[-1] + HOUR - _YEAR
    years_back = np.floor((hours - start) / pd.Timedelta(days=_YEAR_DAYS))
    then = hours - pd.to_timedelta(np.round(years_back * _YEAR_DAYS), unit="D")
    # A leap day can put an hour just outside, and then the day next to it serves.
    outside = (then < start).astype(int) - (then > series.index[-1]).astype(int)
    return series.reindex(then + pd.to_timedelta(outside, unit="D")).set_axis(hours)


def _normal_demand(demand_mw: pd.Series, measured_c: pd.Series, climate: Climate) -> NormalDemand:
    both_mw = demand_mw[demand_mw.index.isin(measured_c.index)].dropna()
    if not both_mw.sum() > 0:
        raise InputError("data.weather: covers no hour with a heat demand. Give weather for the same period.")
    both_mw = both_mw[both_mw.index > both_mw.index[-1] - _YEAR]
    around = pd.date_range(both_mw.index[0], both_mw.index[-1], freq="h")
    return NormalDemand.fit(
        both_mw, measured_c.reindex(around).fillna(climate.curve_c(around)), climate.timezone
    )
