"""A synthetic network of the size of Malakoff in Nantes, with the scenarios of Marguerite et al.

They give totals but no input data, so the places, the weather and every series are made up.
"""

from typing import Any

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR, wall_clock
from heatprice.plant.series import Array
from heatprice.synthetic.town import drift

_TIMEZONE, _START, _LATITUDE = "Europe/Paris", "2025-01-01T00:00", np.radians(47.2)
_LOSS_MW_PER_KM, _LOSS_FRACTION_PER_KM = 0.05, 0.007

# The pipe that feeds each node (from where, km, MW), then the node's customers and their GWh a year.
_NODES: dict[str, tuple[str, float, float, str | None, float]] = {
    "boiler_house": ("waste_plant", 1.6, 45.0, None, 0),
    "junction": ("boiler_house", 1.0, 61.0, None, 0),
    "east_estate": ("junction", 0.7, 12.0, "residential", 14),
    "east_school": ("east_estate", 0.6, 2.4, "school", 2.5),
    "swimming_pool": ("east_estate", 0.9, 1.8, "sport", 4),
    "station": ("junction", 1.2, 24.0, "public", 5),
    "congress_hall": ("station", 0.8, 18.0, "public", 4),
    "main_hospital": ("congress_hall", 1.5, 4.6, "hospital", 19),
    "town_offices": ("congress_hall", 0.9, 5.5, "administration", 5),
    "old_town": ("town_offices", 1.1, 2.8, "residential", 5),
    "park_estate": ("station", 1.0, 5.0, "residential", 6),
    "park_school": ("park_estate", 0.7, 1.8, "school", 2),
    "bridge": ("junction", 1.4, 28.0, None, 0),
    "island_estate": ("bridge", 0.8, 11.0, "residential", 11),
    "island_offices": ("island_estate", 0.9, 4.6, "administration", 4),
    "stadium": ("island_offices", 0.7, 1.8, "sport", 2.5),
    "shopping_mall": ("bridge", 0.7, 6.0, "public", 5),
    "college": ("shopping_mall", 1.0, 2.8, "school", 3),
    "south_estate": ("bridge", 1.5, 12.0, "residential", 9),
    "south_hospital": ("south_estate", 1.3, 3.4, "hospital", 11),
    "riverside": ("south_estate", 0.9, 3.6, "residential", 4.5),
    "sports_hall": ("riverside", 0.8, 1.8, "sport", 1.5),
}
# The share of space heating (the rest is hot water and process heat), the opening hours, and the use when
# closed and at weekends, as shares of that when open.
_CUSTOMERS = {
    "residential": (0.70, (6, 22), 0.75, 1.0),
    "hospital": (0.55, (7, 20), 0.85, 0.95),
    "school": (0.90, (7, 17), 0.5, 0.5),
    "administration": (0.92, (7, 19), 0.6, 0.6),
    "sport": (0.45, (8, 22), 0.6, 1.0),
    "public": (0.85, (8, 21), 0.65, 0.9),
}
_SPACE_HEATING_BY_MONTH = np.array([18, 15.5, 13, 9, 4, 0.5, 0, 0, 1.5, 7.5, 14, 17]) / 100
_HOT_WATER_BY_MONTH = np.array([9.3, 8.5, 9.2, 8.6, 8.3, 7.4, 6.8, 6.6, 7.8, 8.7, 9.2, 9.6]) / 100


