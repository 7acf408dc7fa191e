"""What it costs to run a unit. Every command takes its running costs from here."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from heatprice.core.errors import InputError
from heatprice.plant.capacity import available_mw, available_share
from heatprice.plant.conditions import Conditions
from heatprice.plant.plant import Plant
from heatprice.plant.series import Array, Figure
from heatprice.plant.units import CopCurve


@dataclass(frozen=True)
class Block:
    """Heat that a unit makes at one cost. All but the capacity is per MWh of heat, one value a step."""

    unit: str
    source: Literal["main", "condensation", "bypass"]
    capacity_mw: Array
    energy_in_mwh: Array  # fuel or electricity
    energy_cost: Array  # of that fuel or electricity, or the price of waste heat
    power_out_mwh: Array
    power_value: Array
    variable_om: Array

    @property
    def running_cost(self) -> Array:
        """Net of the electricity sold, so it may be negative."""
        return self.energy_cost - self.power_value + self.variable_om


def blocks(plant: Plant, name: str, conditions: Conditions) -> list[Block]:
    """A producer's heat in the order of use. Only a CHP has more than the main block."""
    unit, nothing = plant.units[name], np.zeros(conditions.steps)
    price, variable_om = _energy_price(plant, name, conditions), conditions.along(unit.variable_om_per_mwh)

    def block(source: Literal["main", "condensation", "bypass"], mw: Array, energy_in: Array) -> Block:
        power = energy_in * unit.electric_efficiency if source == "main" else nothing
        value = power * spot_price(plant, conditions) if unit.electric_efficiency else nothing
        return Block(name, source, mw, energy_in, energy_in * price, power, value, variable_om)

    efficiency = _heat_per_energy_in(plant, name, conditions)
    found = [block("main", available_mw(unit, conditions), 1 / efficiency)]
    share = available_share(unit, conditions) * (found[0].capacity_mw > 0)
    if unit.condensation_mw:
        found.append(block("condensation", unit.condensation_mw * share, nothing))
    if unit.bypass_mw:  # the steam that would have made power makes heat too
        found.append(block("bypass", unit.bypass_mw * share, 1 / (efficiency + unit.electric_efficiency)))
    return found


def running_cost_per_mwh(plant: Plant, name: str, conditions: Conditions) -> Array:
    """A producer's variable cost of heat, net of electricity sold. For a CHP: in joint production."""
    return blocks(plant, name, conditions)[0].running_cost


def fuel_cost_per_mwh(plant: Plant, fuel_name: str, conditions: Conditions) -> Array:
    """Price, taxes and CO2 for a MWh of fuel (Li et al. 2017, eq. 2-2)."""
    fuel = plant.fuels[fuel_name]
    co2_cost = fuel.co2_t_per_mwh * conditions.along(plant.co2_price)
    return conditions.along(fuel.price_per_mwh) + conditions.along(fuel.tax_per_mwh) + co2_cost


def own_electricity_price(plant: Plant) -> Figure | None:
    """The plant file's price for electricity: `electricity_price`, or else that of `fuels.electricity`."""
    if plant.electricity_price is None and "electricity" in plant.fuels:
        return plant.fuels["electricity"].price_per_mwh
    return plant.electricity_price


def spot_price(plant: Plant, conditions: Conditions) -> Array:
    """What electricity sells for, per MWh."""
    price = own_electricity_price(plant) if conditions.spot_price is None else conditions.spot_price
    if price is None:
        raise InputError("electricity_price: missing, but a unit uses or sells electricity. Add it.")
    return conditions.along(price)


def outdoor_c(plant: Plant, conditions: Conditions) -> Array | None:
    """The outdoor temperature from the weather, or else from the plant file."""
    temperature = plant.outdoor_c if conditions.outdoor_c is None else conditions.outdoor_c
    return None if temperature is None else conditions.along(temperature)


def _energy_price(plant: Plant, name: str, conditions: Conditions) -> Array:
    unit = plant.units[name]
    if plant.buys_at_spot(unit):
        price = spot_price(plant, conditions) + conditions.along(plant.electricity_tariff_per_mwh)
        if supply := plant.fuels.get("electricity"):
            co2_cost = supply.co2_t_per_mwh * conditions.along(plant.co2_price)
            price = price + conditions.along(supply.tax_per_mwh) + co2_cost
        return price
    if unit.fuel is not None:
        return fuel_cost_per_mwh(plant, unit.fuel, conditions)
    return conditions.along(unit.price_per_mwh)


def _heat_per_energy_in(plant: Plant, name: str, conditions: Conditions) -> Array:
    unit = plant.units[name]
    if unit.kind in ("waste_heat", "solar"):  # bought as heat; their efficiency only sets how much there is
        return np.ones(conditions.steps)
    if not isinstance(unit.cop, CopCurve):
        return conditions.along(unit.cop or unit.efficiency)
    temperature_c = outdoor_c(plant, conditions)
    if temperature_c is None:
        raise InputError(
            f"units.{name}.cop follows the outdoor temperature, which is not given. "
            "Add outdoor_c to the file or, to price heat, give data.weather."
        )
    return unit.cop.at(temperature_c)
