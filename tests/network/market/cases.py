"""Cases that are small enough to clear by hand."""

import yaml

from heatprice.core.merging import merged
from heatprice.core.schema import validate
from heatprice.network.market.case import MarketCase
from heatprice.network.market.study import study_network
from heatprice.network.market.trade import clear_case

# At 8760 hours the fixed costs per MWh are 7, 10.5, 21 and 3.5. Running costs: 0; 25; 20, 20, 12, 40; 70.
SMALL = yaml.safe_load("""
currency: EUR
interest_rate: 0
start: "2025-01-15T00:00"
timezone: Europe/Vienna
electricity_price: [50, 50, 60, 25]
fuels: {wood: {price_per_mwh: 20}, gas: {price_per_mwh: 30}, oil: {price_per_mwh: 56}}
nodes: {north: {demand_mw: 5}, south: {demand_mw: [5, 15, 25, 55]}}
pipes:
  link: {from: north, to: south, capacity_mw: 50, loss_mw: 0.6, length_km: 12, both_ways: true}
units:
  mill: {kind: waste_heat, node: north, capacity_mw: 20, investment: 17520000, subsidy_fraction: 0.3,
         lifetime_years: 10}
  wood: {kind: boiler, node: north, capacity_mw: 20, fuel: wood, efficiency: 0.8, investment: 35040000,
         lifetime_years: 20, fixed_om_per_year: 87600}
  chp: {kind: chp, node: south, capacity_mw: 20, fuel: gas, efficiency: 0.5, electric_efficiency: 0.4,
        investment: 73584000, lifetime_years: 20}
  oil: {kind: boiler, node: south, capacity_mw: 20, fuel: oil, efficiency: 0.8, investment: 12264000,
        lifetime_years: 20}
  reserve: {kind: boiler, node: north, capacity_mw: 5, fuel: gas, efficiency: 0.75, investment: 2000000,
            lifetime_years: 20}
market:
  system_unit: reserve
  limits: {waste_heat: {floor: 10}, chp_gas: {cap: 100}, boiler_oil: {cap: 150}}
  network: {investment: 30000000, lifetime_years: 30, fixed_om_per_year: 600000, connected_load_mw: 85,
            pump_mwh_per_mwh: 0.01}
  household: {capacity_mw: 0.005, heat_mwh: 11.7, local_standing_per_year: 200}
""")

WATER = {"outdoor_c": 0, "ground_c": 10, "supply_curve": [[0, 120]], "return_c": 60, "min_feed_c": 80}
MAIN = {"capacity_mw": 500, "length_km": 10, "diameter_m": 0.5, "loss_w_per_m_k": 0.5, "both_ways": True}
WITH_THERMAL = {"thermal": WATER, "pipes": {"link": MAIN}}


def source(price, capacity_mw=10, **keys):
    return {"kind": "waste_heat", "capacity_mw": capacity_mw, "price_per_mwh": price, **keys}


def one_node(demand_mw, **units):
    nodes = {"town": {"demand_mw": demand_mw}}
    return {"currency": "EUR", "nodes": nodes, "units": units, "market": {"limits": "none"}}


def case_of(document, **changes):
    return validate(MarketCase, merged(document, changes), "case")


def study_of(document, **changes):
    return study_network(clear_case(case_of(document, **changes)))
