"""Today and tomorrow by the kWh, with the names of Home Assistant's Nord Pool sensor and evcc's rates."""

from datetime import datetime

from pydantic import BaseModel, Field

from heatprice.report.customer.day import KWH_PER_MWH
from heatprice.report.language import language
from heatprice.serving.pages import caveats, weather_credit
from heatprice.serving.tariff_api import Stamp, hour_end, with_vat
from heatprice.workspace.publication import Publication


class HourlyRate(BaseModel):
    start: Stamp
    end: Stamp
    value: float


class PriceFeed(BaseModel):
    """In `currency` per kWh, with VAT. A day that is not published is empty."""

    currency: str
    unit: str = "kWh"
    current_price: float | None = Field(description="Null without today's prices, and in an exported file")
    today: list[float]
    tomorrow: list[float]
    tomorrow_valid: bool
    raw_today: list[HourlyRate]
    raw_tomorrow: list[HourlyRate]
    notes: list[str] = Field(description="What is not real, and whose weather data was used")


def price_feed(
    today: Publication | None, tomorrow: Publication | None, currency: str, vat: float, now: datetime | None
) -> PriceFeed:
    """`currency` is for a feed without days. A tomorrow in another currency than today's is left out."""
    days = [day for day in (today, tomorrow) if day]
    currency = days[0].currency if days else currency
    first, second = (
        _rates(day, vat) if day and day.currency == currency else [] for day in (today, tomorrow)
    )
    current = [rate for rate in first if now and rate.start <= now]
    notes = [language("en").text(f"prices.{caveat}") for caveat in caveats(days)]
    return PriceFeed(
        currency=currency,
        current_price=current[-1].value if current else None,
        today=[rate.value for rate in first],
        tomorrow=[rate.value for rate in second],
        tomorrow_valid=bool(second),
        raw_today=first,
        raw_tomorrow=second,
        notes=[*notes, *dict.fromkeys(filter(None, map(weather_credit, days)))],
    )


def _rates(day: Publication, vat: float) -> list[HourlyRate]:
    return [
        HourlyRate(
            start=hour.time, end=hour_end(hour, day.timezone), value=with_vat(hour.price / KWH_PER_MWH, vat)
        )
        for hour in day.hours
    ]
