"""Where a period's heat came from, and its CO2."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from heatprice.core.schema import Schema
from heatprice.plant.units import CopCurve

_KG_PER_T = 1000
_BY_KIND = {"heat_pump": "heat_pump", "electric_boiler": "electricity", "solar": "solar"}


class FuelMix(Schema):
    shares: dict[str, float]  # of the heat made, by fuel or other source, the largest first; empty if unknown
    co2_kg_per_mwh: float | None  # of heat sold, which is g/kWh; None if the plant's record does not tell


@dataclass(frozen=True)
class PlannedDay:
    heat_mwh: Mapping[str, float]  # by unit
    plant: Mapping[str, Any]  # its keys, as they were recorded with the day's prices
    outdoor_c: float | None = None


def fuel_mix(days: Iterable[PlannedDay]) -> FuelMix:
    """A CHP's heat bears the share of the fuel that it has of the energy made.

    >>> plant = {
    ...     "fuels": {"gas": {"co2_t_per_mwh": 0.2}},
    ...     "units": {"a": {"kind": "boiler", "fuel": "gas", "efficiency": 0.8}, "b": {"kind": "solar"}},
    ... }
    >>> fuel_mix([PlannedDay({"a": 30, "b": 10}, plant)])
    FuelMix(shares={'gas': 0.75, 'solar': 0.25}, co2_kg_per_mwh=187.5)
    """
    heat_mwh: dict[str, float] = defaultdict(float)
    co2_t, sold_mwh, stated = 0.0, 0.0, True
    for day in days:
        fuels, loss_share = (
            day.plant.get("fuels", {}),
            (day.plant.get("distribution") or {}).get("loss_share"),
        )
        stated &= any("co2_t_per_mwh" in fuel for fuel in fuels.values())
        for name, mwh in day.heat_mwh.items():
            unit = day.plant["units"][name]
            heat_mwh[_source(unit)] += mwh
            sold_mwh += mwh * (1 - (loss_share or 0))
            electric = unit["kind"] in ("heat_pump", "electric_boiler")
            fuel = fuels.get(unit.get("fuel") or ("electricity" if electric else None), {})
            if factor := fuel.get("co2_t_per_mwh"):
                co2_t += factor * mwh / _energy_out_per_in(unit, day.outdoor_c)
    made = sorted(((name, mwh) for name, mwh in heat_mwh.items() if mwh > 0), key=lambda pair: -pair[1])
    return FuelMix(
        shares={name: mwh / sum(heat_mwh.values()) for name, mwh in made},
        co2_kg_per_mwh=_KG_PER_T * co2_t / sold_mwh if stated and sold_mwh and np.isfinite(co2_t) else None,
    )


def _source(unit: Mapping[str, Any]) -> str:
    burns_waste = "lhv_gj_per_t" in unit
    return _BY_KIND.get(unit["kind"]) or unit.get("fuel") or ("waste" if burns_waste else "waste_heat")


def _energy_out_per_in(unit: Mapping[str, Any], outdoor_c: float | None) -> float:
    heat = unit.get("cop") or unit["efficiency"]
    if isinstance(heat, Mapping):  # a curve, or else a dated series, of which the record keeps no values
        heat = CopCurve(**heat).at(np.array(outdoor_c or 0.0)) if "at_0_c" in heat else np.nan
    return float(np.mean(heat)) + unit.get("electric_efficiency", 0)
