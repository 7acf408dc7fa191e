"""Training and forecasting."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import pandas as pd

from heatprice.api.arguments import File, settings_with
from heatprice.config.settings import NetworkSettings, Settings, TrainingSettings
from heatprice.core.clock import local_time
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.models.member import Member
from heatprice.forecast.models.registry import chosen_model
from heatprice.inputs.series import Inputs
from heatprice.workflows.issue import Issue
from heatprice.workflows.run.days import days_to_price, next_day
from heatprice.workflows.training import best_on_validation, train_each

if TYPE_CHECKING:
    from heatprice.workflows.forecast import DemandAhead


class Estimator(Protocol):
    fit: Any
    predict: Any


ModelChoice: TypeAlias = str | Mapping[str, Any] | Member | Estimator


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
    wanted = _day(network, settings_with(day=day).day)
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


def _training(network: Inputs, model: ModelChoice, **changes: Any) -> Settings:
    own = [] if network.own is None else list(network.own)
    inputs = {
        "future": network.known_ahead,
        "past": [name for name in own if name not in network.known_ahead],
    }
    if isinstance(model, str):
        return settings_with(f"model={model}", inputs=inputs, **changes)
    return settings_with(inputs=inputs, **changes).model_copy(update={"model": chosen_model(model)})


def _ahead(
    model: Forecaster, network: Inputs, at: datetime | str | None, what_if: Mapping[str, float] | None
) -> "DemandAhead":
    from heatprice.workflows.forecast import demand_ahead, moment_to_forecast

    _require_weather(network)
    settings, notices = settings_with(at=at, what_if=what_if), Notices()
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
