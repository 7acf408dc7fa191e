"""The main job's steps for a notebook. They take the defaults and the checks of the commands.

Tables come back indexed by the start of the hour, in the network's zone.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import pandas as pd

from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import NetworkSettings, PlantSettings, Settings, TrainingSettings
from heatprice.core.clock import day_hours, local_day
from heatprice.core.errors import InputError
from heatprice.core.forecast import Forecast
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.quiet import silence_libraries
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.models.member import Member as Member
from heatprice.inputs.network import read_network
from heatprice.inputs.plant import load_pricer
from heatprice.inputs.series import Inputs
from heatprice.workflows.issue import Issue
from heatprice.workflows.run.days import days_to_price, next_day
from heatprice.workflows.training import best_on_validation, train_each

File = str | PathLike[str]
Source: TypeAlias = File | Sequence[File] | pd.Series | pd.DataFrame | None

silence_libraries()


def read(
    demand: Source = None,
    *,
    timezone: str | None = None,
    weather: Source = None,
    weather_forecast: Source = None,
    country: str | None = None,
    hints: Mapping[str, Mapping[str, Any]] | None = None,
) -> Inputs:
    """Read a network from files, or from pandas objects indexed by time. Without demand: the synthetic town.

    `hints` are the `read.*` keys, as in `{"demand": {"unit": "kW"}}`.
    """
    with _as_files(demand=demand, weather=weather, weather_forecast=weather_forecast) as files:
        settings = _settings(data=files | {"timezone": timezone, "country": country}, read=hints or {})
        need_weather = bool(files["weather_forecast"])
        return read_network(settings.part(NetworkSettings), Notices(), need_weather=need_weather)


def cleanse(network: Inputs) -> pd.DataFrame:
    """`demand_mw` and `flag`, as in clean.csv."""
    return network.cleansed.tz_convert(network.timezone)


def fit(
    network: Inputs,
    *,
    model: str = "blend",
    dataset: str = "best",
    day: date | str | None = None,
    seed: int = 0,
) -> Forecaster:
    """Train on what is known when the forecast for `day` is issued. By default that is the next day."""
    settings = _settings(f"model={model}", dataset=dataset, day=day, seed=seed)
    issue = Issue.of(network, settings.issue, [_day(network, settings.day)])
    return best_on_validation(train_each(issue, settings.part(TrainingSettings), Notices()))


def predict(model: Forecaster, network: Inputs, day: date | str | None = None) -> pd.DataFrame:
    """`issued`, `forecast_mw`, `p10_mw` and `p90_mw` for a local day, as known at its issue time."""
    wanted = _day(network, _settings(day=day).day)
    if model.spec.issued(wanted, network.timezone) < model.trained_until:
        raise InputError(
            f'day: the model has learnt from after the issue time of {wanted}. Fit it with day="{wanted}".'
        )
    forecast = Issue.of(network, model.spec, [wanted], model.trained_until).forecast(model)
    Notices().note(*forecast.notes)
    hours = forecast.hours.tz_convert(network.timezone)
    return hours.assign(issued=hours["issued"].dt.tz_convert(network.timezone))


def price(
    network: Inputs,
    forecast: pd.DataFrame | None = None,
    *,
    plant: str = "example",
    plant_file: File | None = None,
    electricity: Source = None,
    pricing: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """The columns of prices.csv: for a day from `predict`, or else for the network's own cleansed hours.

    `pricing` are the `pricing.*` keys, as in `{"allocation": "exergy"}`.
    """
    notices, zone = Notices(), network.timezone
    with _as_files(electricity=electricity) as files:
        settings = _settings(f"plant={plant}", data=files, plant_file=plant_file, pricing=pricing or {})
        if forecast is None:
            pricer = load_pricer(settings.part(PlantSettings), network, notices)
            priced = pricer.price_series(network.cleansed["demand_mw"])
        else:
            hours, day = forecast.tz_convert("UTC"), local_day(forecast.index[0], zone)
            if list(hours.index) != list(day_hours(day, zone)):
                raise InputError("forecast: is not one whole local day. Pass what `predict` returns.")
            issue = Issue.of(network, settings.issue, [day])
            pricer = load_pricer(settings.part(PlantSettings), network, notices, issue.known_mw)
            priced = issue.price(pricer, Forecast(hours))
    notices.note(*priced.notes)
    notices.warn(*priced.warnings)
    return priced.table.tz_convert(zone)


def _settings(*choices: str, **changes: Any) -> Settings:
    defaults = compose_values(parse_request(choices, conf=SHIPPED_CONF))
    given = {key: value for key, value in changes.items() if value is not None}
    return validate(Settings, merged(defaults, {"out": ".", **given}), "")


def _day(network: Inputs, asked: date | None) -> date:
    if network.weather is None:
        raise InputError(f"{network.name}: a forecast needs the temperature. Read it with weather=FILE.")
    day = days_to_price(network, asked)[0]
    if not asked and day < next_day(network):
        Notices().warn(f"The weather does not reach to the end of {next_day(network)}, so the day is {day}.")
    return day


@contextmanager
def _as_files(**sources: Source) -> Iterator[dict[str, Any]]:
    """Pandas objects go through the same reader as files do, and get the same checks."""
    with TemporaryDirectory() as folder:
        files: dict[str, Any] = dict(sources)
        for name, source in sources.items():
            if isinstance(source, pd.Series | pd.DataFrame):
                files[name] = Path(folder, f"{name}.parquet")
                table = pd.DataFrame(source).rename(columns=str).rename_axis("time")
                table.reset_index().to_parquet(files[name])
        yield files
