"""Flows, prices and sensitivities."""

import pytest

from heatprice.planning.temperature.accounts import Asset
from heatprice.planning.temperature.flows import purchases


@pytest.mark.parametrize(
    ("lifetime", "residual_year", "costs"),
    [
        (2, 4, [60, 0, 60, 0, 0]),
        (4, 4, [60, 0, 0, 0, 0]),
        (6, 4, [60, 0, 0, 0, -20]),
        (6, 0, [40, 0, 0, 0, 0]),
        (3, 0, [20, 0, 0, 60, 0]),
    ],
)
def test_assets_are_renewed_and_their_unused_part_comes_back(lifetime, residual_year, costs):
    assert purchases(Asset(60, lifetime), 4, residual_year).tolist() == costs


def test_without_interest_the_flows_are_simply_added(levels):
    assert levels("interest_rate: 0")["LTDH"]["npv"]["company"] == pytest.approx(
        1.25 * (20 * (6874.23 - 500) - 50_000 / 2), abs=0.5
    )


def test_a_chp_sells_untaxed_power_and_all_its_fuel_is_taxed(levels):
    chp = (
        "{kind: chp, response: chp_gas, fuel: gas, capacity_mw: 1, efficiency: 0.5, electric_efficiency: 0.4}"
    )
    level = levels(f"units: {{pump: null, peak: null, chp: {chp}}}")["LTDH"]
    fuel_mwh = 876 / 0.86 / (0.5 * 0.96)
    assert level["lcoh_per_mwh"] == pytest.approx(fuel_mwh * (30 + 30 - 0.4 * 1.07 * 60) / 876)
    assert level["emissions_kg"] == pytest.approx({"co2": 200 * fuel_mwh})


def test_the_station_is_sized_by_the_peak(levels):
    saved = 1e6 * (0.15 / 0.81 - 0.15 / 0.86)
    level = levels("network: {station_per_mw: 1000000, lifetime_years: 20, om_rate: 0}")["LTDH"]
    assert level["npv"]["company"] == pytest.approx(1.25 * (14.13394 * 6874.23 - 50_000 + saved), abs=0.5)


@pytest.mark.parametrize(
    ("key", "party"), [("price_min_per_mwh", "company"), ("price_max_per_mwh", "consumers")]
)
def test_each_side_breaks_even_at_its_end_of_the_price_range(levels, key, party):
    price = levels()["ULTDH"][key]
    level = levels(f"levels: {{ULTDH: {{heat_price_per_mwh: {price}}}}}")["ULTDH"]
    assert level["npv"][party] == pytest.approx(0, abs=1e-6)
    assert level[key] == pytest.approx(price)


def test_a_level_that_sells_no_heat_has_no_price(levels):
    level = levels("demand: {hot_water_share: 1}", "substations: {booster: {hot_water_share: 1}}")["ULTDH"]
    assert level["heat_sold_mwh"] == 0
    assert level["lcoh_per_mwh"] is level["price_min_per_mwh"] is level["price_max_per_mwh"] is None


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("heat_price", "{heat_price_per_mwh: 180, levels: {ULTDH: {heat_price_per_mwh: 192}}}"),
        ("interest_rate", "interest_rate: 0.048"),
        (
            "pipes",
            "levels: {DH: {service_line_per_house: 3600, main_line_per_m: 360},"
            " ULTDH: {service_line_per_house: 3840, main_line_per_m: 396}}",
        ),
        ("substations", "substations: {plain: {investment: 2400}, booster: {investment: 3000}}"),
        ("emission_costs", "emission_costs_per_kg: {co2: 0.06}"),
        ("fuels.gas", "fuels: {gas: {price_per_mwh: 36}}"),
        ("fuels.electricity", "fuels: {electricity: {price_per_mwh: 72}}"),
        ("fuels.household_electricity", "fuels: {household_electricity: {price_per_mwh: 96}}"),
    ],
)
def test_a_sensitivity_equals_a_study_of_the_edited_case(studied, name, change):
    base = "levels: {LTDH: null, ULTDH: {heat_price_per_mwh: 160}}"
    row = studied(base).sensitivity.set_index(["level", "input", "factor"]).loc["ULTDH", name, 1.2]
    assert row.tolist() == pytest.approx(list(studied(base, change).levels["ULTDH"].npv.values()))
