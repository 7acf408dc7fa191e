"""The keys that say what is forecast, when, and from what."""

import datetime as dt
import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from heatprice.core.forecast import BAND
from heatprice.core.schema import Names, Schema, as_list
from heatprice.forecast.spec import WEATHER, ForecastSpec

_TAKEN_NAMES = (*WEATHER, "demand_mw", "actual_mw", "sound", "issued", "time", "day_kind")


def is_day(value: object) -> bool:
    """Where a key takes both days and files."""
    return re.fullmatch(r"\d{4}-\d\d?-\d\d?", str(value)) is not None


def _as_clock_time(value: Any) -> Any:
    """
    >>> [f"{_as_clock_time(value):%H:%M}" for value in ("7:45", "07:45:00")]
    ['07:45', '07:45']
    """
    with suppress(ValueError):
        if found := re.fullmatch(r"(\d\d?):(\d\d)(:00)?", str(value)):
            return dt.time(int(found[1]), int(found[2]))
    raise ValueError(f'"{value}" is not a time of day. Write it as HH:MM, from 00:00 to 23:59.')


def _check_level(level: float) -> float:
    if not 0 < level < 1:
        raise ValueError(f"{level:g} is not a fraction between 0 and 1. Write 0.95 for P95.")
    return level


def _as_days_and_files(values: Any) -> Any:
    try:
        return [
            dt.date(*map(int, str(each).split("-"))) if is_day(each) else Path(str(each)).expanduser()
            for each in as_list(values)
        ]
    except ValueError as error:
        raise ValueError(
            f"{values} has a day that does not exist ({error}). Write it as YYYY-MM-DD."
        ) from None


def _as_moment(value: Any) -> Any:
    with suppress(ValueError):
        if re.match(r"\d{4}-\d\d-\d\d[T ]\d\d", str(value)):
            return dt.datetime.fromisoformat(str(value))
    raise ValueError(f'"{value}" is not a day with a time. Write it as 2026-01-15T09:30.')


DaysAndFiles = Annotated[tuple[dt.date | Path, ...], BeforeValidator(_as_days_and_files)]
Moment = Annotated[
    dt.datetime, BeforeValidator(_as_moment)
]  # on the network's clock, unless it has an offset


class IssueSettings(Schema):
    time: Annotated[dt.time, BeforeValidator(_as_clock_time)] = dt.time(14)
    days: Annotated[int, Field(ge=1, le=14)] = 1
    quantiles: Annotated[
        tuple[Annotated[float, AfterValidator(_check_level)], ...], BeforeValidator(as_list)
    ] = BAND


class OwnInputSettings(Schema):
    """Columns of the user's files."""

    future: Names = ()
    past: Names = ()

    @property
    def names(self) -> tuple[str, ...]:
        return self.future + self.past

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for name in self.names:
            if name in WEATHER:
                raise ValueError(f'"{name}" is read with the weather. Leave it out, or rename the column.')
            if name in _TAKEN_NAMES:
                raise ValueError(f'"{name}" is a name that heatprice uses itself. Rename the column.')
            if self.names.count(name) > 1:
                raise ValueError(f'"{name}" is listed twice. List it once, as either future or past.')
        return self


def forecast_spec(issue: IssueSettings, inputs: OwnInputSettings) -> ForecastSpec:
    return ForecastSpec(issue_time=issue.time, quantiles=issue.quantiles)
