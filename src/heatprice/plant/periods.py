"""When a unit is in service, and when it is out."""

from datetime import date, datetime
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from heatprice.core.clock import day_end, day_start, local_time
from heatprice.core.schema import Fraction, Schema

_YEARS = range(1900, 2201)


def read_moment(given: Any) -> date | datetime:
    """ISO 8601 alone: pydantic would take a year for seconds since 1970.

    >>> read_moment("2026-03-01"), read_moment("2026-03-01 06:00").hour
    (datetime.date(2026, 3, 1), 6)
    """
    text = str(given).strip()
    try:
        moment = date.fromisoformat(text) if len(text) <= len("2026-03-01") else datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f'"{text:.40}" is not a date. Write it as 2026-03-01.') from None
    if moment.year not in _YEARS:
        raise ValueError(f"{text} is not between the years {_YEARS[0]} and {_YEARS[-1]}. Correct it.")
    return moment


def first_instant(moment: date | datetime, timezone: str) -> pd.Timestamp:
    return local_time(moment, timezone) if isinstance(moment, datetime) else day_start(moment, timezone)


def _read_day(given: Any) -> date:
    if isinstance(day := read_moment(given), datetime):
        raise ValueError(f"{given} has a time of day. Give the day alone, as in {day.date()}.")
    return day


def _check_month_day(text: str) -> str:
    try:
        return date.fromisoformat(f"2000-{text}").strftime("%m-%d")
    except ValueError:
        raise ValueError(f'"{text}" is not a day of the year. Write month and day, as in "07-20".') from None


class _Span(Schema):
    model_config = ConfigDict(validate_by_name=True)  # a stored plant has `first` and `last`


class Maintenance(_Span):
    """Local days on which a unit is off every year, both ends included."""

    first: Annotated[str, AfterValidator(_check_month_day)] = Field(alias="from")
    last: Annotated[str, AfterValidator(_check_month_day)] = Field(alias="to")


class Service(_Span):
    """The local days on which the utility has a unit, both ends included."""

    first: Annotated[date, BeforeValidator(_read_day)] | None = Field(None, alias="from")
    last: Annotated[date, BeforeValidator(_read_day)] | None = Field(None, alias="to")

    def holds(self, day: date) -> bool:
        return (self.first or date.min) <= day <= (self.last or date.max)

    def covers(self, times: pd.DatetimeIndex, timezone: str) -> NDArray[np.bool_]:
        """Which steps start in service."""
        covered = np.ones(len(times), dtype=bool)
        if self.first:
            covered &= times >= day_start(self.first, timezone)
        if self.last:
            covered &= times < day_end(self.last, timezone)
        return covered

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.first and self.last and self.first > self.last:
            raise ValueError(f"from {self.first} is after to {self.last}. Swap them.")
        return self


class Outage(_Span):
    """Whole local days, both included, or the time between two readings of the local clock."""

    first: Annotated[datetime | date, BeforeValidator(read_moment)] = Field(alias="from")
    last: Annotated[datetime | date, BeforeValidator(read_moment)] = Field(alias="to")
    availability: Fraction = 0.0

    def span(self, timezone: str) -> tuple[pd.Timestamp, pd.Timestamp]:
        """Its first moment, and the first after it."""
        end = local_time if isinstance(self.last, datetime) else day_end
        return first_instant(self.first, timezone), end(self.last, timezone)  # type: ignore[arg-type]

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        begin, end = self.span("UTC")
        if begin >= end:
            raise ValueError(f"from {self.first} is not before to {self.last}. Correct one of them.")
        return self
