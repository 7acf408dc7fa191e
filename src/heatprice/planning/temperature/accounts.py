"""What the units, the network and the substations cost at one level, before VAT."""

from dataclasses import dataclass, field
from typing import NamedTuple

from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.parts import Level
from heatprice.planning.temperature.steady import ANY_HOUR
from heatprice.planning.temperature.year import Year, boosted_mwh
from heatprice.plant.plant import Fuel
from heatprice.plant.running import blocks, fuel_cost_per_mwh


class Asset(NamedTuple):
    investment: float
    lifetime_years: int


class Burnt(NamedTuple):
    fuel: Fuel
    mwh: float
    cost: float  # with tax


_BOUGHT_AS_HEAT = Fuel(price_per_mwh=0.0)  # solar and waste heat count as fuel, without tax or emissions


@dataclass(frozen=True)
class Account:
    """Assets, and the amounts of one year."""

    assets: list[Asset]
    om: float
    burnt: list[Burnt] = field(default_factory=list)
    electricity_sold: float = 0.0

    @property
    def taxes(self) -> float:
        return sum(entry.mwh * ANY_HOUR.along(entry.fuel.tax_per_mwh).item() for entry in self.burnt)

    @property
    def fuel_cost(self) -> float:
        """Without tax."""
        return sum(entry.cost for entry in self.burnt) - self.taxes

    def emitted_kg(self, pollutant: str) -> float:
        return sum(entry.mwh * entry.fuel.emissions_kg_per_mwh.get(pollutant, 0.0) for entry in self.burnt)


class Accounts(NamedTuple):
    """Units and network are the company's, and substations the consumers'."""

    units: Account
    network: Account
    substations: Account


def accounts(case: TemperatureCase, level: Level, year: Year) -> Accounts:
    return Accounts(_units(case, year), _network(case, level, year), _substations(case, level))


def _units(case: TemperatureCase, year: Year) -> Account:
    plant = case.model_copy(update={"units": year.units})
    burnt, sold, om = [], 0.0, sum(unit.fixed_om_per_year for unit in year.units.values())
    for name, heat_mwh in year.heat_mwh.items():
        (block,), fuel_name = blocks(plant, name, ANY_HOUR), year.units[name].fuel
        fuel = _BOUGHT_AS_HEAT if fuel_name is None else case.fuels[fuel_name]
        burnt.append(Burnt(fuel, heat_mwh * block.energy_in_mwh.item(), heat_mwh * block.energy_cost.item()))
        sold += heat_mwh * block.power_value.item()
        om += heat_mwh * ANY_HOUR.along(year.units[name].variable_om_per_mwh).item()
    assets = [Asset(u.investment, int(u.lifetime_years)) for u in year.units.values() if u.lifetime_years]
    return Account(assets, om, burnt, sold)


def _network(case: TemperatureCase, level: Level, year: Year) -> Account:
    network = case.network
    investment = (
        case.demand.houses * level.service_line_per_house
        + network.main_line_m * level.main_line_per_m
        + network.station_per_mw * year.peak_mw
    )
    return Account([Asset(investment, network.lifetime_years)], om=network.om_rate * investment)


def _substations(case: TemperatureCase, level: Level) -> Account:
    assets, burnt, om = [], [], 0.0
    for name, heat_mwh in boosted_mwh(case, level).items():
        substation, houses = case.substations[name], case.demand.houses * level.substations[name]
        assets.append(Asset(houses * substation.investment, substation.lifetime_years))
        om += houses * substation.fixed_om_per_year
        if substation.fuel is not None:
            fuel_mwh, cost = heat_mwh / substation.cop, fuel_cost_per_mwh(case, substation.fuel, ANY_HOUR)
            burnt.append(Burnt(case.fuels[substation.fuel], fuel_mwh, fuel_mwh * cost.item()))
    return Account(assets, om, burnt)
