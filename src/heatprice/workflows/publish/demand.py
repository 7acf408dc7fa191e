"""A day's demand forecast: from the champion, or else a model fitted on the spot, or else the latest day."""

from dataclasses import dataclass, replace

import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.core.clock import HOUR, day_hours
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.forecast import HIGH, LOW, MEDIAN, Forecast
from heatprice.forecast.features.windows import forecast_weather_at
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.models.ridge import Ridge
from heatprice.forecast.spec import DATASETS
from heatprice.workflows.champion import best_at_hand, refuse_synthetic_town, registry_of
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.checks.demand import check_demand
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks, naive_mw
from heatprice.workflows.training import train_for
from heatprice.workspace.models import RegisteredModel

_TOLERATED_HOURS = 2  # of delay in the meter, and of holes in the day's weather
_NAIVE_BAND = 0.2  # of the demand, on either side; assumed


@dataclass(frozen=True, eq=False)
class DayDemand:
    forecast: Forecast
    model: str
    version: int | None = None
    trained_until: pd.Timestamp | None = None
    forecaster: Forecaster | None = None
    ahead: Forecast | None = None  # of every day, where `issue.days` is above 1

    @property
    def later_notes(self) -> list[str]:
        return (
            [note for note in self.ahead.notes if "past the end of the weather" in note] if self.ahead else []
        )


def forecast_demand(
    model: RegisteredModel | None, issue: Issue, seed: int, fallbacks: Fallbacks
) -> DayDemand:
    demand = _first_day(model, issue, seed, fallbacks)
    try:
        return replace(demand, ahead=issue.forecast_ahead(demand.forecaster)) if demand.forecaster else demand
    except Exception as error:  # the later days must not cost the first its price
        fallbacks.notices.warn(f"The later days have no forecast, and so no preview. {error}")
        return demand


def _first_day(model: RegisteredModel | None, issue: Issue, seed: int, fallbacks: Fallbacks) -> DayDemand:
    _check_meter(issue, fallbacks)
    _check_weather(issue, model.forecaster.spec.inputs if model else DATASETS["A"], fallbacks)
    if model:
        try:
            return _from_registered(model, issue, fallbacks)
        except Exception as error:  # whatever ails the model, there must be a price
            fallbacks.add(f"Version {model.version} could not forecast the day.", error)
    try:
        demand = _from(train_for(issue, Ridge(), "A", seed), issue)
        fallbacks.add("A ridge regression, fitted on the spot, stands in.")
        return demand
    except HeatpriceError as error:
        latest_mw = naive_mw(issue.known_mw, issue.days[0], issue.history.timezone, issue.first_issued)
        fallbacks.add("No model could be fitted, so the latest demand at each hour stands in.", error)
    band = {LOW: latest_mw * (1 - _NAIVE_BAND), HIGH: latest_mw * (1 + _NAIVE_BAND)}
    return DayDemand(
        Forecast(pd.DataFrame({"issued": issue.first_issued, MEDIAN: latest_mw, **band})), "latest demand"
    )


def expected_weather(issue: Issue, name: str) -> pd.Series:
    """The day's forecast, or else measured, values of a weather series. Empty where there is neither."""
    history, hours = issue.history, day_hours(issue.days[0], issue.history.timezone)
    measured = history.hours.reindex(index=hours, columns=[name])[name]
    return forecast_weather_at(history, hours, name).fillna(measured)


def serving_model(settings: PublishSettings, timezone: str, fallbacks: Fallbacks) -> RegisteredModel | None:
    """The best model at hand, if it is this network's."""
    if (model := best_at_hand(registry_of(settings), fallbacks, not settings.dry_run)) is None:
        return None
    refuse_synthetic_town(settings.workspace, not settings.data.demand, model.card.synthetic)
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
    if settings.data.demand and model.card.holidays and not settings.data.holidays:
        fallbacks.notices.warn("data.holidays: the champion learnt days off of your own, and none are given.")
    return model


def _from_registered(model: RegisteredModel, issue: Issue, fallbacks: Fallbacks) -> DayDemand:
    if (champion := model.forecaster).trained_until <= issue.first_issued:
        return _from(champion, issue, model.version)
    note = (
        f"Version {model.version} has learnt from after the issue time of {issue.days[0]}, so it is fitted "
        "again, with the same settings, on what was known then."
    )
    fallbacks.notices.warn(note)
    demand = _from(train_for(issue, champion.model, champion.dataset, model.card.seed), issue, model.version)
    forecast = replace(demand.forecast, notes=[note, *demand.forecast.notes])
    return replace(demand, forecast=forecast, model=f"{demand.model}, refitted")


def _from(forecaster: Forecaster, issue: Issue, version: int | None = None) -> DayDemand:
    name = f"{forecaster.name} on dataset {forecaster.dataset}" + (f", version {version}" if version else "")
    return DayDemand(issue.forecast(forecaster), name, version, forecaster.trained_until, forecaster)


def _check_meter(issue: Issue, fallbacks: Fallbacks) -> None:
    if (last := issue.history.actual_mw.last_valid_index()) is None:
        raise CannotPrice(
            f"data.demand: has no sound reading before the issue time of {issue.days[0]}. Check the file."
        )
    if (silent_hours := (issue.first_issued - last) // HOUR - 1) > _TOLERATED_HOURS:
        fallbacks.add(f"The meter gave no sound reading in the {silent_hours} hours before the issue time.")
    history = issue.history
    fallbacks.judge(check_demand(history.actual_mw[:last], history.hours["temperature"], history.timezone))


def _check_weather(issue: Issue, names: tuple[str, ...], fallbacks: Fallbacks) -> None:
    holes = {name: int(expected_weather(issue, name).isna().sum()) for name in names}
    if lacking := [name for name, count in holes.items() if count > _TOLERATED_HOURS]:
        fallbacks.add(
            f"The weather lacks {' and '.join(lacking)} for {max(holes.values())} of the day's hours."
        )
    for name in issue.history.spec.future:
        if (count := int(expected_weather(issue, name).isna().sum())) > _TOLERATED_HOURS:
            fallbacks.add(f"The input {name} lacks {count} of the day's hours.")
