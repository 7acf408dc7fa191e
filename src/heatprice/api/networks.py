"""A network from files or pandas objects."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import pandas as pd

from heatprice.api.arguments import File, Source, as_files, settings_with
from heatprice.config.settings import NetworkSettings
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_network
from heatprice.inputs.series import Inputs


def read(
    demand: Source = None,
    *,
    timezone: str | None = None,
    weather: Source = None,
    weather_forecast: Source = None,
    country: str | None = None,
    holidays: File | Sequence[date | str] | None = None,
    inputs: Source = None,
    future: Sequence[str] = (),
    past: Sequence[str] = (),
    hints: Mapping[str, Mapping[str, Any]] | None = None,
) -> Inputs:
    """Read a network from files, or from pandas objects indexed by time. Without demand: the synthetic town.

    `future` and `past` name your own inputs: columns that are known ahead, and columns that are not.
    `hints` are the `read.*` keys, as in `{"demand": {"unit": "kW"}}`.
    """
    with as_files(demand=demand, weather=weather, weather_forecast=weather_forecast, inputs=inputs) as files:
        data = files | {"timezone": timezone, "country": country, "holidays": holidays}
        settings = settings_with(data=data, inputs={"future": future, "past": past}, read=hints or {})
        need_weather = bool(files["weather_forecast"])
        return read_network(settings.part(NetworkSettings), Notices(), need_weather, own_inputs=True)


def cleanse(network: Inputs) -> pd.DataFrame:
    """`demand_mw` and `flag`, as in clean.csv."""
    return network.cleansed.tz_convert(network.timezone)
