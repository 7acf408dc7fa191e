"""Forecasts for local days, as they would be issued on the day before."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date

import numpy as np

from heatprice.core.clock import days_between, local_day
from heatprice.core.errors import InputError
from heatprice.core.forecast import Forecast
from heatprice.forecast.calibration.record import Record
from heatprice.forecast.features.signature import Signature
from heatprice.forecast.features.timeline import lay_out, rows_around
from heatprice.forecast.features.windows import Windows, cut_windows
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History, require_dataset, require_own_inputs
from heatprice.forecast.models.member import Member, each_available
from heatprice.forecast.notes import input_notes
from heatprice.forecast.spec import ForecastSpec
from heatprice.forecast.weather.coming import corrected_runs, with_coming_weather

_DOUBT_OF_A_RUN = 0.2

Revision = Callable[[Windows], Windows]


def unrevised(windows: Windows) -> Windows:
    return windows


def forecast_days(forecaster: Forecaster, history: History, days: Iterable[date]) -> Forecast:
    """The forecast for these local days, each from what the history held at its issue time.

    Every day since the training is forecast again, since weights and bands follow the errors so far. A
    day's forecast is therefore the same whether it is asked for alone or among others.
    """
    wanted = checked_days(forecaster, history, days)
    forecaster, record, _ = track_record(forecaster, history, wanted)
    columns = forecaster.conclude(record, history.spec.quantiles)
    hours = record.on_real_hours(columns, wanted, forecaster.spec, history.timezone)
    return Forecast(hours, input_notes(forecaster, history, wanted))


def track_record(
    forecaster: Forecaster, history: History, wanted: list[date], revise: Revision = unrevised
) -> tuple[Forecaster, Record, Windows]:
    """The model without members that cannot be loaded, its record through these days, and the windows of
    `replayed_days`."""
    every = replayed_days(forecaster, wanted)
    windows, actual_mw = issue_windows(
        history, every, forecaster.spec, forecaster.zscore, forecaster.signature
    )
    windows = revise(windows)
    # Days that were trained on would flatter the bands.
    actual_mw[np.array(every) < local_day(forecaster.trained_until, history.timezone)] = np.nan
    forecasts, left_out = each_available(forecaster.members, lambda member: member.predict(windows))
    forecaster = replace(forecaster.with_members(forecasts), left_out=forecaster.left_out | left_out)
    record = make_record(list(forecasts.values()), windows, actual_mw, every)
    return forecaster, forecaster.record.joined(record), windows


def replayed_days(forecaster: Forecaster, wanted: list[date]) -> list[date]:
    """These days, and all between the training and the last of them."""
    first_new = local_day(forecaster.trained_until, forecaster.timezone)
    return sorted({*wanted, *days_between(first_new, wanted[-1])})


def member_weights(forecaster: Forecaster, history: History, day: date) -> dict[str, float]:
    """Each member's weight in a day's forecast."""
    forecaster, record, _ = track_record(forecaster, history, [day])
    weights = forecaster.weights(record)[record.days.index(day)]
    return {member.name: float(weight) for member, weight in zip(forecaster.members, weights, strict=True)}


def issue_windows(
    history: History, days: list[date], spec: ForecastSpec, zscore: ZScore, signature: Signature
) -> tuple[Windows, np.ndarray]:
    """The windows at the issue times of these days, which are in order, and their horizons' actuals."""
    history = replace(history, spec=spec)
    timeline = lay_out(history, days)
    origins = timeline.issue_slots(days)
    windows = cut_windows(timeline, origins, spec, zscore, signature)
    actual_mw = rows_around(timeline.actual_mw, timeline.midnights(days), 0, spec.horizon_hours)
    return with_coming_weather(windows, corrected_runs(history, timeline, days), timeline, origins), actual_mw


def forecast_members(members: list[Member], windows: Windows) -> np.ndarray:
    """Each member's forecast in MW, [origins, members, hours]."""
    forecasts = [member.predict(windows) for member in members]
    return np.maximum(np.stack(forecasts, axis=1), 0)


def make_record(
    forecasts_mw: list[np.ndarray], windows: Windows, actual_mw: np.ndarray, days: list[date]
) -> Record:
    """The record of these days, from each member's forecast."""
    # So that a band from days with measured weather widens when forecasts take its place.
    doubt = _DOUBT_OF_A_RUN * windows.has_run[:, None] * (windows.spec.features_version > 1)
    return Record(
        day=np.array([day.toordinal() for day in days]),
        members_mw=np.maximum(np.stack(forecasts_mw, axis=1), 0),
        actual_mw=actual_mw,
        blindness=windows.staleness + ~windows.weather_known[:, windows.spec.horizon] + doubt,
    )


def checked_days(forecaster: Forecaster, history: History, days: Iterable[date]) -> list[date]:
    """The days in order, if the model can forecast them from this history."""
    if history.timezone != forecaster.timezone:
        raise InputError(
            f"data.timezone: the model was trained in {forecaster.timezone}, not {history.timezone}. "
            "Use that zone, or train again."
        )
    if (own := forecaster.spec.issue_time) != history.spec.issue_time:
        raise InputError(f"The model was trained to forecast at {own:%H:%M}. Use that time, or train again.")
    require_dataset(history, forecaster.dataset)
    require_own_inputs(history, forecaster.spec)
    if not (wanted := sorted(set(days))):
        raise InputError("There are no days to forecast. Check split.test_start and split.test_end.")
    return wanted
