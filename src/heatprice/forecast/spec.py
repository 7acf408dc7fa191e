"""What is forecast, when, and from what."""

from datetime import date, time
from typing import Annotated, Literal, NamedTuple, Self

import pandas as pd
from pydantic import Field, field_validator, model_validator

from heatprice.core.clock import DAY, issue_time, local_day
from heatprice.core.forecast import BAND
from heatprice.core.schema import Schema


class WeatherInput(NamedTuple):
    least_std: float  # a few winter weeks have little spread, and would make the first sunny day look extreme
    smoothing_hours: tuple[int, ...]
    forecast_error: float  # assumed standard deviation at the issue time: °C, a share of the irradiance, m/s
    error_growth_per_hour: float
    unit_of_error: float  # the size of a forecast's usual error, in the series' own unit
    memory_hours: float  # how long a departure from the season's normal lasts


WEATHER = {
    "temperature": WeatherInput(6.0, (6, 24, 72), 0.8, 0.02, 1.0, 96),
    "solar": WeatherInput(200.0, (4, 24), 0.2, 0.004, 100.0, 24),
    "wind": WeatherInput(3.0, (12,), 1.0, 0.015, 1.0, 24),
}
DATASETS = {
    "A": ("temperature",),
    "B": ("temperature", "solar"),
    "C": ("temperature", "wind"),
    "D": tuple(WEATHER),
}
MOST_DAYS = 14
_TAKEN_NAMES = (*WEATHER, "demand_mw", "actual_mw", "sound", "day_kind", "issued", "time")


class ForecastSpec(Schema):
    """The day-ahead protocol. A stored model keeps the one that it was trained for."""

    issue_time: time = time(14)  # on the local clock of the day before, when the spot prices are out
    days: Annotated[int, Field(ge=1, le=MOST_DAYS)] = 1  # after the day of the issue
    quantiles: tuple[float, ...] = BAND  # beside the median
    inputs: tuple[str, ...] = tuple(WEATHER)  # the weather
    future: tuple[str, ...] = ()  # the user's own series that are known ahead
    past: tuple[str, ...] = ()  # and those that are known up to the issue time
    horizon_hours: int = 24  # of a window: on the wall clock, from the midnight after the issue time
    features_version: Literal[1, 2] = 2  # of calendar, features and corrections. A stored model keeps its own

    @field_validator("quantiles")
    @classmethod
    def _with_band(cls, levels: tuple[float, ...]) -> tuple[float, ...]:
        if outside := [level for level in levels if not 0 < level < 1]:
            raise ValueError(f"{outside[0]:g} is not between 0 and 1. Write 0.95 for P95.")
        return tuple(sorted({*levels, *BAND} - {0.5}))

    @model_validator(mode="after")
    def _check_own_inputs(self) -> Self:
        for place, name in enumerate(self.own):
            if name in _TAKEN_NAMES:
                raise ValueError(f'"{name}" cannot be an input of your own. Give the column another name.')
            if name in self.own[:place]:
                raise ValueError(f'the input "{name}" is named twice. Name it once, as future or as past.')
        return self

    @property
    def own(self) -> tuple[str, ...]:
        return (*self.future, *self.past)

    @property
    def issue_hour(self) -> int:
        """The first hour of the day that has not ended by the issue time."""
        return self.issue_time.hour

    @property
    def ahead_hours(self) -> int:
        """From the issue time to the end of the horizon."""
        return 24 - self.issue_hour + self.horizon_hours

    @property
    def horizon(self) -> slice:
        """The hours to forecast, in a row that ends where they do."""
        return slice(-self.horizon_hours, None)

    def for_dataset(self, dataset: str) -> Self:
        return self.model_copy(update={"inputs": DATASETS[dataset]})

    def reaching(self, days: int) -> Self:
        """For windows that end so many days after that of the issue."""
        return self.model_copy(update={"horizon_hours": 24 * days})

    def issued(self, day: date, timezone: str) -> pd.Timestamp:
        """When the forecast for a local day is made."""
        return issue_time(day, timezone, self.issue_time)

    def last_issued_day(self, moment: pd.Timestamp, timezone: str) -> date:
        """The latest day whose issue time has come by this moment."""
        today = local_day(moment, timezone)
        return today + DAY if self.issued(today + DAY, timezone) <= moment else today
