"""What all meters share: the days, their kinds, and the weather as it was known at each issue time."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from heatprice.cleansing.many_known import cleanse_meters_as_known
from heatprice.core.clock import days_between
from heatprice.forecast.features.calendar import SATURDAY
from heatprice.forecast.features.signature import smoothed
from heatprice.forecast.features.timeline import LEAD_IN_DAYS, fill_weather, lay_out, rows_around, slots_of
from heatprice.forecast.history import History
from heatprice.forecast.spec import WEATHER, ForecastSpec
from heatprice.forecast.weather.coming import corrected_runs

_USUAL = {"temperature": 10.0, "solar": 100.0, "wind": 4.0}  # before a series' first value
_PAST_HOURS = 7 * 24
_HEATING_LIMIT_C, _BASE_LOAD_K = 16, 2


@dataclass(frozen=True, eq=False)
class Days:
    """Consecutive days on the wall clock. The first `LEAD_IN_DAYS` are empty, so that every lag fits."""

    spec: ForecastSpec
    timezone: str
    dates: list[date]
    kind: np.ndarray  # [days]
    temperature: pd.Series  # as measured, on UTC hours
    cold: np.ndarray  # [days, 24], as measured: the logarithm of the heating that the weather calls for
    coming: dict[str, np.ndarray]  # [days, 24], the model's weather inputs, as known at each issue time

    @classmethod
    def of(cls, history: History, last: date) -> Self:
        spec, timeline = history.spec, lay_out(history, [last])
        dates = days_between(timeline.first_day, last)
        issued, runs = dates[LEAD_IN_DAYS:], corrected_runs(history, timeline, dates[LEAD_IN_DAYS:])
        measured = {name: fill_weather(timeline.weather[name], _USUAL[name]) for name in spec.inputs}
        rows = {}
        for name, series in measured.items():
            rows[name] = rows_around(series, timeline.issue_slots(issued), _PAST_HOURS, spec.ahead_hours)
            if runs:
                np.copyto(rows[name][:, _PAST_HOURS:], runs[name], where=~np.isnan(runs[name]))
        coming = {
            name: np.pad(values[:, -24:], ((LEAD_IN_DAYS, 0), (0, 0))).astype(np.float32)
            for name, values in _weather_inputs(rows).items()
        }
        cold = _cold(measured["temperature"]).reshape(-1, 24).astype(np.float32)
        return cls(
            spec, history.timezone, dates, timeline.day_kind[::24], history.hours["temperature"], cold, coming
        )

    @cached_property
    def issued(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex([self.spec.issued(day, self.timezone) for day in self.dates])

    @property
    def free(self) -> np.ndarray:
        """1 for a weekend or holiday, and 0 for a workday."""
        return (self.kind >= SATURDAY).astype(int)

    def place(self, day: date) -> int:
        return (day - self.dates[0]) // timedelta(days=1)

    def cleansed(self, use_kw: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        """The use as it was known at the next issue time, [meters, hours], and only its sound hours."""
        known_kw, sound = cleanse_meters_as_known(use_kw, self.temperature, self.timezone, self.issued)
        return known_kw, np.where(sound, known_kw, np.nan)

    def by_day(self, values: np.ndarray, times: pd.Index) -> np.ndarray:
        """[meters, hours] as [meters, days, 24]. Of an hour that a clock change repeats, the first counts."""
        slots, first = np.unique(slots_of(times, self.dates[0], self.timezone), return_index=True)
        inside = (slots >= 0) & (slots < 24 * len(self.dates))
        grid = np.full((len(values), 24 * len(self.dates)), np.nan, np.float32)
        grid[:, slots[inside]] = values[:, first[inside]]
        return grid.reshape(len(values), -1, 24)


def _cold(temperature_c: np.ndarray) -> np.ndarray:
    felt_c = (smoothed(temperature_c, 3) + smoothed(temperature_c, 16)) / 2
    return np.log(2 * np.logaddexp(0, (_HEATING_LIMIT_C - felt_c) / 2) + _BASE_LOAD_K)


def _weather_inputs(rows: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    inputs = {"cold": _cold(rows["temperature"])}
    for name, series in rows.items():
        quick, *slow = (smoothed(series, hours) for hours in WEATHER[name].smoothing_hours)
        week = series[:, :_PAST_HOURS].reshape(-1, 7, 24).mean(axis=1)
        usual = week[:, (np.arange(series.shape[1]) - _PAST_HOURS) % 24]
        inputs |= {name: series, f"{name}_from_week": series - usual}
        inputs[f"{name}_from_two_days_ago"] = quick - np.roll(quick, 48, axis=1)
        if name == "temperature":
            inputs["warming"] = slow[0] - slow[1]
    return inputs
