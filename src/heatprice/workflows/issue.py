"""From a demand forecast to the prices of its days."""

from dataclasses import replace

import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.forecast.dayahead import demand_scenarios
from heatprice.forecast.features.windows import forecast_weather
from heatprice.forecast.history import History
from heatprice.pricing.pricer import Priced, Pricer

_SCENARIOS = 40


def price_day(pricer: Pricer, history: History, forecast: pd.DataFrame) -> Priced:
    """One day's prices, with their band, from its `forecast_mw`, `p10_mw` and `p90_mw`."""
    return as_issued(pricer, history, forecast.index).price_forecast(
        forecast["forecast_mw"], demand_scenarios(forecast, _SCENARIOS), history.hours["demand_mw"]
    )


def as_issued(pricer: Pricer, history: History, hours: pd.DatetimeIndex) -> Pricer:
    """The pricer with the temperatures that were forecast for these hours, where there was a forecast."""
    measured_c = pricer.site.outdoor_c
    if history.weather_forecast is None or measured_c is None:
        return pricer
    clock = wall_clock(hours, history.timezone)
    day_of_hour, days = pd.factorize(clock.date)
    by_day_c = forecast_weather(history, list(days), ["temperature"])["temperature"][:, -24:]
    forecast_c = pd.Series(by_day_c[day_of_hour, clock.hour], hours).groupby(day_of_hour).ffill()
    return replace(pricer, site=replace(pricer.site, outdoor_c=forecast_c.combine_first(measured_c)))
