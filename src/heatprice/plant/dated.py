"""Figures that are tied to the calendar, and so have a value in whichever steps a plant is run."""

from abc import abstractmethod
from datetime import date, datetime
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, field_validator

from heatprice.core.clock import HOUR, wall_clock
from heatprice.core.schema import Schema
from heatprice.plant.periods import first_instant, read_moment

Array = NDArray[np.float64]


class Floats(tuple[float, ...]):
    """Frozen and comparable, as a model's field must be, and turned into an array only once."""

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self._values, dtype)

    @cached_property
    def _values(self) -> Array:
        return np.fromiter(self, float)


class Dated(Schema):
    """Any of the forms below."""

    @abstractmethod
    def at(self, times: pd.DatetimeIndex, timezone: str, step_hours: float) -> Array:
        """Its value in each of the steps that start at these times."""

    @abstractmethod
    def levels(self) -> Array:
        """The values that it takes, in the order of time where it has one."""

    def begins(self, timezone: str) -> pd.Timestamp | None:
        """Its first stamp, if it has stamps."""
        return None


class DatedColumn(Dated):
    """A file's column. A value holds until the next stamp, and the first also before its own."""

    file: str
    column: str
    scale: float = 1.0
    stamps_s: Annotated[tuple[float, ...], AfterValidator(Floats)]  # since 1970, rising
    values: Annotated[tuple[float, ...], AfterValidator(Floats)]  # before `scale`

    @property
    def step(self) -> pd.Timedelta | None:
        """The usual distance between its stamps."""
        gaps_s = np.diff(self.stamps_s)
        return pd.Timedelta(seconds=np.quantile(gaps_s, 0.5, method="lower")) if len(gaps_s) else None

    @property
    def last_stamp(self) -> pd.Timestamp:
        return pd.Timestamp(self.stamps_s[-1], unit="s", tz="UTC")

    def at(self, times: pd.DatetimeIndex, timezone: str, step_hours: float) -> Array:
        return _held_means(np.asarray(self.stamps_s), self.levels(), _seconds(times), step_hours)

    def levels(self) -> Array:
        return np.asarray(self.values) * self.scale

    def begins(self, timezone: str) -> pd.Timestamp:
        return pd.Timestamp(self.stamps_s[0], unit="s", tz="UTC")

    def ends(self, timezone: str) -> pd.Timestamp:
        """One step after its last stamp. Days, months and years are those of the local calendar."""
        step, last = self.step or HOUR, self.last_stamp.tz_convert(timezone)
        if step < 23 * HOUR:
            return self.last_stamp + step
        days = round(step / (24 * HOUR))
        length = pd.DateOffset(days=days) if days < 28 else pd.DateOffset(months=round(days / 30.4))
        return first_instant((last.tz_localize(None) + length).to_pydatetime(), timezone)


def _one_or_more(items: Any) -> Any:
    return items if isinstance(items, list | tuple) else [items]


_Hours = Annotated[tuple[Annotated[int, Field(ge=0, le=23)], ...], BeforeValidator(_one_or_more)]
_Months = Annotated[tuple[Annotated[int, Field(ge=1, le=12)], ...], BeforeValidator(_one_or_more)]


class TimeOfUse(Schema):
    """Hours of the local clock, each named by its start."""

    months: _Months = Field(tuple(range(1, 13)), min_length=1)
    days: Literal["all", "weekdays", "weekends"] = "all"
    hours: _Hours = Field(tuple(range(24)), min_length=1)
    value: float

    def covers(self, local: pd.DatetimeIndex) -> NDArray[np.bool_]:
        on_day = self.days == "all" or (local.day_of_week >= 5) == (self.days == "weekends")
        return np.isin(local.month, self.months) & np.isin(local.hour, self.hours) & on_day


