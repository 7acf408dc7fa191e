"""The settings of `bills` and `invoice`. conf/bills/default.yaml holds the defaults and explains each key."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from heatprice.core.schema import Files, Fraction, Names, NonNegative, Positive, Rate, Schema
from heatprice.plant.finance import capital_recovery_factor, compound_capital_factor
from heatprice.pricing.tariffs.exchange import Currency, ExchangeRates


class Electricity(Schema):
    price_per_mwh: NonNegative | None
    currency: Currency


class HeatPump(Schema):
    investment_per_kw: NonNegative
    currency: Currency
    lifetime_years: Annotated[float, Field(gt=0, le=100)]
    interest_rate: Rate
    capital: Literal["annuity", "compound"]
    scop: Positive

    @property
    def cost_per_kw_year(self) -> float:
        factor = compound_capital_factor if self.capital == "compound" else capital_recovery_factor
        return self.investment_per_kw * factor(self.interest_rate, self.lifetime_years)


class Shift(Schema):
    share: Fraction
    hours: Annotated[int, Field(ge=1, le=24)]


class MeterFiles(Schema):
    files: Files = ()  # unset: `column` is one of data.customers
    column: str | None = None  # in long form


class Contract(Schema):
    """The local days on which a customer is supplied, both included."""

    first: date = Field(default=date.min, alias="from")
    last: date = Field(default=date.max, alias="to")

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.last < self.first:
            raise ValueError(f"it ends on {self.last}, before it starts on {self.first}. Swap them.")
        return self


class BillsSettings(Schema):
    tariffs: Names
    tariff_files: Files
    baseline: str | None
    same_income: bool
    year: Annotated[int, Field(ge=1900, le=2200)] | None
    exchange_rates: ExchangeRates
    customer: str | None
    electricity: Electricity
    heat_pump: HeatPump
    shift: Shift
    volume: MeterFiles = MeterFiles()
    return_temperature: MeterFiles = MeterFiles()
    contracts: dict[str, Contract] = Field(default_factory=dict)
