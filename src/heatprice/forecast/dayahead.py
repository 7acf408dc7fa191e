"""Forecasts for local days, as they would be issued on the day before."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

import numpy as np

from heatprice.core.clock import days_between, local_day
from heatprice.core.errors import InputError
from heatprice.core.forecast import Forecast
from heatprice.forecast.features.timeline import lay_out
from heatprice.forecast.features.windows import forecast_weather
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History, require_dataset
from heatprice.forecast.issuing import issue_windows, make_record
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
