"""A CHP's heat comes in order: with power, from condensation, and past the turbine."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatprice.network.dispatch.accounts import summarise
from tests.network.dispatch.cases import one_node, plan_of, source, store

# At a spot price of 20: 10 MW at (20 - 0.25 x 20) / 0.5 = 30, then 4 MW for nothing, then 6 MW at 20 / 0.75.
CHP = {"kind": "chp", "fuel": "wood", "efficiency": 0.5, "electric_efficiency": 0.25, "capacity_mw": 10}
CHP |= {"condensation_mw": 4, "bypass_mw": 6}
PRICES = {"electricity_price": 20, "fuels": {"wood": {"price_per_mwh": 20}}}


def chp_cost(heat_mw):
    return np.interp(heat_mw, [0, 10, 14, 20], [0, 300, 300, 460])


def test_each_block_has_its_own_cost_and_sets_the_price():
    plan = plan_of(one_node([3, 12, 17], {"chp": CHP}, **PRICES))
    assert list(plan.cost_per_hour["chp"]) == pytest.approx([90, 300, 380])
    assert list(plan.prices["town"]) == pytest.approx([30, 0, 20 / 0.75])
    assert list(plan.energy_in_mw["chp"]) == pytest.approx([6, 20, 24])


def test_condensation_is_not_free_while_the_turbine_is_off():
    plan = plan_of(one_node(3, {"chp": CHP, "boiler": source(25)}, **PRICES))
    assert list(plan.units_mw.iloc[0]) == pytest.approx([0, 3])


@given(st.lists(st.integers(0, 30), min_size=1, max_size=6), st.integers(5, 40), st.integers(0, 25))
def test_without_a_store_the_plan_is_the_cheapest_of_all(demand_mw, price, cheap_mw):
    units = {"chp": CHP, "other": source(price, cheap_mw), "peak": source(90, 30)}
    chp_mw = np.arange(21)[:, None]
    rest_mw = np.maximum(0, np.array(demand_mw) - chp_mw)
    costs = chp_cost(chp_mw) + price * np.minimum(rest_mw, cheap_mw) + 90 * np.maximum(0, rest_mw - cheap_mw)
    plan = plan_of(one_node(demand_mw, units, **PRICES))
    assert summarise(plan)["total_cost"] == pytest.approx(costs.min(axis=0).sum())


def test_with_a_store_the_order_holds_and_the_gap_covers_the_best_plan():
    plan = plan_of(one_node([7, 7], {"chp": CHP, "tank": store(10, 10, initial_mwh=0)}, **PRICES))
    cost = summarise(plan)["total_cost"]
    assert cost == pytest.approx(chp_cost(plan.units_mw["chp"]).sum())
    assert cost - plan.optimality.gap <= 300 + 1e-6  # 14 MW in the first hour
