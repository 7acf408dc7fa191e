"""Technologies and substations that a file picks by name with `preset:`.

The figures are from DTU Mechanical Engineering's report on the value of lower network temperatures.
What the report does not publish (units' costs, and some efficiencies) is left for the file to give.
"""

from collections.abc import Mapping
from typing import Any

from heatprice.core.errors import suggest

Presets = Mapping[str, Mapping[str, Any]]

# Tables 2.7 to 2.9. Efficiencies are at 80/40 °C and on the lower heating value, so they may pass 1.
TECHNOLOGIES: Presets = {
    "solar": {"kind": "solar"},
    "wood_chip_chp": {"kind": "chp", "fuel": "wood_chips", "response": "chp_wood"},
    "straw_chp": {"kind": "chp", "fuel": "straw", "response": "chp_straw"},
    "gas_chp": {"kind": "chp", "fuel": "gas", "response": "chp_gas"},
    "waste_chp": {"kind": "chp", "fuel": "waste", "response": "chp_waste"},
    "wood_chip_boiler": {
        "kind": "boiler",
        "fuel": "wood_chips",
        "response": "condensing",
        "efficiency": 1.073,
    },
    "pellet_boiler": {"kind": "boiler", "fuel": "pellets", "response": "condensing", "efficiency": 0.989},
    "straw_boiler": {"kind": "boiler", "fuel": "straw", "response": "condensing", "efficiency": 1.007},
    "waste_boiler": {"kind": "boiler", "fuel": "waste", "response": "condensing", "efficiency": 1.047},
    "oil_boiler": {"kind": "boiler", "fuel": "oil"},
    "gas_boiler": {"kind": "boiler", "fuel": "gas"},
    "coal_boiler": {"kind": "boiler", "fuel": "coal"},
    "electric_boiler": {"kind": "electric_boiler"},
    "heat_pump": {"kind": "heat_pump", "response": "heat_pump", "cop": 3.70},
}


def _booster(
    investment: float, fixed_om_per_year: float, hot_water_share: float, cop: float
) -> dict[str, Any]:
    return {
        "investment": investment,
        "fixed_om_per_year": fixed_om_per_year,
        "lifetime_years": 20,
        "hot_water_share": hot_water_share,
        "cop": cop,
        "fuel": "household_electricity",
    }


SUBSTATION_CURRENCY = "EUR"

# Table 2.10, per house, under DTU's own abbreviations.
SUBSTATIONS: Presets = {
    "plain": {"investment": 2000, "fixed_om_per_year": 150, "lifetime_years": 25},
    "mbpt": _booster(3800, 278, hot_water_share=0.0781, cop=5.3),  # micro booster, primary-side tank
    "mbst": _booster(2000, 200, hot_water_share=0.3889, cop=5.0),  # micro booster, secondary-side tank
    "vhpo": _booster(2000, 200, hot_water_share=1.0, cop=3.3),  # ventilation heat pump only
    "ehpt": _booster(3200, 174, hot_water_share=0.375, cop=1.0),  # electric heater, primary-side tank
    "ehst": _booster(3000, 174, hot_water_share=0.4375, cop=1.0),  # electric heater, secondary-side tank
    "ehou": _booster(2800, 174, hot_water_share=1.0, cop=1.0),  # electric heater only
}


def with_preset(keys: Any, presets: Presets) -> Any:
    """A file's keys, laid over those of the preset that they name.

    >>> with_preset({"preset": "heat_pump", "cop": 3}, TECHNOLOGIES)
    {'kind': 'heat_pump', 'response': 'heat_pump', 'cop': 3, 'preset': 'heat_pump'}
    """
    if not isinstance(keys, Mapping) or keys.get("preset") is None:
        return keys
    name = str(keys["preset"])
    if name not in presets:
        raise ValueError(f"no preset is called {name}. {suggest(name, presets)}")
    kind = presets[name].get("kind")
    if kind and keys.get("kind", kind) != kind:
        raise ValueError(f"the preset {name} is a {kind}, not a {keys['kind']}. Remove the kind.")
    return {**presets[name], **keys}
