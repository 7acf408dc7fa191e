"""Any plant file as the study sees it: one price a year for each fuel, one size and efficiency a unit."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import BaseModel

from heatprice.planning.temperature.case import TemperatureCase
from heatprice.plant.capacity import rated_mw
from heatprice.plant.plant import Fuel
from heatprice.plant.series import series_lengths
from heatprice.plant.units import DISPATCH_KEYS, CopCurve, Unit

_KG_PER_T = 1000

_OWN_SERIES = ("heat_price_per_mwh", "emission_costs_per_kg", "subsidies", "levels")
_UNUSED_CHARGES = ("electricity_tariff_per_mwh", "co2_price")
_UNUSED_UNIT_KEYS = (
    *("availability", "min_load_mw", "maintenance", "in_service", "outages"),
    *("subsidy_fraction", "condensation_mw", "bypass_mw"),
    *("charge_efficiency", "discharge_efficiency", "initial_mwh", "final_mwh"),
    *("node", "local_only", "type", "max_supply_c"),
    *DISPATCH_KEYS,
)
_DEFAULTS = {key: field.get_default(call_default_factory=True) for key, field in Unit.model_fields.items()}
_UNUSED_BY_KIND = {
    "storage": ("capacity_mw", "variable_om_per_mwh", "response"),
    "solar": ("response",),
    "waste_heat": ("response",),
}


def steady_case(case: TemperatureCase) -> TemperatureCase:
    """The case with each series at its mean, and without the keys that the study does not model."""
    fuels = dict(case.fuels)
    if case.electricity_price is not None:
        fuels.setdefault("electricity", Fuel(price_per_mwh=case.electricity_price))
    return case.model_copy(
        update={
            **{key: _averaged(getattr(case, key)) for key in _OWN_SERIES},
            "fuels": {name: _steady_fuel(case, fuel) for name, fuel in fuels.items()},
            "units": {name: _steady_unit(case, unit) for name, unit in case.units.items()},
            "electricity_price": None,
            **dict.fromkeys(_UNUSED_CHARGES, 0.0),
        }
    )


def left_out_keys(case: TemperatureCase) -> list[str]:
    """The keys that the file sets and that have no bearing on the result."""
    keys = [key for key in ("profit", "scale_to_demand", *_UNUSED_CHARGES) if getattr(case, key)]
    keys += [key for key in ("commitment", "spill") if key in case.model_fields_set]
    if case.electricity_price is not None and "electricity" in case.fuels:
        keys.append("electricity_price")
    if case.outdoor_c is not None and not _cop_curves(case):
        keys.append("outdoor_c")
    if "co2" not in case.emission_costs_per_kg:
        keys += [f"fuels.{name}.co2_t_per_mwh" for name, fuel in case.fuels.items() if fuel.co2_t_per_mwh]
    emitted = {name for fuel in case.fuels.values() for name in _emissions_kg_per_mwh(fuel)}
    keys += [f"emission_costs_per_kg.{name}" for name in case.emission_costs_per_kg if name not in emitted]
    for name, unit in case.units.items():
        unused = _UNUSED_UNIT_KEYS + _UNUSED_BY_KIND.get(unit.kind, ())
        keys += [f"units.{name}.{key}" for key in unused if getattr(unit, key) != _DEFAULTS[key]]
    return keys


def simplifications(case: TemperatureCase) -> list[str]:
    """What else `steady_case` and the study change about the plant, in words."""
    notes, left_out = [], left_out_keys(case)
    series = [key for key, _ in series_lengths(case) if key not in (*left_out, "outdoor_c")]
    of_solar = [key for key in series if key.startswith(f"units.{case.solar}.")]
    if averaged := [key for key in series if key not in of_solar]:
        notes.append(f"These series are replaced by their mean: {', '.join(averaged)}.")
    if of_solar:
        notes.append(
            f"units.{case.solar}: its highest output is its capacity, and the profile gives its sun."
        )
    cop = "its value at 0 °C, as outdoor_c is not given" if case.outdoor_c is None else "its mean"
    notes += [f"units.{name}.cop: the curve is replaced by {cop}." for name in _cop_curves(case)]
    notes += [
        f"units.{name}: its COP is the same at every level. Set response to heat_pump to let it rise."
        for name, unit in case.units.items()
        if unit.kind == "heat_pump" and not unit.gives("response")
    ]
    if charges := [key for key in _UNUSED_CHARGES if key in left_out]:
        notes.append(
            f"To count {' and '.join(charges)}, add the amount to the fuel's price_per_mwh or tax_per_mwh."
        )
    if not case.solar:
        notes += [
            f"units.{name}: the store is left out, as only solar heat is stored. Its costs still count."
            for name in case.stores
        ]
    return notes


def _cop_curves(case: TemperatureCase) -> list[str]:
    return [name for name, unit in case.units.items() if isinstance(unit.cop, CopCurve)]


def _steady_fuel(case: TemperatureCase, fuel: Fuel) -> Fuel:
    known_kg = _emissions_kg_per_mwh(fuel)
    emitted_kg = {name: known_kg.get(name, 0.0) for name in case.emission_costs_per_kg}
    return _averaged(fuel).model_copy(update={"emissions_kg_per_mwh": emitted_kg})


def _emissions_kg_per_mwh(fuel: Fuel) -> dict[str, float]:
    default = {"co2": fuel.co2_t_per_mwh * _KG_PER_T} if fuel.co2_t_per_mwh else {}
    return default | fuel.emissions_kg_per_mwh


def _steady_unit(case: TemperatureCase, unit: Unit) -> Unit:
    unset = {key: _DEFAULTS[key] for key in _UNUSED_UNIT_KEYS}
    averaged = _averaged(unit).model_copy(update=unset)
    capacity_mw = rated_mw(unit if unit.kind == "solar" else averaged)
    changes: dict[str, Any] = dict.fromkeys(
        ("area_m2", "irradiance_w_per_m2", "lhv_gj_per_t", "feed_t_per_h")
    )
    changes["capacity_mw"] = None if unit.kind == "storage" else capacity_mw
    if case.buys_at_spot(unit):
        changes["fuel"] = "electricity"
    if isinstance(unit.cop, CopCurve):
        changes["cop"] = float(unit.cop.at(np.asarray(case.outdoor_c or 0.0)).mean())
    return averaged.model_copy(update=changes)


def _averaged(node: Any) -> Any:
    """A copy with each series under it at its mean."""
    if not any(series_lengths(node)):
        return node
    if isinstance(node, BaseModel):
        return node.model_copy(
            update={k: _averaged(child) for k, child in node if any(series_lengths(child))}
        )
    if isinstance(node, Mapping):
        return {name: _averaged(child) for name, child in node.items()}
    return float(np.mean(node))
