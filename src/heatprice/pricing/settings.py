"""The choices behind an hourly price. conf/config.yaml explains each."""

from datetime import date
from typing import Literal, Self

from pydantic import field_validator, model_validator

from heatprice.core.schema import Fraction, NonNegative, Positive, Schema

Allocation = Literal["market", "energy", "exergy"]
ALLOCATION_NAMES: dict[Allocation, str] = {"market": "M-1", "energy": "M-2", "exergy": "M-3"}


class PricingSettings(Schema):
    rule: Literal["lcoh", "cost_plus", "marginal", "marginal_plus"] = "lcoh"
    allocation: Allocation = "market"
    capital: Literal["annuity", "compound"] = "annuity"
    min_full_load_hours: NonNegative = 200.0
    supply_c: Positive = 90.0
    return_c: Positive = 45.0
    floor: float | None = None
    cap: float | None = None
    expected_mwh_per_year: Positive | None = None
    true_up: bool = False
    true_up_limit: Fraction = 0.1
    budget_year_start: str = "01-01"
    opening_balance: float | None = None

    @field_validator("budget_year_start")
    @classmethod
    def _check_day(cls, text: str) -> str:
        try:
            return date.fromisoformat(f"2001-{text}").strftime("%m-%d")
        except ValueError:
            raise ValueError(f'"{text}" is not a day of every year. Write month and day: "07-01".') from None

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.floor is not None and self.cap is not None and self.floor > self.cap:
            raise ValueError(f"floor {self.floor:g} is above cap {self.cap:g}. Swap them.")
        if self.return_c >= self.supply_c:
            raise ValueError(f"return_c {self.return_c:g} is not below supply_c {self.supply_c:g}. Lower it.")
        return self
