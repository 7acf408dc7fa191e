"""Losses, efficiencies, and how the load is met."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatprice.planning.temperature.curves import DH, LTDH, RESPONSES, ULTDH, Temperatures
from heatprice.planning.temperature.year import capacities_for_shares_mw, solar_heat_mwh, stacked_mw

NO_LOSS = "levels: {DH: {loss: 0}}"
SUN = """
profile: [{hours: 4380, space_heating: 1}, {hours: 4380, space_heating: 0, solar: 0.5}]
units: {sun: {kind: solar, capacity_mw: 0.2}}
"""


@pytest.mark.parametrize(
    ("response", "heat", "power"),
    [
        ("none", (1, 1), (1, 1)),
        ("heat_pump", (1.26, 1.6), (1, 1)),
        ("condensing", (1.03, 1.04), (1, 1)),
        ("chp_wood", (1, 0.97), (1.07, 1.14)),
        ("chp_straw", (1, 0.98), (1.07, 1.14)),
        ("chp_waste", (1, 0.98), (1.07, 1.14)),
        ("chp_gas", (0.96, 0.92), (1.07, 1.14)),
    ],
)
def test_table_2_9(response, heat, power):
    found = [curve.ratio(level, DH) for curve in RESPONSES[response] for level in (LTDH, ULTDH)]
    assert found == pytest.approx([*heat, *power])


def test_each_curve_follows_its_own_temperature_and_extends_its_ends():
    odd = Temperatures(100, 27.5)
    assert RESPONSES["condensing"].heat.at(odd) == pytest.approx(1.035)
    assert RESPONSES["chp_gas"].heat.at(odd) == pytest.approx(1.04)
    assert RESPONSES["heat_pump"].heat.at(odd) == pytest.approx(1 - 0.26 * 3.75 / 15)


def test_efficiencies_hold_at_the_first_level_whatever_its_temperatures(levels):
    found = levels("levels: {DH: null}", "units: {pump: {capacity_mw: 1}}")
    assert found["LTDH"]["fuel_mwh"] == pytest.approx(876 / 0.86 / 4)
    assert found["ULTDH"]["fuel_mwh"] == pytest.approx(700.8 / 0.89 / (4 * 1.6 / 1.26) + 175.2 / 5)


def test_a_measured_loss_is_scaled_and_an_own_loss_is_kept(levels):
    found = levels("levels: {DH: {loss: 0.1}, ULTDH: {loss: 0.02}}")
    assert [level["loss"] for level in found.values()] == pytest.approx([0.1, 0.1 * 14 / 19, 0.02])


def test_mixed_substations_boost_their_share_of_the_houses(levels):
    level = levels("levels: {LTDH: {substations: {plain: 0.75, booster: 0.25}}}")["LTDH"]
    assert level["heat_sold_mwh"] == pytest.approx(876 - 438 * 0.25 * 0.4)
    assert level["peak_mw"] == pytest.approx((0.1 + 0.05 * 0.9) / 0.86)


def test_the_length_of_a_step_counts(levels):
    level = levels(NO_LOSS, "profile: [{hours: 2920, space_heating: 2}, {hours: 5840, space_heating: 1}]")[
        "DH"
    ]
    assert level["peak_mw"] == pytest.approx(0.125)
    assert level["units"]["peak"]["heat_mwh"] == pytest.approx(0.025 * 2920)


def test_the_sun_comes_first_and_its_surplus_is_curtailed(levels):
    level = levels(NO_LOSS, SUN)["DH"]
    assert {name: unit["heat_mwh"] for name, unit in level["units"].items()} == pytest.approx(
        {"sun": 219, "pump": 438, "peak": 219}
    )
    assert level["solar_curtailed_mwh"] == pytest.approx(219)
    assert level["fuel_mwh"] == pytest.approx(219 + 438 / 4 + 219)


def test_the_pit_carries_summer_into_the_next_winter(levels):
    level = levels(NO_LOSS, SUN, "units: {pit: {kind: storage, capacity_mwh: 100, loss_per_hour: 0.0001}}")[
        "DH"
    ]
    assert level["units"]["sun"]["heat_mwh"] == pytest.approx(219 + 100 * 0.9999**4380)
    assert level["solar_curtailed_mwh"] == pytest.approx(119)
    assert "pit" not in level["units"]


def test_a_pit_never_gives_more_than_the_step_needs():
    used, curtailed = solar_heat_mwh(np.array([1.0, 1, 5]), np.array([6.0, 0, 0]), np.ones(3), pit_mwh=4)
    assert (used.tolist(), curtailed) == ([1, 1, 3], 1)


@given(
    st.lists(st.tuples(st.integers(0, 20), st.integers(1, 900)), min_size=1, max_size=12),
    st.lists(st.integers(0, 5), min_size=1, max_size=5).filter(any),
)
def test_sized_units_make_their_shares_and_just_reach_the_peak(steps, weights):
    load_mw, hours = np.array(steps, dtype=float).T
    shares = np.divide(weights, sum(weights))
    capacities_mw = capacities_for_shares_mw(load_mw, hours, shares)
    assert stacked_mw(load_mw, capacities_mw) @ hours == pytest.approx(shares * (load_mw @ hours), abs=1e-6)
    assert capacities_mw.sum() == pytest.approx(load_mw.max())


def test_a_sized_unit_costs_in_proportion(levels):
    level = levels(NO_LOSS, "units: {pump: {heat_share: 0.5}, peak: {heat_share: 0.5}}", "interest_rate: 0")[
        "DH"
    ]
    assert [unit["capacity_mw"] for unit in level["units"].values()] == pytest.approx([0.05, 0.1])
    fixed = 0.5 * (70_000 / 20 + 200) + 6000 / 20 + 200
    assert level["lcoh_per_mwh"] == pytest.approx((fixed + 438 * (100 / 4 + 2) + 438 * (60 + 1)) / 876)
