"""What is known at an origin: demand before it, and weather and calendar on both sides of it."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from heatprice.core.clock import HOUR, ISSUE_HOUR, issue_time
from heatprice.forecast.features.signature import Signature, expected_mw
from heatprice.forecast.features.timeline import Timeline, fill_weather, latest_at_that_hour, slots_of
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import DATASETS, History

AHEAD = 48 - ISSUE_HOUR  # from the issue time to the end of the next day
KNOWN = 24 + ISSUE_HOUR  # from the start of the day before the issue
PAST = KNOWN + 7 * 24  # each known hour has its lag of a week


@dataclass(frozen=True)
class Windows:
    """One row an origin. Demand ends at the origin, so a model cannot read past it."""

    zscore: ZScore
    demand_mw: np.ndarray  # [origins, PAST], gaps filled
    measured: np.ndarray  # [origins, PAST], False where it was filled
    latest_mw: np.ndarray  # [origins, 24], the latest known demand at each of the last 24 hours of day
    weather: dict[str, np.ndarray]  # [origins, PAST + AHEAD], gaps filled
    weather_known: np.ndarray  # [origins, AHEAD], False where the temperature was filled
    day_kind: np.ndarray  # [origins, PAST + AHEAD]
    hour: np.ndarray  # [origins], of the origin
    day_number: np.ndarray  # [origins], of the origin, since 1970-01-01
    coefficients: np.ndarray  # [origins, terms], of the signature as it stood then

    @cached_property
    def hours(self) -> np.ndarray:
        """The hour of day, [origins, PAST + AHEAD]."""
        return (self.hour[:, None] + np.arange(-PAST, AHEAD)) % 24

    @cached_property
    def expected_mw(self) -> np.ndarray:
        """The signature's demand, [origins, PAST + AHEAD]."""
        return expected_mw(self.coefficients, self.weather, self.hours, self.day_kind)


def cut_windows(
    timeline: Timeline, origins: np.ndarray, dataset: str, zscore: ZScore, signature: Signature
) -> Windows:
    """The windows around some slots of a timeline, with the measured weather."""

    def rows(series: np.ndarray, before: int, after: int) -> np.ndarray:
        return sliding_window_view(series, before + after)[origins - before]

    weather = filled_weather(timeline, dataset, zscore)
    demand_mw = signature.fill_demand(timeline, weather)
    latest_mw = latest_at_that_hour(timeline.demand_mw)
    return Windows(
        zscore=zscore,
        demand_mw=rows(demand_mw, PAST, 0),
        measured=rows(np.isfinite(timeline.demand_mw), PAST, 0),
        latest_mw=rows(np.where(np.isnan(latest_mw), demand_mw, latest_mw), 24, 0),
        weather={name: rows(series, PAST, AHEAD) for name, series in weather.items()},
        weather_known=rows(np.isfinite(timeline.weather["temperature"]), 0, AHEAD),
        day_kind=rows(timeline.day_kind, PAST, AHEAD),
        hour=origins % 24,
        day_number=(timeline.first_day - date(1970, 1, 1)).days + origins // 24,
        coefficients=signature.updated(timeline, weather, origins),
    )


def filled_weather(timeline: Timeline, dataset: str, zscore: ZScore) -> dict[str, np.ndarray]:
    """A dataset's weather series without gaps."""
    return {name: fill_weather(timeline.weather[name], zscore.mean[name]) for name in DATASETS[dataset]}


def with_forecast_weather(windows: Windows, history: History, days: list[date]) -> Windows:
    """The windows of these days' issue times, with the weather forecast wherever it has a value."""
    weather, known = dict(windows.weather), windows.weather_known
    for name, coming in forecast_weather(history, days, list(weather)).items():
        ahead = np.where(np.isnan(coming), weather[name][:, PAST:], coming)
        weather[name] = np.hstack([weather[name][:, :PAST], ahead])
        if name == "temperature":
            known = known | np.isfinite(coming)
    return replace(windows, weather=weather, weather_known=known)


def forecast_weather(history: History, days: list[date], names: list[str]) -> dict[str, np.ndarray]:
    """For each series, [days, AHEAD] values: the latest issued by the day's issue time, or NaN."""
    forecast = history.weather_forecast
    if forecast is None:
        return {}
    first_day, zone = days[0], history.timezone
    starts = np.array([24 * (day - first_day).days - 24 + ISSUE_HOUR for day in days])
    issued = pd.DatetimeIndex([issue_time(day, zone) for day in days]).as_unit("s")
    wanted = pd.DataFrame(
        {"slot": np.add.outer(starts, np.arange(AHEAD)).ravel(), "issued": issued.repeat(AHEAD)}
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
        return values.to_numpy().reshape(len(days), AHEAD)

    return {name: latest(name) for name in names}
