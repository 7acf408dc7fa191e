"""What was known of the coming weather at each issue time."""

from dataclasses import replace
from datetime import date

import numpy as np

from heatprice.core.clock import days_between
from heatprice.forecast.features.timeline import LEAD_IN_DAYS, Timeline, rows_around
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.history import History
from heatprice.forecast.spec import WEATHER, ForecastSpec
from heatprice.forecast.weather.correction import corrected
from heatprice.forecast.weather.normal import faded, normal
from heatprice.forecast.weather.runs import forecast_weather

Rows = dict[str, np.ndarray]  # a series' values for the hours ahead, [days, ahead], NaN where there is none


def corrected_runs(history: History, timeline: Timeline, days: list[date]) -> Rows:
    """The latest run at each day's issue time, corrected by the errors of all those before it."""
    spec = history.spec
    names = [*spec.inputs, *spec.future]
    if spec.features_version == 1 or history.weather_forecast is None:
        return forecast_weather(history, days, names)
    every = days_between(min(timeline.day_of(24 * LEAD_IN_DAYS), days[0]), days[-1])
    runs, origins = forecast_weather(history, every, names), timeline.issue_slots(every)
    runs |= {name: corrected(name, runs[name], timeline, origins) for name in spec.inputs}
    return {name: values[[(day - every[0]).days for day in days]] for name, values in runs.items()}


def known_errors(history: History, timeline: Timeline, until: date) -> Rows:
    """How far the corrected runs lay above the measured weather, with a row for each day of the timeline."""
    days = days_between(timeline.day_of(24 * LEAD_IN_DAYS), until)
    runs, origins, errors = corrected_runs(history, timeline, days), timeline.issue_slots(days), {}
    for name in history.spec.inputs:
        errors[name] = np.full((len(timeline.day_kind) // 24, history.spec.ahead_hours), np.nan)
        if runs:
            measured = rows_around(timeline.weather[name], origins, 0, history.spec.ahead_hours)
            errors[name][origins // 24] = runs[name] - measured
    return errors


def with_coming_weather(windows: Windows, runs: Rows, timeline: Timeline, origins: np.ndarray) -> Windows:
    """The windows with the runs wherever they have a value, and the season's normal past their end."""
    spec, past = windows.spec, windows.past

    def overlaid(series: np.ndarray, coming: np.ndarray) -> np.ndarray:
        return np.hstack([series[:, :past], np.where(np.isnan(coming), series[:, past:], coming)])

    weather, future, known = dict(windows.weather), dict(windows.future), windows.weather_known
    forecast = np.zeros_like(known)
    if runs:
        weather = {name: overlaid(series, runs[name]) for name, series in weather.items()}
        future = {name: overlaid(future[name], windows.zscore.apply(name, runs[name])) for name in future}
        forecast = np.isfinite(runs["temperature"])
    has_run, end = reach(forecast, known, spec)
    known = known | forecast
    if (end < spec.ahead_hours).any():
        known &= np.arange(spec.ahead_hours) < end[:, None]
        for name, series in weather.items():
            usual = normal(name, timeline, origins, spec.ahead_hours)
            ahead = faded(series[:, past:], usual, end, WEATHER[name].memory_hours)
            weather[name] = overlaid(series, ahead if name == "temperature" else np.maximum(ahead, 0))
    return replace(windows, weather=weather, future=future, weather_known=known, has_run=has_run)


def reach(forecast: np.ndarray, measured: np.ndarray, spec: ForecastSpec) -> tuple[np.ndarray, np.ndarray]:
    """Which origins have a run, and for how many hours the weather is known, from flags of [origins, ahead].

    A run that ends before the next day begins is no forecast of it, so measured weather stands in.
    """
    next_day = slice(24 - spec.issue_hour, 48 - spec.issue_hour)
    has_run = forecast[:, next_day].sum(axis=1) > 0
    end = np.where(has_run, _end(forecast), _end(forecast | measured))
    return has_run, np.where(has_run & (spec.features_version > 1), end, np.maximum(end, next_day.stop))


def _end(flags: np.ndarray) -> np.ndarray:
    """The place after each row's last flag."""
    return (flags * np.arange(1, flags.shape[1] + 1)).max(axis=1)
