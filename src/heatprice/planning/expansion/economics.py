"""The prices and costs of a case, and the scenarios that look at them."""

import math
from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from heatprice.core.schema import Positive, Rate, Schema

_LARGEST = 1e30  # so that no product overflows

Amount = Annotated[float, Field(ge=0, le=_LARGEST)]
Name = Annotated[str, Field(min_length=1)]
Years = Annotated[int, Field(ge=1, le=500)]
Viewpoint = Literal["company", "customer", "society"]


def _check_shares(shares: Iterable[float]) -> None:
    if abs((total := sum(shares)) - 1) > 1e-5:
        raise ValueError(f"the shares add up to {total:g}. Make them add up to 1, and write 0.5 for 50%.")


class FuelShare(Schema):
    share: Amount
    price_per_mwh: Amount


class Alternative(Schema):
    price_per_mwh: Amount
    connection_cost_per_customer: Amount


class LabourFormula(Schema):
    """The average cost of labour per MWh is `constant` − `slope`·ln(`production_mwh`)."""

    constant: Amount
    slope: Amount
    production_mwh: Positive

    @property
    def marginal_per_mwh(self) -> float:
        """Equation 2 of Fernandez-Lacruz and Lohmander (2010)."""
        return self.constant - self.slope * (1 + math.log(self.production_mwh))

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.marginal_per_mwh < 0:
            raise ValueError("gives a negative cost at this production. Check it, or give labour_per_mwh.")
        return self


class MaintainedAsset(Schema):
    investment: Amount
    share_per_year: Rate


class OmShares(Schema):
    """Operation and maintenance as yearly shares of what is invested, spread over the heat sold."""

    assets: dict[Name, MaintainedAsset] = Field(min_length=1)
    sales_mwh: Positive

    @property
    def per_mwh(self) -> float:
        return sum(asset.investment * asset.share_per_year for asset in self.assets.values()) / self.sales_mwh


class Economics(Schema):
    heat_price_per_mwh: Amount
    vat_rate: Rate
    fuels: dict[Name, FuelShare]
    transport_per_mwh: Amount
    labour_per_mwh: Amount | None = None
    labour_formula: LabourFormula | None = None
    om_per_mwh: Amount | None = None
    om_shares: OmShares | None = None
    amortisation_years: Years
    alternatives: dict[Name, Alternative] = Field(default_factory=dict)

    @property
    def fuel_per_mwh(self) -> float:
        return sum(fuel.share * fuel.price_per_mwh for fuel in self.fuels.values())

    @model_validator(mode="after")
    def _check_one_form(self) -> Self:
        for figure, formula in [("labour_per_mwh", "labour_formula"), ("om_per_mwh", "om_shares")]:
            if (missing := getattr(self, figure) is None) == (getattr(self, formula) is None):
                has = f"neither {figure} nor {formula}" if missing else f"both {figure} and {formula}"
                raise ValueError(f"has {has}. Give one of them.")
        return self

    @field_validator("fuels")
    @classmethod
    def _check_fuel_shares(cls, fuels: dict[str, FuelShare]) -> dict[str, FuelShare]:
        _check_shares(fuel.share for fuel in fuels.values())
        return fuels


class Scenario(Schema):
    title: Name | None = None
    viewpoint: Viewpoint | None = None
    switch_from: dict[Name, Amount] = Field(default_factory=dict)
    subsidy_per_customer: Amount = 0.0
    profit_per_customer_year: Annotated[float, Field(ge=-_LARGEST, le=_LARGEST)] | None = None
    connection_cost_per_customer: Amount | None = None

    @field_validator("switch_from")
    @classmethod
    def _check_switch_shares(cls, shares: dict[str, float]) -> dict[str, float]:
        if shares:
            _check_shares(shares.values())
        return shares

    @model_validator(mode="after")
    def _check_viewpoint(self) -> Self:
        if self.viewpoint is None and self.profit_per_customer_year is None:
            raise ValueError("has neither viewpoint nor profit_per_customer_year. Add one of them.")
        if self.viewpoint in ("customer", "society") and not self.switch_from:
            raise ValueError("switch_from is missing. Say what heating the customers leave, as in {oil: 1}.")
        if self.subsidy_per_customer and self.viewpoint != "customer":
            raise ValueError("subsidy_per_customer counts only with viewpoint: customer. Remove it.")
        return self
