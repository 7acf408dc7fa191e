import pytest
import yaml

from heatprice.core.merging import merged
from heatprice.core.schema import validate
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.study import run_study

# Synthetic. The houses take 0.15 MW in winter and 0.05 MW in summer.
VILLAGE = yaml.safe_load("""
currency: EUR
interest_rate: 0.04
years: 20
heat_price_per_mwh: 150
vat: 0.25
net_tax_factor: 1.17
distortion_loss: 0.2
emission_costs_per_kg: {co2: 0.05}
demand: {houses: 100, heat_per_house_mwh: 8.76, hot_water_share: 0.5}
profile: [{hours: 4380, space_heating: 1}, {hours: 4380, space_heating: 0}]
network: {main_line_m: 1000, station_per_mw: 0, lifetime_years: 40, om_rate: 0.01}
substations:
  plain: {investment: 2000, fixed_om_per_year: 150, lifetime_years: 20}
  booster: {investment: 2500, fixed_om_per_year: 170, lifetime_years: 20,
            hot_water_share: 0.4, cop: 5, fuel: household_electricity}
levels:
  DH: {supply_c: 80, return_c: 40, service_line_per_house: 3000, main_line_per_m: 300,
       substations: {plain: 1}}
  LTDH: {supply_c: 60, return_c: 30, service_line_per_house: 3200, main_line_per_m: 330,
         substations: {plain: 1}}
  ULTDH: {supply_c: 45, return_c: 25, service_line_per_house: 3200, main_line_per_m: 330,
          substations: {booster: 1}}
fuels:
  gas: {price_per_mwh: 30, tax_per_mwh: 30, emissions_kg_per_mwh: {co2: 200}}
  electricity: {price_per_mwh: 60, tax_per_mwh: 40, emissions_kg_per_mwh: {co2: 100}}
  household_electricity: {price_per_mwh: 80, tax_per_mwh: 100, emissions_kg_per_mwh: {co2: 100}}
units:
  pump: {kind: heat_pump, response: heat_pump, capacity_mw: 0.1, fuel: electricity, cop: 4,
         investment: 70000, lifetime_years: 20, fixed_om_per_year: 200, variable_om_per_mwh: 2}
  peak: {kind: boiler, capacity_mw: 0.1, fuel: gas, efficiency: 1.0,
         investment: 6000, lifetime_years: 20, fixed_om_per_year: 200, variable_om_per_mwh: 1}
""")


@pytest.fixture
def village():
    """The village's document, with changes written as YAML."""
    return lambda *changes: _changed(VILLAGE, changes)


@pytest.fixture
def checked(village):
    return lambda *changes: validate(TemperatureCase, village(*changes), "village.yaml")


@pytest.fixture
def studied(checked):
    return lambda *changes: run_study(checked(*changes))


@pytest.fixture
def levels(studied):
    """The levels of summary.json."""
    return lambda *changes: studied(*changes).summary["levels"]


def _changed(document, changes):
    for change in changes:
        document = merged(document, yaml.safe_load(change))
    return document
