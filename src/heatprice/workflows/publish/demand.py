"""A day's demand forecast: from the champion, or else a model fitted on the spot, or else the latest day."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.clock import HOUR, day_hours, issue_time, wall_clock
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.forecast.dayahead import forecast_days, input_notes
from heatprice.forecast.features.windows import forecast_weather
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import DATASETS, History
from heatprice.forecast.settings import ModelSettings, RidgeSettings
from heatprice.workflows.champion import best_at_hand, refuse_synthetic_town
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks
from heatprice.workflows.publish.stand_ins import naive_mw
from heatprice.workflows.training import supervectors_until, train_dataset
from heatprice.workspace.models import RegisteredModel

_TOLERATED_HOURS = 2  # of delay in the meter, and of holes in the day's weather
_MOST_TIMES_THE_PEAK = 10
_NAIVE_BAND = 0.2  # of the demand, on either side; assumed


@dataclass(frozen=True, eq=False)
class DayDemand:
    hours: pd.DataFrame  # forecast_mw, p10_mw, p90_mw
    model: str
    version: int | None = None
    trained_until: pd.Timestamp | None = None
    notes: list[str] = field(default_factory=list)


def forecast_demand(settings: Settings, history: History, day: date, fallbacks: Fallbacks) -> DayDemand:
    zone = history.timezone
    model = _fit_for_this_network(best_at_hand(settings, fallbacks), settings, zone, fallbacks)
    _check_meter(history, day, fallbacks)
    _check_weather(history, day, model.forecaster.dataset if model else "A", fallbacks)
    if model:
        try:
            return _from_registered(model, settings, history, day, fallbacks)
        except Exception as error:  # whatever ails the model, there must be a price
            fallbacks.add(f"Version {model.version} could not forecast the day.", error)
    try:
        demand = _from(fit_as_of(day, RidgeSettings(), "A", settings, history), history, day)
        fallbacks.add("A ridge regression, fitted on the spot, stands in.")
        return demand
    except HeatpriceError as error:
        latest_mw = naive_mw(history.hours["demand_mw"], day, zone)
        fallbacks.add("No model could be fitted, so the latest demand at each hour stands in.", error)
    band = {"p10_mw": latest_mw * (1 - _NAIVE_BAND), "p90_mw": latest_mw * (1 + _NAIVE_BAND)}
    return DayDemand(pd.DataFrame({"forecast_mw": latest_mw, **band}), "latest demand")


def fit_as_of(
    day: date, model: ModelSettings, dataset: str, settings: Settings, history: History
) -> Forecaster:
    settings = settings.model_copy(update={"model": model})
    supervectors = supervectors_until(history, settings, issue_time(day, history.timezone))
    return train_dataset(history, supervectors, settings, dataset)


def refit_as_of(day: date, model: RegisteredModel, settings: Settings, history: History) -> Forecaster:
    """A registered model as it would have been, had it been trained at a day's issue time."""
    seeded = settings.model_copy(update={"seed": model.card.seed})
    return fit_as_of(day, model.forecaster.settings, model.forecaster.dataset, seeded, history)


def checked_forecast(forecaster: Forecaster, history: History, days: list[date]) -> pd.DataFrame:
    hours = forecast_days(forecaster, history, days)[["forecast_mw", "p10_mw", "p90_mw"]]
    if not np.isfinite(hours).all(axis=None):
        raise HeatpriceError("Its forecast is not a number in every hour.")
    if hours["forecast_mw"].max() > _MOST_TIMES_THE_PEAK * history.hours["demand_mw"].max():
        raise HeatpriceError(f"Its forecast is over {_MOST_TIMES_THE_PEAK} times the highest demand so far.")
    return hours


def expected_weather(history: History, day: date, name: str) -> pd.Series:
    """The day's forecast, or else measured, values of a weather series. Empty where there is neither."""
    hours = day_hours(day, history.timezone)
    values = history.hours.reindex(index=hours, columns=[name])[name]
    if forecast := forecast_weather(history, [day], [name]):
        by_hour = forecast[name][0, -24:][wall_clock(hours, history.timezone).hour]
        return pd.Series(by_hour, hours).fillna(values)
    return values


def _fit_for_this_network(
    model: RegisteredModel | None, settings: Settings, timezone: str, fallbacks: Fallbacks
) -> RegisteredModel | None:
    if model is None:
        return None
    refuse_synthetic_town(settings, model.card.synthetic)
    if model.card.synthetic and settings.data.demand:
        fallbacks.add("The champion was trained on the synthetic town.", "Run `heatprice retrain`.")
        return None
    if model.forecaster.timezone != timezone:
        raise InputError(
            f"data.timezone: the champion was trained in {model.forecaster.timezone}, not {timezone}. "
            "Use that zone, or run `heatprice retrain`."
        )
    if settings.data.demand and model.card.country != settings.data.country:
        fallbacks.notices.warn(
            f"data.country: the champion learnt the public holidays of {model.card.country or 'no country'}."
        )
    return model


def _from_registered(
    model: RegisteredModel, settings: Settings, history: History, day: date, fallbacks: Fallbacks
) -> DayDemand:
    if model.forecaster.trained_until <= issue_time(day, history.timezone):
        return _from(model.forecaster, history, day, model.version)
    note = (
        f"Version {model.version} has learnt from after the issue time of {day}, so it is fitted again, "
        "with the same settings, on what was known then."
    )
    fallbacks.notices.warn(note)
    demand = _from(refit_as_of(day, model, settings, history), history, day, model.version)
    return DayDemand(
        demand.hours, f"{demand.model}, refitted", model.version, demand.trained_until, [note, *demand.notes]
    )


def _from(forecaster: Forecaster, history: History, day: date, version: int | None = None) -> DayDemand:
    name = f"{forecaster.name} on dataset {forecaster.dataset}" + (f", version {version}" if version else "")
    hours, notes = checked_forecast(forecaster, history, [day]), input_notes(forecaster, history, [day])
    return DayDemand(hours, name, version, forecaster.trained_until, notes)


def _check_meter(history: History, day: date, fallbacks: Fallbacks) -> None:
    last = history.actual_mw.last_valid_index()
    if last is None:
        raise CannotPrice(
            f"data.demand: has no sound reading before the issue time of {day}. Check the file."
        )
    if (silent_hours := (issue_time(day, history.timezone) - last) // HOUR - 1) > _TOLERATED_HOURS:
        fallbacks.add(f"The meter gave no sound reading in the {silent_hours} hours before the issue time.")


def _check_weather(history: History, day: date, dataset: str, fallbacks: Fallbacks) -> None:
    holes = {name: int(expected_weather(history, day, name).isna().sum()) for name in DATASETS[dataset]}
    if lacking := [name for name, count in holes.items() if count > _TOLERATED_HOURS]:
        fallbacks.add(
            f"The weather lacks {' and '.join(lacking)} for {max(holes.values())} of the day's hours."
        )
