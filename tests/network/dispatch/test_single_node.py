"""Stores planned for pricing."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatprice.network.dispatch.single_node import dispatch_with_stores
from heatprice.plant.conditions import Conditions
from heatprice.plant.plant import Plant
from tests.network.dispatch.cases import source, store


def dispatch(demand_mw, units, ends=None):
    times = pd.DatetimeIndex(["2026-01-01T00:00Z"] * len(demand_mw))
    plant = Plant(currency="EUR", units=units)
    return dispatch_with_stores(plant, Conditions(times, "UTC"), np.array(demand_mw, dtype=float), ends)


def test_a_store_moves_cheap_heat_and_its_losses_show_in_the_marginal_cost():
    plan = dispatch([1, 2], {"heat": source([10, 50]), "tank": store(charge_efficiency=0.8)}, [2])
    assert list(plan.level_mwh["tank"]) == pytest.approx([7, 5])
    assert list(plan.heat_mw["heat"]) == pytest.approx([3.5, 0])
    assert list(plan.marginal_cost) == pytest.approx([10, 12.5])


def test_without_periods_the_store_picks_its_level():
    units = {"heat": source([50, 10]), "tank": store(4)}
    assert list(dispatch([4, 0], units).heat_mw["tank"]) == pytest.approx([4, 0])
    assert list(dispatch([4, 0], units, [2]).heat_mw["tank"]) == pytest.approx([2, 0])


def test_a_shortfall_is_the_dearest_available_heat_and_has_no_penalty_price():
    units = {"cheap": source(10, 2), "dear": source(30, 2), "off": source(99, 0), "tank": store(2)}
    plan = dispatch([3, 9], units, [2])
    assert list(plan.shortfall_mw) == pytest.approx([0, 4])
    assert list(plan.heat_mw["dear"]) == pytest.approx([2, 6])
    assert list(plan.marginal_cost) == pytest.approx([30, 30])


def test_a_store_that_cannot_make_up_its_losses_ends_as_high_as_it_can():
    plan = dispatch([1, 1], {"heat": source(10), "tank": store(100, 1, loss_per_hour=0.1)}, [2])
    assert list(plan.level_mwh["tank"]) == pytest.approx([46, 42.4])


@given(st.integers(0, 2**32))
def test_periods_balance_burn_nothing_and_equal_themselves_alone(seed):
    random = np.random.default_rng(seed)
    demand_mw, price = random.integers(0, 16, 24), random.choice([-20, 10, 10, 40], 24)  # ties abound
    stores = {"lossy": store(charge_efficiency=0.7, discharge_efficiency=0.9), "ideal": store(3, None)}

    def units(hours):
        return {"spot": source(price[hours].tolist(), 6), "steady": source(10, 5), **stores}

    plan = dispatch(demand_mw, units(slice(None)), [7, 16, 24])
    alone = dispatch(demand_mw[7:16], units(slice(7, 16)), [9])
    assert sum(plan.heat_mw.values()) - sum(plan.charge_mw.values()) == pytest.approx(demand_mw, abs=1e-9)
    assert np.minimum(plan.charge_mw["lossy"], plan.heat_mw["lossy"]).max() < 1e-7
    assert list(plan.level_mwh["lossy"][[6, 15, 23]]) == [5, 5, 5]
    assert np.array_equal(plan.marginal_cost[7:16], alone.marginal_cost)
    assert all(np.array_equal(plan.heat_mw[name][7:16], heat_mw) for name, heat_mw in alone.heat_mw.items())
