"""Forecasts for local days, as they would be issued on the day before."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

import numpy as np

from heatprice.core.clock import days_between, local_day
from heatprice.core.errors import InputError
from heatprice.core.forecast import Forecast
from heatprice.forecast.calibration.record import Record
from heatprice.forecast.features.signature import Signature
from heatprice.forecast.features.timeline import lay_out
from heatprice.forecast.features.windows import Windows, cut_windows, forecast_weather, with_forecast_weather
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History, require_dataset
from heatprice.forecast.models.member import Member
from heatprice.forecast.spec import ForecastSpec


def forecast_days(forecaster: Forecaster, history: History, days: Iterable[date]) -> Forecast:
    """The forecast for these local days, each from what the history held at its issue time.

    Every day since the training is forecast again, since weights and bands follow the errors so far. A
    day's forecast is therefore the same whether it is asked for alone or among others.
    """
    wanted = _checked(forecaster, history, days)
    first_new = local_day(forecaster.trained_until, history.timezone)
    every = sorted({*wanted, *days_between(first_new, wanted[-1])})
    windows, actual_mw = issue_windows(
        history, every, forecaster.spec, forecaster.zscore, forecaster.signature
    )
    actual_mw[np.array(every) < first_new] = np.nan  # trained on: their errors would flatter the bands
    record = forecaster.record.joined(make_record(forecaster.members, windows, actual_mw, every))
    # Training may have ended in the middle of the last validation day.
    rows = np.searchsorted(record.day, [day.toordinal() for day in every])
    completed = record.actual_mw.copy()
    completed[rows] = np.where(np.isnan(completed[rows]), actual_mw, completed[rows])
    record = replace(record, actual_mw=completed)
    hours = record.on_real_hours(forecaster.conclude(record), wanted, forecaster.spec, history.timezone)
    return Forecast(hours, _input_notes(forecaster.spec, history, wanted))


def issue_windows(
    history: History, days: list[date], spec: ForecastSpec, zscore: ZScore, signature: Signature
) -> tuple[Windows, np.ndarray]:
    """The windows at the issue times of these days, which are in order, and the days' actuals."""
    timeline = lay_out(history, days)
    windows = cut_windows(timeline, timeline.issue_slots(days), spec, zscore, signature)
    actual_mw = timeline.actual_mw[timeline.midnights(days)[:, None] + np.arange(spec.horizon_hours)]
    return with_forecast_weather(windows, history, days), actual_mw


def forecast_members(members: list[Member], windows: Windows) -> np.ndarray:
    """Each member's forecast in MW, [origins, members, hours]."""
    forecasts = [member.predict(windows) for member in members]
    return np.maximum(np.stack(forecasts, axis=1), 0)


def make_record(members: list[Member], windows: Windows, actual_mw: np.ndarray, days: list[date]) -> Record:
    """The record of these days."""
    stale = 1 - windows.measured[:, -24:].mean(axis=1, keepdims=True)
    return Record(
        day=np.array([day.toordinal() for day in days]),
        members_mw=forecast_members(members, windows),
        actual_mw=actual_mw,
        blindness=stale + ~windows.weather_known[:, windows.spec.horizon],
    )


def _input_notes(spec: ForecastSpec, history: History, wanted: list[date]) -> list[str]:
    timeline, names = lay_out(history, wanted), list(spec.inputs)
    origins = timeline.issue_slots(wanted)[:, None]
    forecast = forecast_weather(history, wanted, names)
    notes = [] if forecast else ["Measured weather stands in for a weather forecast."]
    for name in names:
        measured = np.isfinite(timeline.weather[name][origins + np.arange(spec.ahead_hours)])[:, spec.horizon]
        lacking = np.isnan(forecast[name][:, spec.horizon]) if forecast else np.ones_like(measured)
        if forecast and (hours := (lacking & measured).sum()):
            notes.append(
                f"The weather forecast has no {name} by the issue time for {hours} of {measured.size} hours: "
                "measured weather stands in there."
            )
        if hours := (lacking & ~measured).sum():
            notes.append(f"There is no {name} for {hours} of {measured.size} hours: earlier values stand in.")
    if stale := np.isnan(timeline.demand_mw[origins - 1 - np.arange(24)]).all(axis=1).sum():
        notes.append(
            f"{stale} of {len(wanted)} forecasts had no demand from the 24 hours before their issue: "
            "they rest on the weather, and their bands are wider."
        )
    return notes


def _checked(forecaster: Forecaster, history: History, days: Iterable[date]) -> list[date]:
    if history.timezone != forecaster.timezone:
        raise InputError(
            f"data.timezone: the model was trained in {forecaster.timezone}, not {history.timezone}. "
            "Use that zone, or train again."
        )
    if (own := forecaster.spec.issue_time) != history.spec.issue_time:
        raise InputError(f"The model was trained to forecast at {own:%H:%M}. Use that time, or train again.")
    require_dataset(history, forecaster.dataset)
    if not (wanted := sorted(set(days))):
        raise InputError("There are no days to forecast. Check split.test_start and split.test_end.")
    return wanted
