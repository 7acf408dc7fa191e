"""Prices in the form of the Swedish District Heating Tariff API 0.1 (RI-SE/DistrictHeatingTariffAPI)."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema
from pydantic.alias_generators import to_camel

from heatprice.core.clock import day_end, day_start
from heatprice.core.errors import InputError
from heatprice.workspace.publication import Hour, Publication

_HOUR = timedelta(hours=1)
_DEFAULT_SPAN = timedelta(days=7)
_YEARS = range(1900, 3000)


Stamp = Annotated[  # the API allows no Z
    datetime,
    PlainSerializer(lambda moment: moment.isoformat(timespec="seconds")),
    WithJsonSchema({"type": "string", "format": "date-time"}),
]


class ApiObject(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, validate_by_name=True, serialize_by_alias=True)


class PriceListEntry(ApiObject):
    created: Stamp
    start: Stamp
    end: Stamp
    price_ex_vat: float
    price_inc_vat: float


class PricesResponse(BaseModel):
    currency: str
    unit: Literal["MWh"]
    actual: list[PriceListEntry]
    preview: list[PriceListEntry] = Field(description="Later days as they look now. They are never billed")


class ProblemDetails(BaseModel):
    status: int
    title: str
    detail: str


def parse_day(text: str) -> date:
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text) and (day := date.fromisoformat(text)).year in _YEARS:
            return day
    except ValueError:
        pass
    raise InputError(f'"{text[:40]}" is not a day. Write it as YYYY-MM-DD.')


def period(day: date | None, first: str | None, stop: str | None, timezone: str) -> tuple[datetime, datetime]:
    """A day, or else from `first` (default: last midnight) to `stop` (default: seven days later)."""
    zone = ZoneInfo(timezone)
    if day:
        if first is not None or stop is not None:
            raise InputError("date cannot be combined with fromIncluding or toExcluding. Leave one out.")
        return _day_period(day, timezone)
    midnight, _ = _day_period(datetime.now(zone).date(), timezone)
    start = midnight if first is None else _parse_moment(first, "fromIncluding")
    end = start.astimezone(zone) + _DEFAULT_SPAN if stop is None else _parse_moment(stop, "toExcluding")
    if end <= start:
        raise InputError("toExcluding is not after fromIncluding, whose default is last midnight.")
    return start, end.astimezone(UTC)


def prices_response(
    days: Sequence[Publication], latest: Publication, start: datetime, end: datetime, vat: float
) -> PricesResponse:
    """Every hour that lies in the period, in whole or in part. Only the latest day's preview is current."""
    currencies = set()

    def entries(publication: Publication, hours: Sequence[Hour]) -> Iterator[PriceListEntry]:
        for hour in hours:
            if hour.time < end and (stop := hour_end(hour, publication.timezone)).astimezone(UTC) > start:
                currencies.add(publication.currency)
                yield PriceListEntry(
                    created=publication.created,
                    start=hour.time,
                    end=stop,
                    price_ex_vat=hour.price,
                    price_inc_vat=with_vat(hour.price, vat),
                )

    actual = [entry for day in days for entry in entries(day, day.hours)]
    preview = [entry for day in latest.preview for entry in entries(latest, day.hours)]
    if len(currencies) > 1:
        raise InputError("The currency changes within this period. Ask for a shorter one.")
    currency = next(iter(currencies), latest.currency)
    return PricesResponse(currency=currency, unit="MWh", actual=actual, preview=preview)


def hour_end(hour: Hour, timezone: str) -> datetime:
    return (hour.time.astimezone(UTC) + _HOUR).astimezone(ZoneInfo(timezone))


def with_vat(price: float, vat: float) -> float:
    return round(price * (1 + vat), 9)


@lru_cache
def _day_period(day: date, timezone: str) -> tuple[datetime, datetime]:
    return day_start(day, timezone).to_pydatetime(), day_end(day, timezone).to_pydatetime()


def _parse_moment(text: str, name: str) -> datetime:
    try:
        moment = datetime.fromisoformat(re.sub(r"(?<=\d) (?=\d\d:?\d\d$)", "+", text))  # a URL's + is a space
        if moment.tzinfo and moment.year in _YEARS:
            return moment
    except ValueError:
        pass
    raise InputError(f'{name}: "{text[:40]}" is not a time with an offset. Write 2026-01-15T00:00:00+01:00.')
