"""The plant file: one description of production for every command."""

from collections.abc import Iterable
from datetime import date
from typing import Any, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from heatprice.core.errors import InputError, check_name
from heatprice.core.schema import NonNegative, Positive, Rate, Schema
from heatprice.plant.dated import Dated
from heatprice.plant.finance import capital_recovery_factor, compound_capital_factor
from heatprice.plant.series import NonNegativeSeries, Parts, Series, dated_figures, dated_form
from heatprice.plant.unit_checks import COMMITMENT_KEYS
from heatprice.plant.units import Unit

_MOST_CO2_T_PER_MWH = 2  # blast furnace gas gives 0.94, and power from lignite about 1.2


class Fuel(Schema):
    """All figures are per MWh of fuel."""

    price_per_mwh: Series
    tax_per_mwh: NonNegativeSeries = 0.0
    co2_t_per_mwh: NonNegative = 0.0
    emissions_kg_per_mwh: dict[str, NonNegative] = Field(default_factory=dict)

    @field_validator("tax_per_mwh", mode="before")
    @classmethod
    def _add_named_taxes(cls, tax: Any) -> Any:
        """Energy, carbon, sulphur and NOx taxes may be listed by name (Li et al. 2017, eq. 2-2)."""
        if not isinstance(tax, dict) or dated_form(tax):
            return tax
        named = Parts.model_validate(tax if set(tax) == {"parts"} else {"parts": tax})
        if any(isinstance(part, Dated) for part in named.parts.values()):
            return named
        return np.asarray(sum(map(np.asarray, named.parts.values()))).tolist()

    @field_validator("co2_t_per_mwh")
    @classmethod
    def _check_co2(cls, co2_t_per_mwh: float) -> float:
        if co2_t_per_mwh > _MOST_CO2_T_PER_MWH:
            raise ValueError(
                f"no fuel gives {co2_t_per_mwh:g} tonnes of CO2 a MWh. "
                f"If these are kg, write {co2_t_per_mwh / 1000:g}."
            )
        return co2_t_per_mwh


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
    electricity_tariff_per_mwh: NonNegativeSeries = 0.0
    co2_price: Series = 0.0
    outdoor_c: Series | None = None
    commitment: bool | None = None  # unset: true if a unit has any of the COMMITMENT_KEYS
    spill: bool = True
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
    def has_commitment(self) -> bool:
        """Whether units are switched on and off, within their minimum loads and times."""
        return bool(self.given_unit_keys(COMMITMENT_KEYS)) if self.commitment is None else self.commitment

    @property
    def trades_electricity(self) -> bool:
        """Whether any unit buys or sells at the spot price."""
        return any(map(self.trades, self.units.values()))

    @property
    def dated_in_use(self) -> dict[str, Dated]:
        """The dated figures by key, without the prices of what no unit buys."""
        bought = {unit.fuel for unit in self.units.values()}
        unused = []
        if self.trades_electricity:
            bought.add("electricity")
        else:
            unused += ["electricity_price", "electricity_tariff_per_mwh"]
        fuels = {name: fuel for name, fuel in self.fuels.items() if name in bought}
        if not any(fuel.co2_t_per_mwh for fuel in fuels.values()):
            unused.append("co2_price")
        return dated_figures({key: value for key, value in self if key not in unused} | {"fuels": fuels})

    def trades(self, unit: Unit) -> bool:
        return bool(unit.electric_efficiency) or self.buys_at_spot(unit)

    def buys_at_spot(self, unit: Unit) -> bool:
        """An electric unit does, unless it names an entry of `fuels` as its supply."""
        return unit.is_electric and unit.fuel in (None, "electricity") and unit.fuel not in self.fuels

    def capital_cost_per_year(self, name: str, compound: bool = False) -> float:
        """A unit's investment, less its subsidy, as equal yearly payments."""
        unit = self.units[name]
        net_investment = unit.investment * (1 - unit.subsidy_fraction)
        return self._yearly_payment(f"units.{name}", net_investment, unit.lifetime_years, compound)

    def extension_cost_per_year(self, name: str) -> float:
        """The same for each MW, or each MWh of a store, that `extend` adds."""
        unit = self.units[name]
        net_investment = (unit.extend.cost if unit.extend else 0.0) * (1 - unit.subsidy_fraction)
        return self._yearly_payment(f"units.{name}", net_investment, unit.lifetime_years, compound=False)

    def distribution_cost_per_year(self, compound: bool = False) -> float:
        """The network's capital cost and fixed O&M, before any fees."""
        if (network := self.distribution) is None:
            return 0.0
        capital = self._yearly_payment("distribution", network.investment, network.lifetime_years, compound)
        return capital + network.fixed_om_per_year

    def fleet_on(self, day: date) -> tuple[str, ...]:
        """The units that are in service on a local day."""
        return tuple(name for name, unit in self.units.items() if unit.serves_on(day))

    def as_on(self, day: date) -> Self:
        """With just those units."""
        return self.model_copy(update={"units": {name: self.units[name] for name in self.fleet_on(day)}})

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
