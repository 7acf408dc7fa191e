"""The main job's steps for a notebook. They take the defaults and the checks of the commands.

Tables come back indexed by the start of the hour, in the network's zone.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import pandas as pd

from heatprice.config.compose import compose_values, parse_request
from heatprice.config.issue import IssueSettings
from heatprice.config.settings import NetworkSettings, PlantSettings, Settings, TrainingSettings
from heatprice.core.clock import DAY, day_hours, local_day, local_time
from heatprice.core.errors import InputError
from heatprice.core.forecast import Forecast
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.quiet import silence_libraries
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.models.member import Member as Member
from heatprice.forecast.models.registry import chosen_model
from heatprice.inputs.network import read_network
from heatprice.inputs.plant import load_pricer
from heatprice.inputs.series import Inputs
from heatprice.workflows.accounts.balance import price_own_hours, true_up_on
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.issue import Issue
from heatprice.workflows.run.days import days_to_price, next_day
from heatprice.workflows.training import best_on_validation, train_each

if TYPE_CHECKING:
    from heatprice.workflows.forecast import DemandAhead


class Estimator(Protocol):
    fit: Any
    predict: Any


ModelChoice: TypeAlias = str | Mapping[str, Any] | Member | Estimator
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
    with _as_files(demand=demand, weather=weather, weather_forecast=weather_forecast, inputs=inputs) as files:
        data = files | {"timezone": timezone, "country": country, "holidays": holidays}
        settings = _settings(data=data, inputs={"future": future, "past": past}, read=hints or {})
        need_weather = bool(files["weather_forecast"])
        return read_network(settings.part(NetworkSettings), Notices(), need_weather, own_inputs=True)


def cleanse(network: Inputs) -> pd.DataFrame:
    """`demand_mw` and `flag`, as in clean.csv."""
    return network.cleansed.tz_convert(network.timezone)


def fit(
    network: Inputs,
    *,
    model: ModelChoice = "blend",
    dataset: str = "best",
    day: date | str | None = None,
    seed: int = 0,
    issue: Mapping[str, Any] | None = None,
) -> Forecaster:
    """Train on what is known when the forecast for `day` is issued. By default that is the next day.

    `issue` are the `issue.*` keys, as in `{"time": "07:45", "days": 7}`.
    """
    settings = _training(network, model, dataset=dataset, day=day, seed=seed, issue=issue)
    known = Issue.of(network, settings.issue, [_day(network, settings.day)])
    return best_on_validation(train_each(known, settings.part(TrainingSettings), Notices()))


def retrain(
    network: Inputs,
    workspace: File,
    *,
    model: ModelChoice = "blend",
    dataset: str = "best",
    day: date | str | None = None,
    seed: int = 0,
    issue: Mapping[str, Any] | None = None,
) -> bool:
    """As `heatprice retrain`: train a challenger, and say whether it became the workspace's champion."""
    from heatprice.workflows.champion import registry_of
    from heatprice.workflows.retrain import challenge

    _require_weather(network)
    settings = _training(
        network, model, dataset=dataset, day=day, seed=seed, issue=issue, workspace=workspace
    )
    source, training = settings.part(NetworkSettings), settings.part(TrainingSettings)
    return challenge(network, source, training, registry_of(settings), Notices()).promote


def predict(model: Forecaster, network: Inputs, day: date | str | None = None) -> pd.DataFrame:
    """`issued`, `forecast_mw` and the quantiles for a local day, as known at its issue time."""
    wanted = _day(network, _settings(day=day).day)
    if model.spec.issued(wanted, network.timezone) < model.trained_until:
        raise InputError(
            f'day: the model has learnt from after the issue time of {wanted}. Fit it with day="{wanted}".'
        )
    forecast = Issue.of(network, model.spec, [wanted], model.trained_until).forecast(model)
    Notices().note(*forecast.notes)
    return _on_local_clock(forecast.hours, network.timezone)


