"""One file serves every command, and each finds the same running cost: (20 + 4) / 0.8 + 2 = 32 a MWh."""

import json
from pathlib import Path

import pandas as pd
import pytest

from tests.files import write_hours

CASE = """
currency: EUR
interest_rate: 0.05
profit: 0.1
start: "2026-01-05T00:00"
timezone: Europe/Oslo
fuels:
  wood: {price_per_mwh: 20, tax_per_mwh: 4}
units:
  base:
    {kind: boiler, node: town, capacity_mw: 10, min_load_mw: 1,
     fuel: wood, efficiency: 0.8, variable_om_per_mwh: 2}

nodes:
  town: {demand_mw: [4, 6]}
market: {markup: 0, limits: none}

years: 10
heat_price_per_mwh: 90
vat: 0
net_tax_factor: 1
distortion_loss: 0
emission_costs_per_kg: {}
demand: {houses: 100, heat_per_house_mwh: 10, hot_water_share: 0.2}
profile: [{hours: 8760, space_heating: 1}]
network: {main_line_m: 100, station_per_mw: 0, lifetime_years: 40, om_rate: 0}
substations: {plain: {preset: plain}}
levels:
  hot:
    {supply_c: 80, return_c: 40, loss: 0.2,
     service_line_per_house: 0, main_line_per_m: 0, substations: {plain: 1}}
  warm: {supply_c: 60, return_c: 30, service_line_per_house: 0, main_line_per_m: 0, substations: {plain: 1}}
"""


@pytest.fixture
def summary(heatprice):
    Path("plant.yaml").write_text(CASE)

    def summary(*words):
        done = heatprice(*words, "out=o")
        assert done.code == 0, done.stderr
        assert "left out" in done.stdout
        return json.loads(Path("o/summary.json").read_text())

    return summary


def test_price(summary):
    hours = pd.date_range("2026-01-05", periods=2, freq="h", tz="Europe/Oslo")
    write_hours("meter.csv", pd.DataFrame({"demand_mw": [4, 6]}, hours))
    priced = summary("price", "plant_file=plant.yaml", "data.demand=meter.csv", "data.timezone=Europe/Oslo")
    assert priced["mean_price"] == pytest.approx(1.1 * 32)


def test_dispatch(summary):
    assert summary("dispatch", "case=plant.yaml")["total_cost"] == pytest.approx(10 * 32)


def test_market(summary):
    assert summary("market", "case=plant.yaml")["average_price"] == pytest.approx(32)


def test_valuate(summary):
    assert summary("valuate", "case=plant.yaml")["levels"]["hot"]["lcoh_per_mwh"] == pytest.approx(
        32 / (1 - 0.2)
    )
