"""A regional heat market like that of Styria, on synthetic demand.

The totals of each type of unit, the network's cost and length, the rates and the household are those of
Steinegger, Stering and Kienberger (Table 2). All else is made up, and not fitted to their results:
single units, efficiencies, the layout, the weather, the demand and all prices.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from heatprice.synthetic.town import drift, heat_demand_mw, synthetic_town

NOTE = (
    "This is a synthetic example. Each type of unit has the size and cost given for Styria by Steinegger, "
    "Stering and Kienberger; single units, the layout, demand, weather and prices are made up. "
    "To use your own, edit example/case.yaml and pass it as case=FILE."
)
_TIMEZONE, _YEAR = "Europe/Vienna", 2025
_UNIT_UPKEEP, _NETWORK_UPKEEP = 0.0275, 0.02  # of the investment, a year
_NETWORK_INVESTMENT = 617.834e6
_PEAK_MW = 640
_SYSTEM_NODE = "city"


class _Fleet(NamedTuple):
    units: int
    capacity_mw: float
    investment_million: float
    subsidy_fraction: float
    lifetime_years: int
    keys: dict[str, Any]


def _burns(fuel: str, efficiency: float, electric_efficiency: float = 0.0) -> dict[str, Any]:
    power = {"kind": "chp", "electric_efficiency": electric_efficiency} if electric_efficiency else {}
    return {"kind": "boiler", "fuel": fuel, "efficiency": efficiency} | power


_FLEETS = {
    "waste_heat": _Fleet(17, 223.250, 66.611, 0.30, 10, {"kind": "waste_heat", "price_per_mwh": 4}),
    "heat_pump": _Fleet(1, 11.500, 7.649, 0.30, 10, {"kind": "heat_pump", "cop": 4.5, "max_supply_c": 105}),
    "biomass": _Fleet(32, 112.474, 67.653, 0.25, 20, _burns("wood", 0.85)),
    "bio_chp": _Fleet(4, 27.595, 25.566, 0.35, 15, _burns("wood", 0.62, 0.2)),
    "solar": _Fleet(5, 20.070, 8.924, 0.45, 20, {"kind": "solar", "max_supply_c": 100}),
    "geothermal": _Fleet(1, 0.110, 0.223, 0.30, 30, {"kind": "waste_heat", "max_supply_c": 100}),
    "incineration": _Fleet(1, 5.000, 2.756, 0.30, 10, {"kind": "waste_heat"}),
    "gas_chp": _Fleet(3, 437.600, 579.483, 0.0, 20, _burns("gas", 0.45, 0.42)),
    "system": _Fleet(1, 40.000, 13.548, 0.25, 20, _burns("wood", 0.85) | {"max_supply_c": 130}),
}

# Lines of towns: where each starts, then each town's distance from the last (km) and its % of the demand.
_LINES = {
    "south": (_SYSTEM_NODE, [(9, 4), (10, 2), (12, 2), (13, 1)]),
    "west": (_SYSTEM_NODE, [(14, 2), (12, 3), (7, 2)]),
    "north": (_SYSTEM_NODE, [(10, 2), (13, 1), (14, 1), (12, 4)]),
    "valley": ("north_4", [(15, 5), (9, 1), (13, 1), (14, 2), (8, 2), (10, 2)]),
    "hills": ("north_4", [(6, 4), (12, 1), (11, 1), (13, 1)]),
    "east": (_SYSTEM_NODE, [(13, 1), (9, 2), (7, 2)]),
}
_INDUSTRIAL_NODES = ("north_1", "north_4", "valley_1", "hills_1", "valley_5", "west_2", _SYSTEM_NODE)


def styria_case(step_minutes: int = 60) -> dict[str, Any]:
    """A year as a case document: 65 units and 25 nodes."""
    random = np.random.default_rng(0)
    times = pd.date_range(
        str(_YEAR), str(_YEAR + 1), freq=f"{step_minutes}min", tz=_TIMEZONE, inclusive="left"
    ).tz_convert("UTC")
    weather = synthetic_town().weather
    hours, winter = weather.index, np.cos(2 * np.pi * (weather.index.day_of_year.to_numpy() - 20) / 365)

    def series(hourly: Any, decimals: int = 2) -> list[float]:
        steps_s, hours_s = (index.as_unit("s").astype("int64") for index in (times, hours))
        values = np.interp(steps_s, hours_s, hourly)
        return values.round(decimals).tolist()

    def demand_mw(share: float) -> list[float]:
        shape = heat_demand_mw(weather, random)
        return series(shape * share * _PEAK_MW / shape[times[0] : times[-1]].max())

    towns = _towns()
    shares = {name: town.share for name, town in towns.items()}
    shares = {_SYSTEM_NODE: 1 - sum(shares.values())} | shares
    units = _units(list(shares), series(weather["solar"] / weather["solar"].max(), 3), random)
    gas = 45 + 8 * winter + 6 * drift(hours, 600, random)
    daily_swing = -18 * np.cos(4 * np.pi * (hours.hour.to_numpy() - 0.5) / 24) - 0.06 * weather["solar"]
    return {
        "note": NOTE,
        "currency": "EUR",
        "interest_rate": 0.065,
        "start": f"{_YEAR}-01-01T00:00",
        "timezone": _TIMEZONE,
        "step_minutes": step_minutes,
        "electricity_price": series(10 + 2 * gas + daily_swing + 18 * drift(hours, 36, random)),
        "co2_price": series(75 + 7 * drift(hours, 1500, random)),
        "fuels": {
            "wood": {"price_per_mwh": 30},
            "gas": {"price_per_mwh": series(gas), "co2_t_per_mwh": 0.2},
        },
        "market": {
            "system_unit": "system",
            "markup": 0.1,
            "limits": "rules",
            "network": {
                "investment": _NETWORK_INVESTMENT,
                "lifetime_years": 30,
                "fixed_om_per_year": round(_NETWORK_UPKEEP * _NETWORK_INVESTMENT),
                "connected_load_mw": 950,
                "pump_mwh_per_mwh": 0.01,
            },
            "household": {"capacity_mw": 0.005, "heat_mwh": 11.7, "local_standing_per_year": 250},
            "alone": {"backup_cost_per_mwh": 85},  # a gas boiler's fuel, CO2 and fixed costs
            "advance_per_mwh": 3,
            "sensitivity": [-0.2, 0.2],
        },
        "thermal": {
            "outdoor_c": series(weather["temperature"]),
            "ground_c": series(9 - 5 * winter),
            "supply_curve": [[-10, 125], [15, 100]],
            "return_c": 55,
            "min_feed_c": np.where(np.array(series(winter)) > 0, 90, 80).tolist(),
        },
        "nodes": {name: {"demand_mw": demand_mw(share)} for name, share in shares.items()},
        "pipes": {f"to_{name}": _pipe(name, towns, units) for name in towns},
        "units": units,
    }


class _Town(NamedTuple):
    fed_from: str
    length_km: float
    share: float


def _towns() -> dict[str, _Town]:
    return {
        f"{line}_{place + 1}": _Town(f"{line}_{place}" if place else start, length_km, percent / 100)
        for line, (start, stops) in _LINES.items()
        for place, (length_km, percent) in enumerate(stops)
    }


def _units(nodes: list[str], sunshine: list[float], random: np.random.Generator) -> dict[str, dict[str, Any]]:
    """Each fleet is split at random, in whole kW and whole euros, so that its totals stay exact."""
    sites = {"waste_heat": _INDUSTRIAL_NODES, "gas_chp": ("south_1", _SYSTEM_NODE), "system": (_SYSTEM_NODE,)}
    units = {}
    for kind, fleet in _FLEETS.items():
        sizes = random.lognormal(0, 0.6, fleet.units)
        capacities_kw = _split(fleet.capacity_mw * 1e3, sizes)
        investments = _split(fleet.investment_million * 1e6, sizes**0.85)  # larger units cost less a MW
        places = sites.get(kind) or random.permutation(nodes).tolist()
        for number, (capacity_kw, investment) in enumerate(zip(capacities_kw, investments, strict=True)):
            units[f"{kind}_{number + 1}" if fleet.units > 1 else kind] = {
                **fleet.keys,
                "type": kind,
                "node": places[number % len(places)],
                "capacity_mw": capacity_kw / 1e3,
                "investment": investment,
                "subsidy_fraction": fleet.subsidy_fraction,
                "lifetime_years": fleet.lifetime_years,
                "fixed_om_per_year": round(_UNIT_UPKEEP * investment, 2),
                **({"availability": sunshine} if kind == "solar" else {}),
            }
    return units


def _split(total: float, weights: np.ndarray) -> list[int]:
    return np.diff(np.round(total * weights.cumsum() / weights.sum()), prepend=0).astype(int).tolist()


def _pipe(name: str, towns: dict[str, _Town], units: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """Sized for the demand or the units beyond it, whichever is larger, at 2 m/s and a spread of 55 K."""
    beyond = {name}
    for other, town in towns.items():  # which lists every town after the one that feeds it
        beyond |= {other} if town.fed_from in beyond else set()
    demand_mw = _PEAK_MW * sum(town.share for other, town in towns.items() if other in beyond)
    supply_mw = sum(unit["capacity_mw"] for unit in units.values() if unit["node"] in beyond)
    capacity_mw = np.ceil(max(demand_mw, supply_mw))
    diameter_m = np.ceil(20 * np.sqrt(capacity_mw / 348)) / 20  # a pipe of 1 m carries 348 MW
    loss_w_per_m_k = round(0.15 + 0.4 * diameter_m, 2)
    return {
        "from": towns[name].fed_from,
        "to": name,
        "both_ways": True,
        "length_km": towns[name].length_km,
        "capacity_mw": int(capacity_mw),
        "diameter_m": float(diameter_m),
        "loss_w_per_m_k": float(loss_w_per_m_k),
        "loss_mw": round(float(loss_w_per_m_k) * towns[name].length_km * 0.145, 3),  # 145 K over both lines
    }