def predict_ahead(
    model: Forecaster,
    network: Inputs,
    at: datetime | str | None = None,
    *,
    what_if: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """The columns of forecast.csv: every hour from the latest reading before `at`, or before now."""
    return _on_local_clock(_ahead(model, network, at, what_if).hours, network.timezone)


def explain(model: Forecaster, network: Inputs, at: datetime | str | None = None) -> pd.DataFrame:
    """The columns of explanation.csv: why the day after `at` differs from the last known one."""
    return _on_local_clock(_ahead(model, network, at, None).explanation, network.timezone)


def price(
    network: Inputs,
    forecast: pd.DataFrame | None = None,
    *,
    plant: str = "example",
    plant_file: File | None = None,
    electricity: Source = None,
    pricing: Mapping[str, Any] | None = None,
    workspace: File | None = None,
) -> pd.DataFrame:
    """The columns of prices.csv: for a day from `predict`, or else for the network's own cleansed hours.

    `pricing` are the `pricing.*` keys, as in `{"allocation": "exergy"}`. The published days and the ledger
    of `workspace` feed `pricing.true_up`. Nothing is written there.
    """
    notices, zone = Notices(), network.timezone
    records = Records(None if workspace is None else Path(workspace), synthetic=network.synthetic)
    with _as_files(electricity=electricity) as files:
        settings = _settings(f"plant={plant}", data=files, plant_file=plant_file, pricing=pricing or {})
        if forecast is None:
            pricer = load_pricer(settings.part(PlantSettings), network, notices)
            priced = price_own_hours(pricer, network.cleansed["demand_mw"], records, notices)
        else:
            hours, day = forecast.tz_convert("UTC"), local_day(forecast.index[0], zone)
            if list(hours.index) != list(day_hours(day, zone)):
                raise InputError("forecast: is not one whole local day. Pass what `predict` returns.")
            if "issued" in hours:
                at = hours["issued"].iloc[0].tz_convert(zone)
                if at.date() != day - DAY:
                    raise InputError(
                        "forecast: is not for the day after its issue. Pass what `predict` returns."
                    )
                settings = settings.model_copy(update={"issue_keys": IssueSettings(time=f"{at:%H:%M}")})
            issue = Issue.of(network, settings.issue, [day])
            pricer = load_pricer(settings.part(PlantSettings), network, notices, issue.known_mw)
            priced = issue.price(
                pricer, Forecast(hours), true_up_on(day, pricer, issue.known_mw, records, notices)
            )
    notices.note(*priced.notes)
    notices.warn(*priced.warnings)
    return priced.table.tz_convert(zone)


def _settings(*choices: str, **changes: Any) -> Settings:
    defaults = compose_values(parse_request(choices, conf=SHIPPED_CONF))
    given = {key: value for key, value in changes.items() if value is not None}
    return validate(Settings, merged(defaults, {"out": ".", **given}), "")


def _training(network: Inputs, model: ModelChoice, **changes: Any) -> Settings:
    own = [] if network.own is None else list(network.own)
    inputs = {
        "future": network.known_ahead,
        "past": [name for name in own if name not in network.known_ahead],
    }
    if isinstance(model, str):
        return _settings(f"model={model}", inputs=inputs, **changes)
    return _settings(inputs=inputs, **changes).model_copy(update={"model": chosen_model(model)})


def _ahead(
    model: Forecaster, network: Inputs, at: datetime | str | None, what_if: Mapping[str, float] | None
) -> "DemandAhead":
    from heatprice.workflows.forecast import demand_ahead, moment_to_forecast

    _require_weather(network)
    settings, notices = _settings(at=at, what_if=what_if), Notices()
    now = local_time(settings.at, network.timezone) if settings.at else pd.Timestamp.now("UTC").floor("min")
    if (now := moment_to_forecast(network, now, at is not None, notices)) < model.trained_until:
        until = model.trained_until.tz_convert(network.timezone)
        raise InputError(
            f"at: the model has learnt up to {until:%Y-%m-%d %H:%M}. Fit it with an earlier day."
        )
    return demand_ahead(model, network, model.spec, now, settings.what_if, notices)


def _on_local_clock(table: pd.DataFrame, timezone: str) -> pd.DataFrame:
    times = table.select_dtypes("datetimetz")
    return table.assign(**{name: times[name].dt.tz_convert(timezone) for name in times}).tz_convert(timezone)


def _require_weather(network: Inputs) -> None:
    if network.weather is None:
        raise InputError(f"{network.name}: a forecast needs the temperature. Read it with weather=FILE.")


def _day(network: Inputs, asked: date | None) -> date:
    _require_weather(network)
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
