"""The keys that say what is forecast, when, and from what."""

import datetime as dt
import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from heatprice.core.forecast import BAND
from heatprice.core.schema import Names, Schema, as_list
from heatprice.forecast.spec import MOST_DAYS, WEATHER, ForecastSpec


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
    days: Annotated[int, Field(ge=1, le=MOST_DAYS)] = 1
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
        if weather := [name for name in self.names if name in WEATHER]:
            raise ValueError(f'"{weather[0]}" is read with the weather. Leave it out, or rename the column.')
        ForecastSpec(future=self.future, past=self.past)
        return self


def forecast_spec(issue: IssueSettings, inputs: OwnInputSettings) -> ForecastSpec:
    return ForecastSpec(issue_time=issue.time, days=issue.days, quantiles=issue.quantiles, **dict(inputs))


def _keys_of(spec: ForecastSpec) -> dict[str, Any]:
    """The reverse of `forecast_spec`, by the keys that a user writes."""
    return {
        "issue.time": f"{spec.issue_time:%H:%M}",
        "issue.days": spec.days,
        "issue.quantiles": list(spec.quantiles),
        "inputs.future": sorted(spec.future),
        "inputs.past": sorted(spec.past),
    }


def differences(own: ForecastSpec, other: ForecastSpec) -> list[str]:
    """
    >>> differences(ForecastSpec(days=7), ForecastSpec())
    ['issue.days=7']
    """
    return [f"{key}={value}" for key, value in _keys_of(own).items() if value != _keys_of(other)[key]]


def served_spec(trained: ForecastSpec, asked: ForecastSpec) -> ForecastSpec:
    """A model keeps its spec. It can give other days and quantiles too, where those are not the defaults."""
    default = ForecastSpec()
    wishes = {name: getattr(asked, name) for name in ("days", "quantiles")}
    kept = {name: getattr(trained, name) for name in ("issue_time", "future", "past", *wishes)}
    return ForecastSpec(
        **kept | {name: wish for name, wish in wishes.items() if wish != getattr(default, name)}
    )
