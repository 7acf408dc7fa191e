"""Training and forecasting."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import pandas as pd

from heatprice.api.arguments import File, notices_for, settings_with
from heatprice.api.results import ResultTable
from heatprice.config.settings import NetworkSettings, Settings, TrainingSettings
from heatprice.core.clock import local_time
from heatprice.core.errors import InputError
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.models.member import Member
from heatprice.forecast.models.registry import chosen_model
from heatprice.inputs.series import Inputs
from heatprice.report.notebook import demand_figure, explanation_figure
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

    Args:
        network: From `read`.
        model: A name such as `"ridge"`, a model's keys as a dict, a `Member`, or a scikit-learn regressor.
        dataset: `"A"` temperature, `"B"` with sun, `"C"` with wind, `"D"` all, or the `"best"` of them.
        day: The first local day that the model may forecast.
        seed: The same seed and data give the same model.
        issue: The `issue.*` keys, as in `{"time": "07:45", "days": 7}`.

    Returns:
        The model, for `predict`, `predict_ahead` and `explain`.
    """
    settings = training_settings(network, model, dataset=dataset, day=day, seed=seed, issue=issue)
    known = Issue.of(network, settings.issue, [_day(network, settings.day)])
    return best_on_validation(train_each(known, settings.part(TrainingSettings), notices_for(network)))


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

    require_weather(network)
    settings = training_settings(
        network, model, dataset=dataset, day=day, seed=seed, issue=issue, workspace=workspace
    )
    source, training = settings.part(NetworkSettings), settings.part(TrainingSettings)
    return challenge(network, source, training, registry_of(settings), notices_for(network)).promote


def predict(model: Forecaster, network: Inputs, day: date | str | None = None) -> ResultTable:
    """Forecast a local day, by default the next, from what was known at its issue time.

    Gives `issued`, `forecast_mw`, `p10_mw`, `p90_mw` and any other quantiles.
    """
    wanted = _day(network, settings_with(day=day).day)
    if model.spec.issued(wanted, network.timezone) < model.trained_until:
        raise InputError(
            f'day: the model has learnt from after the issue time of {wanted}. Fit it with day="{wanted}".'
        )
    issue = Issue.of(network, model.spec, [wanted], model.trained_until)
    forecast = issue.forecast(model)
    notices_for(network).note(*forecast.notes)
    table = ResultTable._of(forecast.hours, network.timezone, demand_figure)
    table._ahead = issue.forecast_ahead(model)
    return table


def predict_ahead(
    model: Forecaster,
    network: Inputs,
    at: datetime | str | None = None,
    *,
    what_if: Mapping[str, float] | None = None,
) -> ResultTable:
    """Forecast every hour from the latest reading to the end of the model's horizon, as in forecast.csv.

    Args:
        model: From `fit`. For the week ahead, fit it with `issue={"days": 7}`.
        network: From `read`.
        at: On the network's clock; nothing later is used. By default now, or the end of the data.
        what_if: Added to the inputs from then on, as in `{"temperature": -5}`.
    """
    return ResultTable._of(_ahead(model, network, at, what_if).hours, network.timezone, demand_figure)


def explain(model: Forecaster, network: Inputs, at: datetime | str | None = None) -> ResultTable:
    """Split the change from the last known day to the day after `at` by its causes, as in explanation.csv."""
    return ResultTable._of(_ahead(model, network, at, None).explanation, network.timezone, explanation_figure)


def training_settings(network: Inputs, model: ModelChoice, **changes: Any) -> Settings:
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

    require_weather(network)
    settings, notices = settings_with(at=at, what_if=what_if), notices_for(network)
    now = local_time(settings.at, network.timezone) if settings.at else pd.Timestamp.now("UTC").floor("min")
    if (now := moment_to_forecast(network, now, at is not None, notices)) < model.trained_until:
        until = model.trained_until.tz_convert(network.timezone)
        raise InputError(
            f"at: the model has learnt up to {until:%Y-%m-%d %H:%M}. Fit it with an earlier day."
        )
    return demand_ahead(model, network, model.spec, now, settings.what_if, notices)


def require_weather(network: Inputs) -> None:
    if network.weather is None:
        raise InputError(f"{network.name}: a forecast needs the temperature. Read it with weather=FILE.")


def _day(network: Inputs, asked: date | None) -> date:
    require_weather(network)
    day = days_to_price(network, asked)[0]
    if not asked and day < next_day(network):
        notices_for(network).warn(
            f"The weather does not reach to the end of {next_day(network)}, so the day is {day}."
        )
    return day
