"""What the units, the network and the substations cost at one level, before VAT."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.parts import Level
from heatprice.planning.temperature.pipes import PriceClass, price_class
from heatprice.planning.temperature.rates import Rates, booster_rates, unit_rates
from heatprice.planning.temperature.year import Year, boosted_mwh, heat_by_year_mwh
from heatprice.plant.series import Array
from heatprice.pricing.tariffs.metered import KW_PER_MW

_HOUSE_FULL_LOAD_HOURS = 1850  # DTU's section 2.1.1, for Denmark's climate


class Asset(NamedTuple):
    investment: float
    lifetime_years: int


@dataclass(frozen=True)
class Account:
    assets: list[Asset]
    fixed_om: float
    made: list[tuple[Array, Rates]] = field(default_factory=list)  # each maker's MWh of heat in each year

    def running_costs(self, years: int) -> dict[str, Array]:
        """Each item's amount in each year."""
        costs = {"O&M": np.full(years, float(self.fixed_om))}
        for heat_mwh, rates in self.made:
            for item, cost in rates.costs.items():
                costs[item] = costs.get(item, 0.0) + heat_mwh * cost
        return costs


class Accounts(NamedTuple):
    """Units and network are the company's, and substations the consumers'."""

    units: Account
    network: Account
    substations: Account

    @property
    def first_year(self) -> list[tuple[float, Rates]]:
        return [(float(heat_mwh[0]), rates) for account in self for heat_mwh, rates in account.made]


def accounts(case: TemperatureCase, level_name: str, year: Year) -> Accounts:
    level = case.levels[level_name]
    return Accounts(_units(case, level, year), _network(case, level_name, year), _substations(case, level))


def pipe_classes(case: TemperatureCase, level_name: str, year: Year) -> dict[str, PriceClass]:
    """The class of each of a level's two pipe prices."""
    loads_kw = {
        "service_line_per_house": KW_PER_MW * case.demand.heat_per_house_mwh / _HOUSE_FULL_LOAD_HOURS,
        "main_line_per_m": case.network.main_line_kw or KW_PER_MW * year.peak_mw,
    }
    return {
        key: price_class(getattr(case.levels[level_name], key), load_kw, f"levels.{level_name}.{key}")
        for key, load_kw in loads_kw.items()
    }


def _units(case: TemperatureCase, level: Level, year: Year) -> Account:
    units, rates = year.units.values(), unit_rates(case, level, year)
    return Account(
        [Asset(unit.investment, int(unit.lifetime_years)) for unit in units if unit.lifetime_years],
        sum(unit.fixed_om_per_year for unit in units),
        [(heat_mwh, rates[name]) for name, heat_mwh in heat_by_year_mwh(case, year).items()],
    )


def _network(case: TemperatureCase, level_name: str, year: Year) -> Account:
    network, classes = case.network, pipe_classes(case, level_name, year)
    investment = (
        case.demand.houses * classes["service_line_per_house"].price
        + network.main_line_m * classes["main_line_per_m"].price
        + network.station_per_mw * year.peak_mw
    )
    return Account([Asset(investment, network.lifetime_years)], network.om_rate * investment)


def _substations(case: TemperatureCase, level: Level) -> Account:
    assets, made, om = [], [], 0.0
    for name, heat_mwh in boosted_mwh(case, level).items():
        substation, houses = case.substations[name], case.demand.houses * level.substations[name]
        assets.append(Asset(houses * substation.investment, substation.lifetime_years))
        om += houses * substation.fixed_om_per_year
        if substation.fuel is not None:
            made.append((heat_mwh * case.growth, booster_rates(case, substation)))
    return Account(assets, om, made)
