"""Days to come: what their prices may know, their bands, and stores."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatprice.core.errors import InputError
from heatprice.core.forecast import Forecast
from heatprice.pricing.recovery import recovery
from tests.files import PLANT
from tests.pricing.pricers import REPORT_PLANT, hourly, pricer

ELECTRIC = {"kind": "electric_boiler", "capacity_mw": 30, "efficiency": 1}
TANK = {"kind": "storage", "capacity_mwh": 100}


def electric_plant(**tank):
    return {"currency": "EUR", "profit": 0.1, "units": {"boiler": ELECTRIC, "tank": TANK | tank}}


def test_the_reference_year_is_the_365_days_before_the_issue_time():
    history = hourly([60] * 100 + [20] * 8760 + [5] * 34, "2024-12-31 10:00")
    assert history.index[-34] == hourly([0], "2026-01-04 14:00").index[0]
    table = pricer(PLANT).price_days(hourly([40] * 24), history).table
    assert table["capital"].tolist() == pytest.approx([10 / 20] * 24)


def test_the_band_is_that_of_the_prices_and_not_of_the_demand():
    """Price is lowest where condensation ends, at 103 MW, and higher on both sides of it."""
    history, day = hourly([100] * 200, "2025-12-20"), hourly([103] * 24)
    forecast = Forecast(day.to_frame("forecast_mw").assign(p10_mw=85.0, p90_mw=125.0))
    table = pricer(REPORT_PLANT).price_forecast(forecast, history).table
    at_p10, at_p90 = (
        pricer(REPORT_PLANT).price_days(day * 0 + mw, history).table["price"] for mw in (85, 125)
    )
    assert (table["price_p10"] < np.minimum(at_p10, at_p90) - 0.5).all()
    assert ((table["price_p10"] <= table["price"]) & (table["price"] < table["price_p90"])).all()


def test_a_day_without_spot_prices_is_refused():
    history = hourly([10] * 48, "2026-01-02")
    with pytest.raises(InputError, match=r"24 of the 24 hours to price lack a spot price"):
        pricer(electric_plant(), spot=history).price_days(hourly([10] * 24), history)


def test_stored_heat_carries_the_cost_of_making_it():
    demand = hourly([10, 10])
    table = pricer(electric_plant(charge_efficiency=0.8), spot=hourly([20, 100])).price_series(demand).table
    assert table["fuel"].tolist() == pytest.approx([20, 20 / 0.8])


def test_a_store_plans_with_no_later_spot_price():
    demand, spot = hourly([10] * 120), hourly(50 + 30 * np.sin(np.arange(120)))
    dearer_later = spot.where(np.arange(120) < 96, 900)
    one, other = (
        pricer(electric_plant(), prices).price_days(demand[72:], demand).table
        for prices in (spot, dearer_later)
    )
    assert one[:24].equals(other[:24])
    assert not one[24:].equals(other[24:])


@given(
    hours=st.lists(st.tuples(st.integers(1, 25), st.integers(-20, 200)), min_size=2, max_size=40),
    efficiency=st.sampled_from([0.8, 1.0]),
    loss_per_hour=st.sampled_from([0.0, 0.02]),
)
def test_revenue_equals_cost_plus_profit_with_a_store(hours, efficiency, loss_per_hour):
    demand, spot = (hourly(column) for column in zip(*hours, strict=True))
    plant = electric_plant(
        discharge_efficiency=efficiency, loss_per_hour=loss_per_hour, fixed_om_per_year=87600
    )
    priced = pricer(plant, spot).price_series(demand)
    assert priced.heat_mw.sum(axis=1).tolist() == pytest.approx(demand.tolist(), abs=1e-6)
    cost = priced.heat_mw["boiler"] @ spot + 10 * len(hours)
    assert priced.table["price"] @ demand == pytest.approx(1.1 * cost, abs=1e-5)


def test_recovery_compares_issued_prices_with_hindsight():
    actual, plant = hourly([10, 30]), pricer(PLANT)
    figures = recovery(plant, hourly([30.05, 27.05]), plant.price_series(actual), actual)
    revenue = 300.5 + 811.5
    assert figures == pytest.approx(
        {
            "price_mae": 1.5,
            "price_nmae_pct": 150 / 28.05,
            "revenue_recovered_pct": 100 * revenue / 1122,
            "revenue_to_cost_pct": 100 * revenue / 1020,
        }
    )
