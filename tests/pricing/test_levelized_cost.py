"""Hand calculations. The base boiler burns 25 a MWh of heat, and its capital costs 10 an hour."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.files import BOILER, PLANT
from tests.pricing.pricers import hourly, pricer

OIL = {"kind": "boiler", "capacity_mw": 10, "fuel": "oil", "efficiency": 1, "fixed_om_per_year": 8760}
TWO_UNITS = PLANT | {
    "fuels": PLANT["fuels"] | {"oil": {"price_per_mwh": 60}},
    "units": PLANT["units"] | {"oil": OIL},
}


def prices(plant, demand_mw, **settings):
    return pricer(plant, **settings).price_series(hourly(demand_mw)).table


def test_one_boiler():
    table = prices(PLANT, [10, 30])
    assert table.iloc[0].to_dict() == pytest.approx(
        {"demand_mw": 10, "price": 28.05, "fuel": 25, "capital": 0.5, "om": 0, "profit": 2.55}
    )


def test_units_are_weighted_by_their_heat():
    table = prices(TWO_UNITS, [34, 70])  # base makes 100 MWh and oil 4
    base, oil = 25 + 20 / 100, 60 + 2 / 4
    assert table["price"].tolist() == pytest.approx([1.1 * base, 1.1 * (66 * base + 4 * oil) / 70])


def test_a_unit_that_never_runs_is_paid_by_all_heat():
    assert prices(TWO_UNITS, [10, 30])["om"].tolist() == pytest.approx([2 / 40, 2 / 40])


def test_a_standby_unit_has_a_bounded_rate():
    table = prices(TWO_UNITS, [33.99, 66.01])
    rate = 8760 / (200 * 10)
    unpaid = (2 - rate * 0.01) / 100
    assert table["om"].tolist() == pytest.approx([unpaid, unpaid + rate * 0.01 / 66.01])


def test_an_hour_without_demand_gets_the_price_of_the_first_mwh():
    assert prices(PLANT, [0, 40])["price"].tolist() == pytest.approx([28.05, 28.05])


def test_demand_above_capacity_is_reported_and_priced_at_the_last_unit():
    priced = pricer(TWO_UNITS).price_series(hourly([20, 80]))
    assert priced.table["fuel"].iloc[1] == pytest.approx((66 * 25 + 14 * 60) / 80)
    assert "in 1 hours" in priced.warnings[0]
    assert "up to 4 MW on 2026-01-05 01:00" in priced.warnings[0]


def test_an_hour_without_a_reading_has_no_price_and_bears_no_costs():
    priced = pricer(PLANT).price_series(hourly([10, np.nan, 30]))
    assert priced.table["price"].tolist() == pytest.approx([28.05, np.nan, 28.05], nan_ok=True)
    assert "1 of 3 hours lack a demand" in priced.warnings[0]


def test_compound_capital_is_2_3_times_the_annuity():
    plant = PLANT | {"interest_rate": 0.08}
    compound, annuity = (
        prices(plant, [20], capital=kind)["capital"].item() for kind in ("compound", "annuity")
    )
    assert annuity == pytest.approx(1_752_000 * 0.101852 / 8760 / 20, rel=1e-5)
    assert compound / annuity == pytest.approx(2.29, abs=0.01)


def test_cost_plus_is_flat_and_marginal_follows_the_last_unit():
    flat = 1.1 * (100 * 25 + 4 * 60 + 20 + 2) / 104
    assert prices(TWO_UNITS, [34, 70], rule="cost_plus")["price"].tolist() == pytest.approx([flat, flat])
    assert prices(TWO_UNITS, [34, 70], rule="marginal")["price"].tolist() == pytest.approx([25, 60])


def test_floor_and_cap_move_only_the_profit():
    table = prices(TWO_UNITS, [34, 76], floor=29, cap=30)
    assert table["price"].tolist() == [29, 30]
    assert table["fuel"].iloc[0] == pytest.approx(25)
    assert table[["fuel", "capital", "om", "profit"]].sum(axis=1).tolist() == pytest.approx([29, 30])


def test_a_short_reference_is_said_to_be_biased():
    assert "biased by the season" in pricer(PLANT).price_series(hourly([10] * 48)).notes[0]
    assert pricer(PLANT).price_series(hourly([10] * 8760)).notes == []


def amounts(low, high):
    return st.floats(low, high).map(lambda value: round(value, 3))


@given(
    boilers=st.lists(
        st.tuples(amounts(1, 40), amounts(0.5, 1.1), amounts(0, 1e7), amounts(0, 1e5), amounts(0, 5)),
        min_size=1,
        max_size=4,
    ),
    demand_mw=st.lists(st.just(0.0) | amounts(0.1, 120), min_size=1, max_size=30).filter(any),
    rate=st.just(0.0) | amounts(0.01, 0.2),
    profit=amounts(0, 0.3),
    min_full_load_hours=amounts(0, 3000),
)
def test_revenue_equals_cost_plus_profit(boilers, demand_mw, rate, profit, min_full_load_hours):
    keys = ("capacity_mw", "efficiency", "investment", "fixed_om_per_year", "variable_om_per_mwh")
    units = {
        f"u{n}": BOILER | {"lifetime_years": 15} | dict(zip(keys, row, strict=True))
        for n, row in enumerate(boilers)
    }
    plant = PLANT | {"interest_rate": rate, "profit": profit, "units": units}
    table = prices(plant, demand_mw, min_full_load_hours=min_full_load_hours)

    annuity = 1 / sum((1 + rate) ** -year for year in range(1, 16))
    cost = sum(annuity * row[2] + row[3] for row in boilers) * len(demand_mw) / 8760
    stack = sorted((20 / row[1] + row[4], row[0]) for row in boilers)
    for left_mw in demand_mw:
        for running_cost, capacity_mw in stack:
            cost, left_mw = cost + running_cost * min(left_mw, capacity_mw), max(0, left_mw - capacity_mw)
        cost += stack[-1][0] * left_mw
    assert table["price"] @ table["demand_mw"] == pytest.approx((1 + profit) * cost, rel=1e-9)
    assert table[["fuel", "capital", "om", "profit"]].sum(axis=1).tolist() == pytest.approx(
        table["price"].tolist()
    )


def test_a_leap_year_bears_its_extra_days_fixed_costs():
    priced = pricer(PLANT).price_series(hourly([20] * 8784, "2024-01-01"))
    assert 20 * priced.table["capital"].sum() == pytest.approx(87_600 * 366 / 365)
    assert (priced.cost - priced.running_cost).sum() == pytest.approx(87_600 * 366 / 365)