def nantes_like_case(seed: int = 0) -> dict[str, Any]:
    """The case as a document. It is their first scenario, and holds the other two."""
    random = np.random.default_rng(seed)
    hours = pd.date_range(_START, periods=HOURS_PER_YEAR, freq="h", tz=_TIMEZONE).tz_convert("UTC")
    clock, (air_c, sun_w_per_m2) = wall_clock(hours, _TIMEZONE), _weather(hours, random)
    feed_t_per_h = 15 + 0.6 * drift(hours, 48, random)
    nodes = {
        name: {"demand_mw": _series(1000 * gwh * _profile(kind, clock, air_c, random))} if kind else {}
        for name, (*_, kind, gwh) in _NODES.items()
    }
    incinerator = {
        "kind": "waste_heat",
        "node": "waste_plant",
        "price_per_mwh": 1,
        "efficiency": 0.75,
        "lhv_gj_per_t": _series(9 + 0.35 * drift(hours, 200, random)),
        "feed_t_per_h": _series(feed_t_per_h),
        "availability": _series(_availability(clock, random)),
    }
    store = {"kind": "storage", "node": "boiler_house", "capacity_mwh": 400, "capacity_mw": 20}
    solar_field = {"kind": "solar", "node": "waste_plant", "area_m2": 20_000, "efficiency": 0.75}
    solar_field |= {"irradiance_w_per_m2": _series(sun_w_per_m2), "ambient_c": _series(air_c)}
    solar_field |= {"loss_w_per_m2_k": 2, "fluid_c": 120}
    return {
        "note": "This example is synthetic: it has the size of a network in Nantes, but its data is made up.",
        "currency": "EUR",
        "start": _START,
        "timezone": _TIMEZONE,
        "fuels": {"gas": {"price_per_mwh": 36, "co2_t_per_mwh": 0.202}},
        "units": {
            "incinerator": incinerator,
            "fossil_boilers": _boiler("boiler_house", 42),
            "main_hospital_boiler": _boiler("main_hospital", 10, local_only=True, variable_om_per_mwh=10),
            "south_hospital_boiler": _boiler("south_hospital", 6, local_only=True, variable_om_per_mwh=10),
        },
        "nodes": {"waste_plant": {}} | nodes,
        "pipes": {f"to_{name}": _pipe(name, source, km, mw) for name, (source, km, mw, *_) in _NODES.items()},
        "scenarios": {
            "store": {"units": {"store": store | {"loss_per_hour": 0.001, "variable_om_per_mwh": 1}}},
            "solar": {
                "units": {
                    "incinerator": {"feed_t_per_h": _series(feed_t_per_h / 2)},
                    "fossil_boilers": {"capacity_mw": 22},
                    "solar_field": solar_field,
                }
            },
        },
    }


def _boiler(node: str, capacity_mw: float, **keys: Any) -> dict[str, Any]:
    gas_boiler = {"kind": "boiler", "node": node, "capacity_mw": capacity_mw, "fuel": "gas"}
    return gas_boiler | {"efficiency": 0.9, **keys}


def _pipe(node: str, source: str, length_km: float, capacity_mw: float) -> dict[str, Any]:
    return {
        "from": source,
        "to": node,
        "capacity_mw": capacity_mw,
        "length_km": length_km,
        "loss_mw": round(_LOSS_MW_PER_KM * length_km, 4),
        "loss_fraction": round(_LOSS_FRACTION_PER_KM * length_km, 4),
    }


def _weather(hours: pd.DatetimeIndex, random: np.random.Generator) -> tuple[Array, Array]:
    """The air's temperature in °C, and the sun in W/m² on a collector tilted by the latitude."""
    year_angle = 2 * np.pi * hours.day_of_year.to_numpy() / 365
    hour_angle = 2 * np.pi * (hours.hour.to_numpy() - 11.5) / 24
    declination = np.radians(-23.44) * np.cos(year_angle + 0.17)
    facing = np.cos(declination) * np.cos(hour_angle)
    height = np.sin(_LATITUDE) * np.sin(declination) + np.cos(_LATITUDE) * facing
    clearness = 0.58 + 0.4 * np.tanh(drift(hours, 30, random))
    air_c = (
        12.5 - 7 * np.cos(year_angle - 0.35) + 3 * np.cos(hour_angle - 0.7) + 2.2 * drift(hours, 120, random)
    )
    return air_c, 1050 * clearness * np.maximum(facing, 0) * np.maximum(height, 0) ** 0.35


def _profile(kind: str, clock: pd.DatetimeIndex, air_c: Array, random: np.random.Generator) -> Array:
    """Each hour's share of a year's use: monthly totals, spread by the opening hours and the cold."""
    space_share, (opens, closes), closed_use, weekend_use = _CUSTOMERS[kind]
    is_open = (clock.hour >= opens) & (clock.hour < closes)
    use = np.minimum(np.where(is_open, 1, closed_use), np.where(clock.day_of_week >= 5, weekend_use, 1))
    use = use * (1 + 0.04 * drift(clock, 6, random))
    month = clock.month.to_numpy() - 1

    def spread(by_month: Array, weights: Array) -> Array:
        return by_month[month] * weights / np.bincount(month, weights)[month]

    space = spread(_SPACE_HEATING_BY_MONTH, use * np.maximum(1, 21 - air_c))
    return space_share * space + (1 - space_share) * spread(_HOT_WATER_BY_MONTH, use**2)


def _availability(clock: pd.DatetimeIndex, random: np.random.Generator) -> Array:
    """One value a fortnight. Each of the two furnaces has an overhaul, in spring and in autumn."""
    by_fortnight = random.uniform(0.75, 1, 27)
    by_fortnight[[7, 20]] = 0.5
    return by_fortnight[(clock.day_of_year.to_numpy() - 1) // 14]


def _series(values: Array) -> list[float]:
    return values.round(4).tolist()