class ByPeriod(Dated):
    """The value of the first period that holds the hour."""

    by_period: Annotated[tuple[TimeOfUse, ...], BeforeValidator(_one_or_more)] = Field(min_length=1)
    otherwise: float

    def at(self, times: pd.DatetimeIndex, timezone: str, step_hours: float) -> Array:
        def at_starts(starts: pd.DatetimeIndex) -> Array:
            local = wall_clock(starts, timezone)
            covered = [period.covers(local) for period in self.by_period]
            return np.select(covered, [period.value for period in self.by_period], self.otherwise)

        if step_hours == 1 and not wall_clock(times, timezone).minute.to_numpy().any():
            return at_starts(times)
        quarters = _quarter_hours(times, step_hours)
        return _held_means(_seconds(quarters), at_starts(quarters), _seconds(times), step_hours)

    def levels(self) -> Array:
        return np.array([*(period.value for period in self.by_period), self.otherwise])


def _number_or_periods(given: Any) -> Any:
    """Choosing the form here gives the error of the form that was meant."""
    if isinstance(given, dict | ByPeriod):
        return ByPeriod.model_validate(given)
    return TimeOfUse.model_validate({"value": given}).value


class ByDate(Dated):
    """Each value holds from its local day on, and the first also before its own."""

    by_date: dict[
        Annotated[datetime | date, BeforeValidator(read_moment)],
        Annotated[float | ByPeriod, PlainValidator(_number_or_periods)],
    ] = Field(min_length=1)

    def at(self, times: pd.DatetimeIndex, timezone: str, step_hours: float) -> Array:
        stamps_s = np.array([first_instant(moment, timezone).timestamp() for moment in self.by_date])
        starts_s, figures = _seconds(times), list(self.by_date.values())
        if step_hours > 1 and any(isinstance(figure, Dated) for figure in figures):
            quarters = _quarter_hours(times, step_hours)
            return _held_means(_seconds(quarters), self.at(quarters, timezone, 0.25), starts_s, step_hours)
        plain = np.array([0.0 if isinstance(figure, Dated) else figure for figure in figures])
        values = _held_means(stamps_s, plain, starts_s, step_hours)
        for figure, is_own in zip(figures, np.eye(len(figures)), strict=True):
            if isinstance(figure, Dated):
                share = _held_means(stamps_s, is_own, starts_s, step_hours)
                values += share * figure.at(times, timezone, step_hours)
        return values

    def levels(self) -> Array:
        return np.concatenate([levels(figure) for figure in self.by_date.values()])

    def begins(self, timezone: str) -> pd.Timestamp:
        return first_instant(next(iter(self.by_date)), timezone)

    @field_validator("by_date")
    @classmethod
    def _sort(cls, by_date: dict[date, Any]) -> dict[date, Any]:
        return dict(sorted(by_date.items(), key=lambda entry: first_instant(entry[0], "UTC")))


def levels(figure: float | tuple[float, ...] | Dated) -> Array:
    """The values that a figure of any form takes."""
    return figure.levels() if isinstance(figure, Dated) else np.atleast_1d(np.asarray(figure, dtype=float))


def _seconds(times: pd.DatetimeIndex) -> Array:
    return times.as_unit("ms").asi8 / 1000


def _quarter_hours(times: pd.DatetimeIndex, step_hours: float) -> pd.DatetimeIndex:
    """Over all these steps. In every zone, the local hours start on one of them."""
    return pd.date_range(times.min().floor("15min"), times.max() + step_hours * HOUR, freq="15min")


def _held_means(stamps_s: Array, values: Array, starts_s: Array, step_hours: float) -> Array:
    """The mean over each step of values that hold until the next stamp.

    >>> _held_means(np.array([0, 900]), np.array([8.0, 4.0]), np.array([-3600, 0, 3600]), 1).tolist()
    [8.0, 5.0, 4.0]
    """
    ends_s = starts_s + step_hours * 3600
    first = np.maximum(0, np.searchsorted(stamps_s, starts_s, side="right") - 1)
    last = np.maximum(0, np.searchsorted(stamps_s, ends_s, side="left") - 1)
    areas = np.append(0.0, np.cumsum(values[:-1] * np.diff(stamps_s)))
    area = areas[last] - areas[first]
    area += values[last] * (ends_s - stamps_s[last]) - values[first] * (starts_s - stamps_s[first])
    means = (area / (step_hours * 3600)).clip(values.min(), values.max())
    return np.where(first == last, values[first], means)
