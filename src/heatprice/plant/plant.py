"""The plant file: one description of production for every command."""

from collections.abc import Iterable
from datetime import date
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from heatprice.core.errors import InputError, check_name
from heatprice.core.schema import NonNegative, Positive, Rate, Schema
from heatprice.plant.finance import capital_recovery_factor, compound_capital_factor
from heatprice.plant.series import NonNegativeSeries, Series
from heatprice.plant.units import Unit


class Fuel(Schema):
    """All figures are per MWh of fuel."""

    price_per_mwh: Series
    tax_per_mwh: NonNegative = 0.0
    co2_t_per_mwh: NonNegative = 0.0
    emissions_kg_per_mwh: dict[str, NonNegative] = Field(default_factory=dict)

    @field_validator("tax_per_mwh", mode="before")
    @classmethod
    def _add_named_taxes(cls, tax: Any) -> Any:
        """Energy, carbon, sulphur and NOx taxes may be listed by name (Li et al. 2017, eq. 2-2)."""
        named = isinstance(tax, dict) and all(isinstance(part, int | float) for part in tax.values())
        return sum(tax.values()) if named else tax


class Distribution(Schema):
    """Pipes, losses and staff: what lies between the plant's gate and the customers' meters."""

    loss_share: Rate = 0.0  # of the heat sent out
    investment: NonNegative = 0.0
    lifetime_years: Positive | None = None
    fixed_om_per_year: NonNegative = 0.0
    variable_om_per_mwh: NonNegativeSeries = 0.0  # sold
    fees_per_year: NonNegative = 0.0  # income that the hourly price need not earn


class Plant(Schema):
    """The studies' cases add their own keys to these."""

    currency: str = Field(min_length=1)
    note: str | None = None  # shown with every result, to say that figures are assumed or synthetic
    scale_to_demand: bool = False
    interest_rate: Rate | None = None
    profit: Rate = 0.0
    electricity_price: Series | None = None
    electricity_tariff_per_mwh: NonNegative = 0.0
    co2_price: Series = 0.0
    outdoor_c: Series | None = None
    fuels: dict[str, Fuel] = Field(default_factory=dict)
    units: dict[str, Unit]
    distribution: Distribution | None = None

    @property
    def producers(self) -> dict[str, Unit]:
        return {name: unit for name, unit in self.units.items() if unit.kind != "storage"}

    @property
    def stores(self) -> dict[str, Unit]:
        return {name: unit for name, unit in self.units.items() if unit.kind == "storage"}

    @property
    def trades_electricity(self) -> bool:
        """Whether any unit buys or sells at the spot price."""
        return any(unit.electric_efficiency or self.buys_at_spot(unit) for unit in self.units.values())

    def buys_at_spot(self, unit: Unit) -> bool:
        """An electric unit does, unless it names an entry of `fuels` as its supply."""
        return unit.is_electric and unit.fuel in (None, "electricity") and unit.fuel not in self.fuels

    def capital_cost_per_year(self, name: str, compound: bool = False) -> float:
        """A unit's investment, less its subsidy, as equal yearly payments."""
        unit = self.units[name]
        net_investment = unit.investment * (1 - unit.subsidy_fraction)
        return self._yearly_payment(f"units.{name}", net_investment, unit.lifetime_years, compound)

    def distribution_cost_per_year(self, compound: bool = False) -> float:
        """The network's capital cost and fixed O&M, before any fees."""
        if (network := self.distribution) is None:
            return 0.0
        capital = self._yearly_payment("distribution", network.investment, network.lifetime_years, compound)
        return capital + network.fixed_om_per_year

    def fleet_on(self, day: date) -> tuple[str, ...]:
        """The units that are in service on a local day."""
        return tuple(name for name, unit in self.units.items() if unit.serves_on(day))

    def _yearly_payment(self, key: str, investment: float, years: float | None, compound: bool) -> float:
        if not investment:
            return 0.0
        if years is None:
            raise InputError(f"{key}: an investment needs lifetime_years. Add it.")
        if self.interest_rate is None:
            raise InputError(f"interest_rate: missing, but {key} has an investment. Add it; 0 is allowed.")
        factor = compound_capital_factor if compound else capital_recovery_factor
        return investment * factor(self.interest_rate, years)

    def given_unit_keys(self, keys: Iterable[str]) -> list[str]:
        """Where the file sets any of these unit keys, so that a command can say what it leaves out."""
        return [f"units.{name}.{key}" for key in keys for name, unit in self.units.items() if unit.gives(key)]

    @model_validator(mode="after")
    def _check_units(self) -> Self:
        if not self.producers:
            raise ValueError("units: nothing makes heat. Add a unit that is not a store.")
        for name, unit in self.units.items():
            if unit.fuel is not None and not self.buys_at_spot(unit):
                check_name(f"units.{name}.fuel", "fuel", unit.fuel, self.fuels)
        return self
