"""A network as a forecast may see it: every hour cleansed with what was known at the next issue time."""

from collections.abc import Iterable
from datetime import date

import pandas as pd

from heatprice.cleansing.known import cleanse_as_known
from heatprice.core.clock import issue_time
from heatprice.forecast.history import History
from heatprice.inputs.network import Inputs


def history_for(network: Inputs, days: Iterable[date]) -> History:
    """What the forecasts for these days may know. It holds no demand from the last issue time on."""
    cutoffs = [issue_time(day, network.timezone) for day in sorted(days)]
    known = cleanse_as_known(network.readings, network.temperature, network.timezone, cutoffs)
    weather = pd.DataFrame({"temperature": []}, dtype=float) if network.weather is None else network.weather
    end = max([network.readings.index[-1], *weather.index[-1:]])
    hours = weather.reindex(pd.date_range(network.readings.index[0], end, freq="h", name="time"))
    hours["demand_mw"] = known["demand_mw"]
    hours["sound"] = known["flag"].eq("ok").reindex(hours.index, fill_value=False)
    return History(hours, network.timezone, network.country, network.weather_forecast)


def sound_mw(cleansed: pd.DataFrame) -> pd.Series:
    """The demand that forecasts are judged by: empty for an hour that is missing or flagged."""
    return cleansed["demand_mw"].where(cleansed["flag"] == "ok")
