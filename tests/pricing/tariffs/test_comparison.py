"""Exchange rates, the same income, winners and losers, and load shifting."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatprice.pricing.tariffs.comparison import bill_changes, winners_and_losers
from heatprice.pricing.tariffs.exchange import exchange_rate
from heatprice.pricing.tariffs.settings import Shift
from heatprice.pricing.tariffs.shifting import shift_load

TOTALS = pd.DataFrame({"today": [100.0, 100, 200, 0], "new": [5.0, 15, 20, 0]}, list("abcd"))
CLUSTERS = pd.Series([1, 2, 2, 0], TOTALS.index)


def test_a_rate_through_a_third_currency():
    assert exchange_rate({"EUR_SEK": 12, "USD_SEK": 10}, "EUR", "USD") == pytest.approx(1.2)


def test_without_a_rate_only_the_same_income_is_compared():
    changes = bill_changes(TOTALS, "today", {"today": 1, "new": None}, CLUSTERS)
    assert changes[["total", "change_pct"]].isna().all(axis=None)
    assert changes["same_income_total"].tolist() == [50, 150, 200, 0]


def test_with_a_rate_the_bills_are_converted():
    changes = bill_changes(TOTALS, "today", {"today": 1, "new": 4}, CLUSTERS)
    assert changes["change_pct"][:3].tolist() == pytest.approx([-80, -40, -60])


def test_a_tariff_without_income_is_not_scaled():
    changes = bill_changes(TOTALS.assign(new=-1.0), "today", {"today": 1, "new": 1}, CLUSTERS)
    assert changes["same_income_total"].isna().all()


def test_winners_and_losers_by_cluster():
    table = winners_and_losers(bill_changes(TOTALS, "today", {"today": 1, "new": None}, CLUSTERS))
    assert table[["cluster", "customers", "winners", "losers"]].to_numpy().tolist() == [
        [1, 1, 1, 0],
        [2, 2, 0, 1],
    ]
    assert table["change_pct"].tolist() == pytest.approx([-50, 100 * 50 / 300])


@given(
    st.lists(st.tuples(st.floats(0, 100), st.floats(-50, 200) | st.just(np.nan)), min_size=1, max_size=40),
    st.floats(0, 1),
    st.integers(1, 24),
)
def test_shifting_keeps_the_heat_and_never_costs_the_customers_more(hours, share, reach):
    demand_mw, price = np.array(hours).T
    shifted_mw, _ = shift_load(demand_mw, price, Shift(share=share, hours=reach))
    assert shifted_mw.sum() == pytest.approx(demand_mw.sum())
    assert (np.abs(shifted_mw - demand_mw) <= share * demand_mw + 1e-9).all()
    assert np.nansum(price * (shifted_mw - demand_mw)) <= 1e-9


def test_load_moves_no_further_than_its_reach():
    shifted_mw, _ = shift_load(np.full(5, 10.0), np.array([1.0, 5, 5, 5, 5]), Shift(share=0.2, hours=2))
    assert shifted_mw.tolist() == [12, 9, 9, 10, 10]
