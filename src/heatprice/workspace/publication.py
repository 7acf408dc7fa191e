"""A published day: what its JSON file holds, and the CSV file that follows from it."""

from datetime import date
from statistics import fmean
from typing import Any, Literal, Self

import pandas as pd
from pydantic import AwareDatetime, ConfigDict, Field, model_validator

from heatprice.core.clock import day_hours
from heatprice.core.files import csv_text
from heatprice.core.formats import StoredFormat
from heatprice.core.schema import Schema, Timezone

PUBLISHED_DAY = StoredFormat("published day")


class _Stored(Schema):
    model_config = ConfigDict(extra="ignore")  # keys may be added within a format


def _optional(description: str) -> Any:
    """A key that is left out while it is empty, so that a file without it keeps its bytes."""
    return Field(default=None, description=description, exclude_if=lambda value: value is None)


class Hour(_Stored):
    time: AwareDatetime
    demand_mw: float
    sold_mw: float | None = _optional("The demand less the pipes' losses, where the plant states them")
    price: float
    fuel: float
    capital: float
    om: float
    distribution: float | None = _optional("Pipes, losses and staff, less the income from fees")
    profit: float
    true_up: float | None = _optional("Returns or collects the budget year's expected balance")
    price_p10: float
    price_p90: float
    demand_p10_mw: float
    demand_p90_mw: float


class PreviewDay(_Stored):
    """A later day as it looks now. It is never billed."""

    day: date
    days_ahead: int = Field(description="From the day of issue, so 2 or more")
    hours: list[Hour]


class Change(_Stored):
    """Why the mean of the hours' prices differs from that of the day before."""

    by_cause: dict[str, float] = Field(
        description="Of weather, electricity, costs, true_up and plan. They add up to the difference"
    )
    spot_price: float | None = Field(description="The day's mean, where the plant trades electricity")
    spot_price_before: float | None


class PlantUsed(_Stored):
    name: str
    note: str | None
    sha256: str = Field(description="Of the plant and the pricing settings, which are kept under this name")


class Publication(_Stored):
    """A day's prices in `currency` per MWh, without VAT, and what they were made from."""

    format: Literal[1] = 1
    day: date
    timezone: Timezone
    issued: AwareDatetime = Field(description="Nothing that became known later is used")
    created: AwareDatetime
    revision: int = 1
    revision_reason: str | None = None
    currency: str
    model: str
    model_version: int | None = Field(description="In the registry; null for a stand-in")
    trained_until: AwareDatetime | None
    data_sha256: str = Field(description="Of the demand, weather and spot prices that were known")
    synthetic: bool
    plant: PlantUsed
    fallback: str | None = Field(description="Null, or why the price was not made in the usual way")
    warnings: list[str] = Field(default_factory=list, description="What is unusual, but was used")
    notes: list[str]
    temperature_c: float | None = Field(description="The day's expected mean")
    heat_mwh: dict[str, float] = Field(description="What each unit is expected to make")
    hours: list[Hour]
    preview: list[PreviewDay] = Field(default_factory=list, exclude_if=lambda days: not days)
    change: Change | None = _optional("Where the day before was published, and made in the usual way")

    @property
    def mean_price(self) -> float:
        """Every hour counts the same."""
        return fmean(hour.price for hour in self.hours)

    @property
    def table(self) -> pd.DataFrame:
        """The hours, on UTC."""
        rows = [hour.model_dump(exclude={"time"}) for hour in self.hours]
        return pd.DataFrame(rows, day_hours(self.day, self.timezone))

    def to_json(self) -> str:
        return self.model_dump_json(indent=2) + "\n"

    def to_csv(self) -> str:
        return csv_text(self.table.assign(format=self.format), self.timezone)

    @model_validator(mode="after")
    def _check_hours(self) -> Self:
        expected = [hour.timestamp() for hour in day_hours(self.day, self.timezone)]
        if [hour.time.timestamp() for hour in self.hours] != expected:
            raise ValueError(f"the hours are not those of {self.day}")
        return self


def hours_from(table: pd.DataFrame, timezone: str) -> list[Hour]:
    """The reverse of `Publication.table`, rounded as result tables are."""
    rows = (table.round(9) + 0.0).to_dict("records")
    times = table.index.tz_convert(timezone).to_pydatetime()
    return [Hour(time=time, **row) for time, row in zip(times, rows, strict=True)]
