"""What is forecast, when, and from what."""

from datetime import date, time
from typing import Literal, NamedTuple, Self

import pandas as pd

from heatprice.core.clock import DAY, issue_time, local_day
from heatprice.core.forecast import BAND
from heatprice.core.schema import Schema


class WeatherInput(NamedTuple):
    least_std: float  # a few winter weeks have little spread, and would make the first sunny day look extreme
    smoothing_hours: tuple[int, ...]
    forecast_error: float  # assumed standard deviation at the issue time: °C, a share of the irradiance, m/s
    error_growth_per_hour: float


WEATHER = {
    "temperature": WeatherInput(6.0, (6, 24, 72), 0.8, 0.02),
    "solar": WeatherInput(200.0, (4, 24), 0.2, 0.004),
    "wind": WeatherInput(3.0, (12,), 1.0, 0.015),
}
DATASETS = {
    "A": ("temperature",),
    "B": ("temperature", "solar"),
    "C": ("temperature", "wind"),
    "D": tuple(WEATHER),
}


class ForecastSpec(Schema):
    """The day-ahead protocol. A stored model keeps the one that it was trained for."""

    issue_time: time = time(14)  # on the local clock of the day before, when the spot prices are out
    horizon_hours: Literal[24] = 24  # on the wall clock, from the midnight after the issue time
    quantiles: tuple[float, ...] = BAND  # beside the median
    inputs: tuple[str, ...] = tuple(WEATHER)  # the series that are known ahead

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

    def issued(self, day: date, timezone: str) -> pd.Timestamp:
        """When the forecast for a local day is made."""
        return issue_time(day, timezone, self.issue_time)

    def last_issued_day(self, moment: pd.Timestamp, timezone: str) -> date:
        """The latest day whose issue time has come by this moment."""
        today = local_day(moment, timezone)
        return today + DAY if self.issued(today + DAY, timezone) <= moment else today
