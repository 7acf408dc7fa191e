"""A small network of synthetic meters, for the tests of `heatprice meters`."""

from datetime import date
from functools import cache

import numpy as np

from heatprice.forecast.history import History
from heatprice.forecast.meters.days import Days
from heatprice.forecast.spec import ForecastSpec
from heatprice.synthetic.customers import synthetic_customers
from heatprice.synthetic.town import TIMEZONE, heat_demand_mw, synthetic_town

LAST_DAY = date(2025, 10, 31)  # the clocks go back on the 26th


@cache
def _made():
    weather = synthetic_town().weather.tz_convert(TIMEZONE).loc["2025-09-10":"2025-11-01"].tz_convert("UTC")
    demand_mw = heat_demand_mw(weather, np.random.default_rng(0))[:-24]
    use_kw = synthetic_customers(demand_mw, TIMEZONE, 35)
    return use_kw.set_axis([f"m{number}" for number in range(35)], axis=1), weather


def use_and_weather():
    """Every fifth meter from m1 on is an office. The weather runs a day past the readings."""
    return tuple(table.copy() for table in _made())


@cache
def days():
    hours = _made()[1].assign(demand_mw=np.nan, sound=False)
    return Days.of(History(hours, TIMEZONE, "SE", spec=ForecastSpec()), LAST_DAY)
