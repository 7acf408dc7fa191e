"""Which days are tested, and which day is priced."""

from datetime import date

import pandas as pd

from heatprice.config.settings import SplitSettings
from heatprice.core.clock import DAY, HOUR, day_hours, days_between, local_day
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.series import Inputs

_LONGEST_DEFAULT_TEST_DAYS = 365


def days_to_test(network: Inputs, split: SplitSettings, notices: Notices) -> list[date]:
    """By default the last year with demand and weather, or the last third of a shorter history."""
    demand, weather = _demand_hours(network), _weather_hours(network)
    if weather[0] > demand[-1] or demand[0] > weather[-1]:
        raise InputError(
            f"data.weather: covers {_span(weather, network)}, but the demand {_span(demand, network)}. "
            "Give weather for the same period."
        )
    first_known = local_day(max(demand[0], weather[0]), network.timezone)
    last_known = local_day(max(demand[-1], weather[-1]), network.timezone)
    last = min(split.test_end or _last_whole_day(min(demand[-1], weather[-1]), network), last_known)
    length = min(_LONGEST_DEFAULT_TEST_DAYS, max(1, ((last - first_known).days + 1) // 3))
    first = split.test_start or last - (length - 1) * DAY
    if not first_known < first <= last:
        raise InputError(
            f"split: no day from {first} to {split.test_end or last} can be tested after some training. The "
            f"demand covers {_span(demand, network)} and the weather {_span(weather, network)}. "
            "Give more data, or choose split.test_start and split.test_end well inside both."
        )
    if split.test_end and last < split.test_end:
        notices.note(f"The data ends before split.test_end, so the test ends on {last}.")
    return days_between(first, last)


def days_to_price(network: Inputs, asked: date | None) -> list[date]:
    """The day that was asked for. Or else the next day, then those before it, back to the last whole one.

    Only days with weather are listed.
    """
    if asked:
        if not _has_weather(network, asked):
            raise InputError(
                f"day: the weather does not cover {asked}, but {_span(_weather_hours(network), network)}. "
                "Choose another day, or give data.weather_forecast=FILE."
            )
        return [asked]
    demand = _demand_hours(network)
    day, first = next_day(network), local_day(demand[0], network.timezone)
    last_whole, days = _last_whole_day(demand[-1], network), list[date]()
    while day > first and (day >= last_whole or not days):
        days += [day] * _has_weather(network, day)
        day -= DAY
    if not days:
        raise InputError("data.weather: covers no whole day that has demand before it. Give a longer one.")
    return days


def next_day(network: Inputs) -> date:
    """The day after the last reading."""
    return local_day(_demand_hours(network)[-1], network.timezone) + DAY


def _has_weather(network: Inputs, day: date) -> bool:
    """Holes are bridged by the models, but the weather must reach the day's end."""
    hours, known = day_hours(day, network.timezone), _weather_hours(network)
    return bool(known[-1] >= hours[-1] and hours.isin(known).mean() > 0.5)


def _last_whole_day(last_hour: pd.Timestamp, network: Inputs) -> date:
    return local_day(last_hour + HOUR, network.timezone) - DAY


def _demand_hours(network: Inputs) -> pd.DatetimeIndex:
    hours = network.readings["demand_mw"].dropna().index
    if hours.empty:
        raise InputError(f"{network.name}: has no usable heat demand. Check read.demand.column.")
    return hours


def _weather_hours(network: Inputs) -> pd.DatetimeIndex:
    tables = [table for table in (network.weather, network.weather_forecast) if table is not None]
    hours = pd.concat([table["temperature"] for table in tables]).dropna().index.unique().sort_values()
    if hours.empty:
        raise InputError("data.weather: has no usable temperature. Check read.weather.temperature.")
    return hours


def _span(hours: pd.DatetimeIndex, network: Inputs) -> str:
    return f"{local_day(hours[0], network.timezone)} to {local_day(hours[-1], network.timezone)}"
