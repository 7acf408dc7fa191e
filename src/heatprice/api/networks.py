"""A network from files or pandas objects."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from heatprice.api.arguments import File, Source, as_files, notices_for, settings_with
from heatprice.api.results import ResultTable
from heatprice.config.settings import NetworkSettings
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_network
from heatprice.inputs.series import Inputs
from heatprice.report.notebook import cleansed_figure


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

    Args:
        demand: The heat meter. Like all data, it is a path, a list of paths, a Series or a DataFrame.
        timezone: The network's IANA zone, which your own data needs.
        weather: Temperature, and sun and wind if there are any. By default it is looked for in `demand`.
        weather_forecast: Used for the hours after each issue time. Without it, `weather` stands in.
        country: An ISO code, for public holidays.
        holidays: Your own days off.
        inputs: Your own inputs.
        future: The columns of those that are known ahead.
        past: The columns that are known only up to the issue time.
        hints: The `read.*` keys, as in `{"demand": {"unit": "kW"}}`.

    Returns:
        The network, to pass to the other functions.
    """
    with as_files(demand=demand, weather=weather, weather_forecast=weather_forecast, inputs=inputs) as files:
        data = files | {"timezone": timezone, "country": country, "holidays": holidays}
        settings = settings_with(data=data, inputs={"future": future, "past": past}, read=hints or {})
        need_weather = bool(files["weather_forecast"])
        network = read_network(
            settings.part(NetworkSettings), told := Notices(), need_weather, own_inputs=True
        )
    notices_for(network).notes.extend(told.notes)
    return network


def cleanse(network: Inputs) -> ResultTable:
    """Find and repair the meter's faults. Gives `demand_mw` and `flag`, as in clean.csv."""
    return ResultTable._of(network.cleansed, network.timezone, cleansed_figure)
