"""What a MWh of heat from one unit or booster takes and costs, in each year of the study."""

from dataclasses import dataclass

import numpy as np

from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.parts import Level, Substation
from heatprice.planning.temperature.year import Year
from heatprice.planning.temperature.yearly import compounded, each_year
from heatprice.plant.plant import Fuel
from heatprice.plant.running import blocks, fuel_cost_per_mwh
from heatprice.plant.series import Array

_BOUGHT_AS_HEAT = Fuel(price_per_mwh=0.0)  # solar and waste heat count as fuel, without tax or emissions


@dataclass(frozen=True)
class Rates:
    """All per MWh of heat, before VAT."""

    fuel_mwh: float
    emissions_kg: dict[str, float]
    costs: dict[str, Array]  # by item of the cash flows; an income is negative


def unit_rates(case: TemperatureCase, level: Level, year: Year) -> dict[str, Rates]:
    plant, years, found = case.model_copy(update={"units": year.units}), each_year(case.years), {}
    for name in year.heat_mw:
        (block,), fuel_name = blocks(plant, name, years), year.units[name].fuel
        fuel = _BOUGHT_AS_HEAT if fuel_name is None else case.fuels[fuel_name]
        others = {"O&M": block.variable_om, "electricity sold": -block.power_value}
        if subsidy := (case.subsidies | level.subsidies).get(name):
            paid = years.along(subsidy.heat_per_mwh) + block.power_out_mwh * years.along(
                subsidy.electricity_per_mwh
            )
            others["subsidies"] = -paid * (np.arange(case.years) < (subsidy.years or case.years))
        found[name] = _rates(case, fuel, float(block.energy_in_mwh[0]), block.energy_cost, others)
    return found


def booster_rates(case: TemperatureCase, booster: Substation) -> Rates:
    assert booster.fuel is not None, "the schema asks a booster for it"
    cost = fuel_cost_per_mwh(case, booster.fuel, each_year(case.years)) / booster.cop
    return _rates(case, case.fuels[booster.fuel], 1 / booster.cop, cost, {})


def _rates(
    case: TemperatureCase, fuel: Fuel, fuel_mwh: float, cost_with_tax: Array, others: dict[str, Array]
) -> Rates:
    years, nothing = each_year(case.years), np.zeros(case.years)
    tax = fuel_mwh * years.along(fuel.tax_per_mwh)
    kg = {name: fuel_mwh * fuel.emissions_kg_per_mwh.get(name, 0.0) for name in case.emission_costs_per_kg}
    harm = (kg[name] * years.along(cost) for name, cost in case.emission_costs_per_kg.items() if kg[name])
    costs = dict.fromkeys(("O&M", "electricity sold", "subsidies"), nothing) | {
        "fuel": cost_with_tax - tax,
        "taxes": tax * compounded(case.net_price_index, case.years),
        "emissions": sum(harm, nothing),
    }
    return Rates(fuel_mwh, kg, costs | others)
