"""The keys that a study of network temperatures adds to a plant. docs/low-temperature.md has their table."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.core.errors import check_name
from heatprice.core.schema import Fraction, NonNegative, Rate
from heatprice.planning.temperature.curves import NETWORK_LOSS, RESPONSES
from heatprice.planning.temperature.parts import (
    Demand,
    Growth,
    Level,
    Loans,
    Period,
    Pipework,
    Profile,
    Subsidy,
    Substation,
    check_shares,
)
from heatprice.planning.temperature.sensitivity.keys import Sensitivity
from heatprice.planning.temperature.yearly import compounded, each_year
from heatprice.plant.capacity import rated_mw
from heatprice.plant.plant import Plant
from heatprice.plant.presets import SUBSTATION_CURRENCY
from heatprice.plant.running import own_electricity_price
from heatprice.plant.series import Array, NonNegativeSeries
from heatprice.plant.units import Unit

_HOT_WATER_SUPPLY_C = 50  # a cooler supply cannot heat tap water without a booster
_PRESET_COSTS = {
    "substations": ("investment", "fixed_om_per_year"),
    "levels": ("service_line_per_house", "main_line_per_m"),
}


class TemperatureCase(Plant, Period):
    interest_rate: Rate
    social_discount_rate: Rate | None = None
    loans: Loans | None = None
    residual_value: Literal["end", "start"] = "end"
    heat_price_per_mwh: NonNegativeSeries
    vat: Fraction
    net_tax_factor: NonNegative
    distortion_loss: Fraction
    net_price_index: Growth = 0.0  # by which the fuel taxes rise each year
    emission_costs_per_kg: dict[str, NonNegativeSeries]
    subsidies: dict[str, Subsidy] = Field(default_factory=dict)  # by unit
    full_load_hours: Annotated[float, Field(gt=0, le=HOURS_PER_YEAR)] = 5000  # for comparing the producers
    demand: Demand
    profile: Profile
    network: Pipework
    substations: dict[str, Substation]
    levels: dict[str, Level]
    sensitivity: Sensitivity = Field(default_factory=Sensitivity)

    @property
    def reference(self) -> str:
        """The name of the level with which all are compared."""
        return next(iter(self.levels))

    @property
    def solar(self) -> str | None:
        return next((name for name, unit in self.units.items() if unit.kind == "solar"), None)

    @property
    def fuelled(self) -> dict[str, Unit]:
        """The units that cover what the sun leaves, in their order of use."""
        return {name: unit for name, unit in self.producers.items() if unit.kind != "solar"}

    @property
    def boosters(self) -> dict[str, Substation]:
        return {
            name: substation for name, substation in self.substations.items() if substation.hot_water_share
        }

    @property
    def growth(self) -> Array:
        """The demand in each year over the first year's."""
        return compounded(self.demand.growth_per_year, self.years)

    def discount_rate(self, party: str) -> float:
        if party == "society" and self.social_discount_rate is not None:
            return self.social_discount_rate
        return self.interest_rate

    def prices_at(self, level: Level) -> Array:
        """The heat price in each year."""
        own = level.heat_price_per_mwh
        return each_year(self.years).along(self.heat_price_per_mwh if own is None else own)

    def loss_at(self, level: Level) -> float:
        """The share of the heat produced that the pipes lose."""
        first = self.levels[self.reference]
        if level.loss is not None:
            return level.loss
        if first.loss is None:
            return NETWORK_LOSS.at(level.temperatures)
        return first.loss * NETWORK_LOSS.ratio(level.temperatures, first.temperatures)

    @model_validator(mode="before")
    @classmethod
    def _check_preset_currency(cls, keys: Any) -> Any:
        """Checked first, since a preset's costs look like the user's own once they are filled in."""
        currency = keys.get("currency") or SUBSTATION_CURRENCY
        if str(currency).upper() in (SUBSTATION_CURRENCY, "€"):
            return keys
        for section, costs in _PRESET_COSTS.items():
            for name, own in keys[section].items() if isinstance(keys.get(section), dict) else ():
                if isinstance(own, dict) and "preset" in own and set(costs) - set(own):
                    raise ValueError(
                        f"{section}.{name}: a preset's costs are in {SUBSTATION_CURRENCY}. "
                        f"Give {' and '.join(costs)} in {currency}."
                    )
        return keys

    @model_validator(mode="after")
    def _check_levels(self) -> Self:
        if len(self.levels) < 2:
            raise ValueError("levels: there is nothing to compare. Give at least two levels.")
        for name, level in self.levels.items():
            for kind, fraction in level.substations.items():
                check_name(f"levels.{name}.substations", "substation", kind, self.substations)
                if fraction and level.supply_c < _HOT_WATER_SUPPLY_C and kind not in self.boosters:
                    raise ValueError(
                        f"levels.{name}: supply_c {level.supply_c:g} is too cool for hot water, and {kind} "
                        f"is no booster. Give every house a booster, or supply {_HOT_WATER_SUPPLY_C} °C."
                    )
            if (loss := self.loss_at(level)) >= 1:
                raise ValueError(
                    f"levels.{name}: the first level's loss grows to {loss:.3g} here. Give a loss."
                )
        return self

    @model_validator(mode="after")
    def _check_fuels(self) -> Self:
        has_electricity = own_electricity_price(self) is not None
        for name, fuel in self.fuels.items():
            place, kind = f"fuels.{name}.emissions_kg_per_mwh", "pollutant in emission_costs_per_kg"
            for pollutant in fuel.emissions_kg_per_mwh:
                check_name(place, kind, pollutant, self.emission_costs_per_kg)
        for name, substation in self.substations.items():
            if substation.fuel is not None and not (substation.fuel == "electricity" and has_electricity):
                check_name(f"substations.{name}.fuel", "fuel", substation.fuel, self.fuels)
        for name, unit in self.units.items():
            if (unit.kind == "chp" or self.buys_at_spot(unit)) and not has_electricity:
                raise ValueError(
                    f"units.{name}: a {unit.kind} needs the price of electricity. Add fuels.electricity."
                )
        return self

    @model_validator(mode="after")
    def _check_each_unit(self) -> Self:
        for name, unit in self.units.items():
            check_name(f"units.{name}.response", "response", unit.response, RESPONSES)
            if unit.investment and unit.lifetime_years is None:
                raise ValueError(f"units.{name}: an investment needs lifetime_years. Add it.")
            if (unit.lifetime_years or 0) % 1:
                raise ValueError(
                    f"units.{name}.lifetime_years: {unit.lifetime_years:g} is not whole. Round it."
                )
            key = "capacity_mwh" if name in self.stores else "capacity_mw"
            if not (unit.capacity_mwh if name in self.stores else rated_mw(unit)):
                raise ValueError(f"units.{name}.{key}: the unit has no size. Give one above 0, or remove it.")
        return self

    @model_validator(mode="after")
    def _check_subsidies(self) -> Self:
        by_level = {f"levels.{name}.subsidies": level.subsidies for name, level in self.levels.items()}
        for place, subsidies in ({"subsidies": self.subsidies} | by_level).items():
            for name, subsidy in subsidies.items():
                check_name(place, "unit that makes heat", name, self.producers)
                if subsidy.electricity_per_mwh and self.units[name].kind != "chp":
                    raise ValueError(
                        f"{place}.{name}.electricity_per_mwh: only a chp makes electricity. Use heat_per_mwh."
                    )
        return self

    @model_validator(mode="after")
    def _check_solar_and_pit(self) -> Self:
        for kind in ("solar", "storage") if self.solar else ():
            names = [name for name, unit in self.units.items() if unit.kind == kind]
            if len(names) > 1:
                raise ValueError(
                    f"units: {' and '.join(names)} are {kind} units, but one is the most. Merge them."
                )
        return self

    @model_validator(mode="after")
    def _check_heat_shares(self) -> Self:
        shares = {name: unit.heat_share for name, unit in self.units.items() if unit.heat_share is not None}
        for name in self.units if shares else ():
            if name in self.fuelled and name not in shares:
                raise ValueError(
                    f"units.{name}.heat_share: missing. Give it to all fuelled units, or to none."
                )
            if name in shares and name not in self.fuelled:
                raise ValueError(f"units.{name}.heat_share: only a fuelled unit is sized by it. Remove it.")
        if shares:
            check_shares(shares.values(), "units: the values of heat_share")
        return self
