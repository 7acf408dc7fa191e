"""What is known at an origin: demand before it, and weather and calendar on both sides of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.forecast.features.signature import Signature, expected_mw
from heatprice.forecast.features.timeline import Timeline, fill_weather, latest_at_that_hour, rows_around
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import History
from heatprice.forecast.spec import ForecastSpec
from heatprice.forecast.weather.runs import forecast_weather

_MOST_STDS = 6  # an input of the user's own is held within so many standard deviations of its mean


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
    has_run: np.ndarray  # [origins], True where the coming weather is a forecast
    future: dict[str, np.ndarray]  # [origins, past + ahead], the user's own inputs, z-scored and filled
    observed: dict[str, np.ndarray]  # [origins, past], the same for those that are not known ahead
    day_kind: np.ndarray  # [origins, past + ahead]
    hour: np.ndarray  # [origins], of the origin
    day_number: np.ndarray  # [origins], of the origin, since 1970-01-01
    coefficients: np.ndarray  # [origins, terms], of the signature as it stood then
    earlier: Callable[[int], dict[str, np.ndarray]]  # so many hours before each origin, for `context`

    @property
    def past(self) -> int:
        """The place of the origin in a row."""
        return self.demand_mw.shape[1]

    @property
    def staleness(self) -> np.ndarray:
        """The share of the last 24 hours whose demand is not known, [origins, 1]."""
        return 1 - self.measured[:, -24:].mean(axis=1, keepdims=True)

    @cached_property
    def hours(self) -> np.ndarray:
        """The hour of day, [origins, past + ahead]."""
        return (self.hour[:, None] + np.arange(-self.past, self.spec.ahead_hours)) % 24

    @cached_property
    def expected_mw(self) -> np.ndarray:
        """The signature's demand, [origins, past + ahead]."""
        return expected_mw(self.coefficients, self.weather | self.future, self.hours, self.day_kind)

    def context(self, hours: int) -> dict[str, np.ndarray]:
        """Every series over a longer past, in its own unit, and on through the horizon if it is known ahead.

        An hour before the history is NaN, and so is a gap in the demand.
        """
        own = {
            name: self.zscore.invert(name, series) for name, series in (self.future | self.observed).items()
        }
        demand_mw = np.where(self.measured, self.demand_mw, np.nan)
        recent = {"demand_mw": demand_mw, **self.weather, **own, "day_kind": self.day_kind}
        earlier, cut = self.earlier(max(hours, self.past)), max(self.past - hours, 0)
        return {
            name: np.hstack([earlier[name][:, : -self.past], series])[:, cut:]
            for name, series in recent.items()
        }

    def next_day(self) -> Self:
        """Without the days after the first."""
        spec = self.spec.reaching(1)
        return self._cut(spec, slice(self.past + spec.ahead_hours), slice(spec.ahead_hours))

    def a_day_later(self, demand_mw: np.ndarray) -> Self:
        """As if another day had passed with this demand, [origins, 24]. The horizon ends where it did."""
        spec = self.spec.reaching(self.spec.horizon_hours // 24 - 1)

        def repeating(series: np.ndarray) -> np.ndarray:
            return np.hstack([series[:, 24:], series[:, -24:]])

        def earlier(hours: int) -> dict[str, np.ndarray]:
            return {name: repeating(series[:, :hours]) for name, series in self.context(hours).items()}

        return replace(
            self._cut(spec, slice(24, None), slice(24, None)),
            demand_mw=np.hstack([self.demand_mw[:, 24:], demand_mw]),
            measured=repeating(self.measured),
            latest_mw=demand_mw,
            observed={name: repeating(series) for name, series in self.observed.items()},
            day_number=self.day_number + 1,
            earlier=earlier,
        )

    def _cut(self, spec: ForecastSpec, whole: slice, ahead: slice) -> Self:
        return replace(
            self,
            spec=spec,
            weather={name: series[:, whole] for name, series in self.weather.items()},
            weather_known=self.weather_known[:, ahead],
            future={name: series[:, whole] for name, series in self.future.items()},
            day_kind=self.day_kind[:, whole],
        )


def cut_windows(
    timeline: Timeline, origins: np.ndarray, spec: ForecastSpec, zscore: ZScore, signature: Signature
) -> Windows:
    """The windows around some slots of a timeline, with the measured weather."""

    def rows(series: np.ndarray, before: int, after: int) -> np.ndarray:
        return rows_around(series, origins, before, after)

    def earlier(hours: int) -> dict[str, np.ndarray]:
        series = {"demand_mw": timeline.demand_mw, "day_kind": timeline.day_kind, **timeline.weather}
        return {
            name: rows_around(np.r_[np.full(hours, np.nan), values], origins + hours, hours, 0)
            for name, values in series.items()
        }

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
        weather={name: rows(weather[name], past, ahead) for name in spec.inputs},
        weather_known=rows(np.isfinite(timeline.weather["temperature"]), 0, ahead),
        has_run=np.zeros(len(origins), dtype=bool),
        future={name: rows(weather[name], past, ahead) for name in spec.future},
        observed={name: rows(_filled_own(timeline, name, zscore), past, 0) for name in spec.past},
        day_kind=rows(timeline.day_kind, past, ahead),
        hour=origins % 24,
        day_number=(timeline.first_day - date(1970, 1, 1)).days + origins // 24,
        coefficients=signature.updated(timeline, weather, origins),
        earlier=earlier,
    )


def filled_weather(timeline: Timeline, spec: ForecastSpec, zscore: ZScore) -> dict[str, np.ndarray]:
    """The series that are known ahead, without gaps. The user's own are z-scored."""
    weather = {name: fill_weather(timeline.weather[name], zscore.mean[name]) for name in spec.inputs}
    return weather | {name: _filled_own(timeline, name, zscore) for name in spec.future}


def _filled_own(timeline: Timeline, name: str, zscore: ZScore) -> np.ndarray:
    return fill_weather(zscore.apply(name, timeline.weather[name]), 0).clip(-_MOST_STDS, _MOST_STDS)


def forecast_weather_at(history: History, hours: pd.DatetimeIndex, name: str) -> pd.Series:
    """A series as it was forecast for these hours at the issue times of their days, or NaN."""
    if history.weather_forecast is None:
        return pd.Series(np.nan, hours)
    clock = wall_clock(hours, history.timezone)
    day_of_hour, days = pd.factorize(clock.date)
    by_day = forecast_weather(history, list(days), [name])[name][:, history.spec.horizon]
    return pd.Series(by_day[day_of_hour, clock.hour], hours)
