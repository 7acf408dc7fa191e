"""Small cases that can be checked by hand."""

from heatprice.core.merging import merged
from heatprice.core.schema import validate
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.plan import least_cost_plan

# plant --main (10 MW)--> town --branch--> hospital, for four half-hours
SMALL = {
    "currency": "EUR",
    "start": "2026-01-05T06:00",
    "timezone": "Europe/Paris",
    "step_minutes": 30,
    "unserved_cost_per_mwh": 1100,
    "fuels": {"gas": {"price_per_mwh": 36}},
    "nodes": {"plant": None, "town": {"demand_mw": [3, 6, 11, 16.9]}, "hospital": {"demand_mw": 2}},
    "pipes": {
        "main": {"from": "plant", "to": "town", "capacity_mw": 10, "loss_fraction": 0.1, "loss_mw": 0.5},
        "branch": {"from": "town", "to": "hospital", "capacity_mw": 5, "loss_fraction": 0.1, "length_km": 1},
    },
    "units": {
        "incinerator": {"kind": "waste_heat", "node": "plant", "price_per_mwh": 10}
        | {"lhv_gj_per_t": 9, "feed_t_per_h": 8, "efficiency": 0.75},
        "boiler": {"kind": "boiler", "node": "town", "capacity_mw": 5, "fuel": "gas", "efficiency": 0.9},
        "tank": {"kind": "storage", "node": "town", "capacity_mwh": 4, "capacity_mw": 3}
        | {"charge_efficiency": 0.8, "initial_mwh": 0},
    },
}


def source(price, capacity_mw=10, **keys):
    return {"kind": "waste_heat", "price_per_mwh": price, "capacity_mw": capacity_mw, **keys}


def store(capacity_mwh=10, capacity_mw=5, **keys):
    return {"kind": "storage", "capacity_mwh": capacity_mwh, "capacity_mw": capacity_mw, **keys}


def one_node(demand_mw, units, **keys):
    return {"currency": "EUR", "nodes": {"town": {"demand_mw": demand_mw}}, "units": units, **keys}


def plan_of(document, **changes):
    return least_cost_plan(validate(DispatchCase, merged(document, changes), "case"))
