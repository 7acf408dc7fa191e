"""What a forecast is made from, and the datasets A-D that it allows."""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import HOUR, days_between, local_day
from heatprice.core.errors import InputError, suggest
from heatprice.forecast.spec import DATASETS, WEATHER, ForecastSpec

_ERROR_AUTOCORRELATION = 0.9  # from one hour to the next
_SPARE_HOURS = 2  # a clock change may lengthen the horizon


@dataclass(frozen=True)
class History:
    """A network's demand and weather.

    `hours` has a gapless hourly UTC index and the columns `demand_mw` (NaN where unknown), `sound` (False
    for a repaired hour, which is an input but never a target), and the spec's inputs, of which only the
    temperature is needed. `weather_forecast` has those on UTC hours, which may repeat if it has `issued` too.
    The spec's own inputs are further columns of `hours`.
    """

    hours: pd.DataFrame
    timezone: str
    country: str | None = None
    weather_forecast: pd.DataFrame | None = None
    spec: ForecastSpec = field(default_factory=ForecastSpec)
    holidays: tuple[date, ...] = ()  # the user's own days off

    def issue_times(self, days: list[date]) -> pd.DatetimeIndex:
        return pd.DatetimeIndex([self.spec.issued(day, self.timezone) for day in days])

    @property
    def actual_mw(self) -> pd.Series:
        """The demand that forecasts are judged by: NaN where it is missing or repaired."""
        return self.hours["demand_mw"].where(self.hours["sound"].astype(bool)).rename("actual_mw")

    @property
    def weather_names(self) -> list[str]:
        """The weather series that have values."""
        return [name for name in self.spec.inputs if name in self.hours and self.hours[name].notna().any()]


def datasets(history: History, asked: str = "best") -> list[str]:
    """The datasets to train: all that the weather allows for `best`, or else the one that was asked for."""
    if asked == "best":
        require_dataset(history, "A")
        return [name for name, needs in DATASETS.items() if set(needs) <= set(history.weather_names)]
    require_dataset(history, asked)
    return [asked]


def require_dataset(history: History, dataset: str) -> None:
    """Refuse a dataset that is unknown, or whose weather is missing."""
    if dataset not in DATASETS:
        raise InputError(f'dataset: "{dataset}" is unknown. {suggest(dataset, [*DATASETS, "best"])}')
    if missing := [name for name in DATASETS[dataset] if name not in history.weather_names]:
        other = "" if "temperature" in missing else ", or use dataset=best"
        raise InputError(
            f"dataset: {dataset} needs {' and '.join(missing)}, which the weather lacks. Add it to "
            f"data.weather, or name its column with read.weather.{missing[0]}=NAME{other}."
        )


def require_own_inputs(history: History, spec: ForecastSpec) -> None:
    """Refuse a history that lacks an input of the user's own."""
    for key, names in {"future": spec.future, "past": spec.past}.items():
        if missing := [name for name in names if name not in history.hours]:
            raise InputError(
                f'inputs.{key}: the model needs the column "{missing[0]}". Give it with data.inputs=FILE '
                f"inputs.{key}=[{','.join(names)}], or train again without it."
            )


def with_weather_noise(history: History, seed: int, scale: float = 1) -> History:
    """The history with a synthetic weather forecast for each issue time: measured weather plus an error
    that persists from hour to hour and grows with the lead time."""
    index, zone = history.hours.index, history.timezone
    days = days_between(local_day(index[0], zone), local_day(index[-1], zone))
    hours = history.spec.reaching(history.spec.days).ahead_hours + _SPARE_HOURS
    issued, lead = history.issue_times(days).repeat(hours), np.tile(np.arange(hours), len(days))
    forecast = history.hours[history.weather_names].reindex(issued + pd.TimedeltaIndex(lead * HOUR))
    for name in history.weather_names:
        error = scale * typical_errors(name, [seed], len(days), hours).ravel()
        noisy = forecast[name] * (1 + error) if name == "solar" else forecast[name] + error
        forecast[name] = noisy if name == "temperature" else noisy.clip(lower=0)
    return replace(history, weather_forecast=forecast.assign(issued=issued))


def typical_errors(name: str, seeds: list[int], runs: int, hours: int) -> np.ndarray:
    """[runs, hours] of an AR(1) process that grows with the lead time. The sun's is a share of it."""
    noise = np.array(
        [
            np.random.default_rng([*seeds, list(WEATHER).index(name), lead]).standard_normal(runs)
            for lead in range(hours)
        ]
    )
    fresh = np.sqrt(1 - _ERROR_AUTOCORRELATION**2)
    for lead in range(1, hours):
        noise[lead] = _ERROR_AUTOCORRELATION * noise[lead - 1] + fresh * noise[lead]
    return noise.T * (WEATHER[name].forecast_error + WEATHER[name].error_growth_per_hour * np.arange(hours))
