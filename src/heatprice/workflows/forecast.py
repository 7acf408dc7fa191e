"""The demand ahead as of any moment, and why it is what it is."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

import pandas as pd

from heatprice.config.settings import PublishSettings, TrainingSettings
from heatprice.core.clock import DAY, HOUR, local_day, local_time
from heatprice.core.errors import InputError, suggest
from heatprice.core.forecast import MEDIAN
from heatprice.core.notices import Notices
from heatprice.forecast.dayahead import member_weights
from heatprice.forecast.explanation import explain
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.moment import forecast_from, windows_from
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.network import network_timezone, read_network
from heatprice.inputs.series import Inputs
from heatprice.inputs.weather.past_forecasts import with_past_forecasts
from heatprice.workflows.champion import as_trained
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.demand import serving_model
from heatprice.workflows.publish.fallbacks import Fallbacks
from heatprice.workflows.training import best_on_validation, train_each, train_for
from heatprice.workspace.models import RegisteredModel

_LATE_METER = 3 * HOUR
_LONGEST_SILENCE = pd.Timedelta(days=31)  # of both the meter and the weather


@dataclass(frozen=True, eq=False)
class DemandAhead:
    model: str
    timezone: str
    hours: pd.DataFrame  # issued, days_ahead and the quantiles
    explanation: pd.DataFrame  # of tomorrow


def forecast_now(
    settings: PublishSettings,
    training: TrainingSettings,
    at: datetime | None,
    what_if: Mapping[str, float],
    notices: Notices,
) -> DemandAhead:
    """With the workspace's champion, or else a model that is trained on the spot."""
    zone = network_timezone(settings)
    now = local_time(at, zone) if at else pd.Timestamp.now("UTC").floor("min")
    if champion := _champion(settings, zone, notices):
        settings = as_trained(settings, champion.forecaster.spec, notices)
    settings = settings.model_copy(update={"day": local_day(now, zone) + DAY})
    network, spec = read_network(settings, notices, need_weather=True, until=now), settings.issue
    now = moment_to_forecast(network, now, at is not None, notices)
    _check_shifts(what_if, champion.forecaster.spec if champion else spec)
    network = with_past_forecasts(network, settings, settings.workspace, now, notices)
    if champion and champion.forecaster.trained_until <= now:
        model = champion.forecaster
        notices.note(f"The champion forecasts: {model.name}, version {champion.version}.")
        return demand_ahead(model, network, spec, now, what_if, notices)
    issue = Issue.of(network, spec, [spec.last_issued_day(now, zone)])
    if champion:
        notices.warn("The champion has learnt from later data, so it is fitted again on what was known then.")
        model = train_for(issue, champion.forecaster.model, champion.forecaster.dataset, champion.card.seed)
    else:
        notices.note("There is no champion, so a model is trained now. `heatprice retrain` keeps one.")
        model = best_on_validation(train_each(issue, training, notices))
    return demand_ahead(model, network, spec, now, what_if, notices)


def demand_ahead(
    model: Forecaster,
    network: Inputs,
    spec: ForecastSpec,
    now: pd.Timestamp,
    what_if: Mapping[str, float],
    notices: Notices,
) -> DemandAhead:
    """From what was known by `now`. With `what_if`, `what_if_mw` is how far that moves the forecast."""
    _check_shifts(what_if, model.spec)
    zone = network.timezone
    tomorrow = local_day(now, zone) + DAY
    history = network.history(spec, min(local_day(model.trained_until, zone) + DAY, tomorrow), tomorrow, now)
    forecast = forecast_from(model, history, now, shifts=what_if)
    Issue([tomorrow], history, history.hours["demand_mw"]).checked(forecast, model)
    notices.note(*forecast.notes)
    hours = forecast.hours
    if what_if:
        shifts = " and ".join(f"{name} {shift:+g}" for name, shift in what_if.items())
        notices.note(f"This is a what-if, with {shifts} in every hour to come.")
        hours = hours.assign(what_if_mw=hours[MEDIAN] - forecast_from(model, history, now).median_mw)
    windows, weights = windows_from(model, history, now, what_if), member_weights(model, history, tomorrow)
    explanation = explain(model, windows, weights, hours.loc[hours["days_ahead"] == 1, MEDIAN])
    return DemandAhead(model.name, zone, hours, explanation)


def moment_to_forecast(network: Inputs, now: pd.Timestamp, asked: bool, notices: Notices) -> pd.Timestamp:
    """`now`, unless no time was asked for and the files end before it. Then it is the end of the demand."""
    last = network.readings.loc[: now - HOUR, "demand_mw"].last_valid_index()
    if last is None:
        raise InputError(
            f"at: {network.name} has no demand before {_clock(now, network)}. Choose a later time."
        )
    ends = [table.index.max() for table in (network.weather, network.weather_forecast) if table is not None]
    if max([last, *ends]) < now and not asked:
        notices.warn(
            f"The data ends before now, so this is the forecast as of {_clock(last + HOUR, network)}."
        )
        return last + HOUR
    if max([last, *ends]) + _LONGEST_SILENCE < now:
        raise InputError(f"at: {_clock(now, network)} is over a month after the data ends. Check the year.")
    if last + HOUR + _LATE_METER <= now:
        notices.warn(f"The latest reading is from {_clock(last, network)}.")
    return now


def _champion(settings: PublishSettings, timezone: str, notices: Notices) -> RegisteredModel | None:
    """Having none is no fault here, but having one that cannot be used is."""
    heard = Notices(quiet=True)
    model = serving_model(settings, timezone, Fallbacks(heard))
    notices.warn(*(line for line in heard.warnings if model or "has no champion" not in line))
    return model


def _check_shifts(what_if: Mapping[str, float], spec: ForecastSpec) -> None:
    known = (*spec.inputs, *spec.future)
    for name in what_if:
        if name not in known:
            raise InputError(
                f"what_if.{name}: is not an input that the model knows ahead. {suggest(name, known)}"
            )


def _clock(moment: pd.Timestamp, network: Inputs) -> str:
    return f"{moment.tz_convert(network.timezone):%Y-%m-%d %H:%M}"
