"""Roughly how large a currency's sums are. This serves to find slips, and converts nothing."""

import re

import numpy as np

from heatprice.plant.capacity import rated_mw
from heatprice.plant.dated import levels
from heatprice.plant.plant import Plant
from heatprice.plant.units import Kind, Unit

_NAMES_BY_RATE = {
    1: "EUR € EURO USD $ GBP £ CHF CAD",
    2: "BGN BAM AUD NZD",
    4.5: "PLN RON",
    7.5: "DKK CNY",
    11: "SEK NOK KR",
    25: "CZK",
}
_PER_EUR = {name: rate for rate, names in _NAMES_BY_RATE.items() for name in names.split()}
_CODE = re.compile(rf"(?<![^\W_])({'|'.join(name for name in _PER_EUR if len(name) == 3)})(?![^\W_])")

# The low end of what it costs to build a MW of heat or, for a store, a MWh.
CHEAP_TO_BUILD_EUR: dict[Kind, float] = {
    "boiler": 30_000,
    "electric_boiler": 30_000,
    "chp": 80_000,
    "heat_pump": 300_000,
    "waste_heat": 10_000,
    "solar": 100_000,
    "storage": 300,
}
_DEAR_ENERGY_EUR_PER_MWH, _DEAR_OVER_CHEAP_TO_BUILD = 100, 30


def known_rate(plant: Plant) -> float | None:
    """The plant's money for one EUR, if its currency is one whose worth has long been steady."""
    return _PER_EUR.get(plant.currency.strip().upper())


def other_currency(label: str, plant: Plant) -> str | None:
    """The code of a currency that a column's name holds, if the plant's is a code too, and is not there."""
    own, named = plant.currency.strip().upper(), _CODE.findall(label.upper())
    return named[0] if named and own not in named and _CODE.fullmatch(own) else None


def lowest_rate(plant: Plant) -> float:
    """The plant's money for one EUR: known, or else the least that its own highest figures allow."""
    prices = [np.median(levels(fuel.price_per_mwh)) for fuel in plant.fuels.values()]
    built = [
        unit.investment / size(unit) / CHEAP_TO_BUILD_EUR[unit.kind] / _DEAR_OVER_CHEAP_TO_BUILD
        for unit in plant.units.values()
        if size(unit)
    ]
    return known_rate(plant) or float(max([1, *np.divide(prices, _DEAR_ENERGY_EUR_PER_MWH), *built]))


def size(unit: Unit) -> float:
    """In MW or, for a store, in MWh."""
    return unit.capacity_mwh if unit.kind == "storage" else rated_mw(unit)
