"""What is known at an origin: demand before it, and weather and calendar on both sides of it."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from heatprice.core.clock import HOUR, wall_clock
from heatprice.forecast.features.signature import Signature, expected_mw
from heatprice.forecast.features.timeline import Timeline, fill_weather, latest_at_that_hour, slots_of
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import History
from heatprice.forecast.spec import ForecastSpec


def known_hours(spec: ForecastSpec) -> int:
    """From the start of the day before the issue."""
    return 24 + spec.issue_hour


def past_hours(spec: ForecastSpec) -> int:
    """Each known hour has its lag of a week."""
    return known_hours(spec) + 7 * 24


@dataclass(frozen=True)
class Windows:
    """One row an origin. Demand ends at the origin, so a model cannot read past it."""

    spec: ForecastSpec
    zscore: ZScore
    demand_mw: np.ndarray  # [origins, past], gaps filled
    measured: np.ndarray  # [origins, past], False where it was filled
    latest_mw: np.ndarray  # [origins, 24], the latest known demand at each of the last 24 hours of day
    weather: dict[str, np.ndarray]  # [origins, past + ahead], gaps filled
    weather_known: np.ndarray  # [origins, ahead], False where the temperature was filled
    day_kind: np.ndarray  # [origins, past + ahead]
    hour: np.ndarray  # [origins], of the origin
    day_number: np.ndarray  # [origins], of the origin, since 1970-01-01
    coefficients: np.ndarray  # [origins, terms], of the signature as it stood then

    @property
    def past(self) -> int:
        """The place of the origin in a row."""
        return self.demand_mw.shape[1]

    @cached_property
    def hours(self) -> np.ndarray:
        """The hour of day, [origins, past + ahead]."""
        return (self.hour[:, None] + np.arange(-self.past, self.spec.ahead_hours)) % 24

    @cached_property
    def expected_mw(self) -> np.ndarray:
        """The signature's demand, [origins, past + ahead]."""
        return expected_mw(self.coefficients, self.weather, self.hours, self.day_kind)


def cut_windows(
    timeline: Timeline, origins: np.ndarray, spec: ForecastSpec, zscore: ZScore, signature: Signature
) -> Windows:
    """The windows around some slots of a timeline, with the measured weather."""

    def rows(series: np.ndarray, before: int, after: int) -> np.ndarray:
        return sliding_window_view(series, before + after)[origins - before]

    past, ahead = past_hours(spec), spec.ahead_hours
    weather = filled_weather(timeline, spec, zscore)
    demand_mw = signature.fill_demand(timeline, weather)
    latest_mw = latest_at_that_hour(timeline.demand_mw)
    return Windows(
        spec=spec,
        zscore=zscore,
        demand_mw=rows(demand_mw, past, 0),
        measured=rows(np.isfinite(timeline.demand_mw), past, 0),
        latest_mw=rows(np.where(np.isnan(latest_mw), demand_mw, latest_mw), 24, 0),
        weather={name: rows(series, past, ahead) for name, series in weather.items()},
        weather_known=rows(np.isfinite(timeline.weather["temperature"]), 0, ahead),
        day_kind=rows(timeline.day_kind, past, ahead),
        hour=origins % 24,
        day_number=(timeline.first_day - date(1970, 1, 1)).days + origins // 24,
        coefficients=signature.updated(timeline, weather, origins),
    )


def filled_weather(timeline: Timeline, spec: ForecastSpec, zscore: ZScore) -> dict[str, np.ndarray]:
    """The spec's inputs without gaps."""
    return {name: fill_weather(timeline.weather[name], zscore.mean[name]) for name in spec.inputs}


def with_forecast_weather(windows: Windows, history: History, days: list[date]) -> Windows:
    """The windows of these days' issue times, with the weather forecast wherever it has a value."""
    weather, known = dict(windows.weather), windows.weather_known
    for name, coming in forecast_weather(history, days, list(weather)).items():
        ahead = np.where(np.isnan(coming), weather[name][:, windows.past :], coming)
        weather[name] = np.hstack([weather[name][:, : windows.past], ahead])
        if name == "temperature":
            known = known | np.isfinite(coming)
    return replace(windows, weather=weather, weather_known=known)


def forecast_weather(history: History, days: list[date], names: list[str]) -> dict[str, np.ndarray]:
    """For each series, [days, ahead] values: the latest issued by the day's issue time, or NaN."""
    forecast = history.weather_forecast
    if forecast is None:
        return {}
    first_day, zone, ahead = days[0], history.timezone, history.spec.ahead_hours
    starts = np.array([24 * (day - first_day).days - 24 + history.spec.issue_hour for day in days])
    issued = history.issue_times(days).as_unit("s")
    wanted = pd.DataFrame(
        {"slot": np.add.outer(starts, np.arange(ahead)).ravel(), "issued": issued.repeat(ahead)}
    )
    offered = forecast.reindex(columns=names).astype(float).reset_index(drop=True)
    offered["slot"] = slots_of(forecast.index, first_day, zone)
    times = forecast["issued"] if "issued" in forecast else issued[:1].repeat(len(forecast))
    offered["issued"] = pd.DatetimeIndex(times).tz_convert("UTC").ceil("s").as_unit("s")
    before_skip = offered[slots_of(forecast.index + HOUR, first_day, zone) > offered["slot"] + 1]
    offered = pd.concat([offered, before_skip.assign(slot=before_skip["slot"] + 1)])  # as on a timeline
    offered = offered.sort_values("issued", kind="stable")

    def latest(name: str) -> np.ndarray:
        rows = offered[["slot", "issued", name]].dropna()
        values = pd.merge_asof(wanted, rows, on="issued", by="slot")[name]
        return values.to_numpy().reshape(len(days), ahead)

    return {name: latest(name) for name in names}


def forecast_weather_at(history: History, hours: pd.DatetimeIndex, name: str) -> pd.Series:
    """A series as it was forecast for these hours at the issue times of their days, or NaN."""
    if history.weather_forecast is None:
        return pd.Series(np.nan, hours)
    clock = wall_clock(hours, history.timezone)
    day_of_hour, days = pd.factorize(clock.date)
    by_day = forecast_weather(history, list(days), [name])[name][:, history.spec.horizon]
    return pd.Series(by_day[day_of_hour, clock.hour], hours)
