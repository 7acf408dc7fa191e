"""Bills against hand calculations."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

from heatprice.core.errors import InputError
from heatprice.pricing.tariffs.year import BillingYear

FLAT = {"kind": "constant", "price_per_mwh": 50}
DAILY_PEAK = {"energy": FLAT, "capacity": {"basis": "daily_mean_peak", "price_per_kw_year": 8760}}


def row(bills):
    return bills.table.iloc[0]


def test_seasonal(bill, house):
    found = row(bill(house, "seasonal"))  # May to September has 153 days
    assert found["energy"] == approx(253 * 36.72 + 455 * (50.88 + 0.18), rel=1e-12)
    assert found["capacity"] == approx(560 * (6 * 40 + 18 * 10) / 24, rel=1e-12)
    assert found["total"] == approx(42322.46, rel=1e-12)
    assert (found["currency"], found["coverage"]) == ("SEK", "complete")


def test_subscription(bill, house):
    found = row(bill(house, "subscription"))  # 24 kW are subscribed, and 6 x 16 kWh lie above
    assert found["energy"] == approx(369 * (87.78 - 0.096) + 1386 * 0.096, rel=1e-12)
    assert found["capacity"] == approx(729 * 24, rel=1e-12)


def test_all_four_components_with_a_customer_of_its_own_category(bill, house):
    capacity = {"basis": "category_hours", "price_per_kw_year": 30, "hours": 2200}
    flow = {"price_per_m3": 0.5, "cooling_k": 40, "months": [6]}
    tariff = {
        "fixed_per_year": 300,
        "capacity": capacity | {"hours_by_customer": {"school": 1700}},
        "energy": FLAT,
        "flow": flow | {"cooling_k_by_customer": {"school": 20}},
    }
    found = bill(pd.DataFrame({"house": house, "school": house}), tariff).table
    june_m3 = 7200 / (1.163 * 40)
    assert found["capacity"].tolist() == approx([30 * 87780 / 2200, 30 * 87780 / 1700])
    assert found["flow"].tolist() == approx([0.5 * june_m3, june_m3])
    assert found["total"][0] == approx(300 + 1197 + 4389 + 0.5 * june_m3)


def test_temperature_steps_in_any_order(bill, house):
    outdoor_c = pd.Series(0.0, house.index)
    outdoor_c["2025-06"], outdoor_c["2025-11-10"], outdoor_c["2025-11-11"] = 15, -1, -20
    steps = [{"below_c": 0, "price_per_mwh": 100}, {"below_c": -10, "price_per_mwh": 300}]
    tariff = {"energy": {"kind": "temperature", "price_per_mwh": 50, "steps": steps}}
    assert row(bill(house, tariff, temperature_c=outdoor_c))["total"] == approx(87.3 * 50 + 0.24 * 400)


def test_heat_in_an_hour_without_a_price_is_not_free(bill, house):
    price = pd.Series(20.0, house.index).drop(house["2025-01-15"].index)
    found = row(bill(house, "dynamic_m1", dynamic_price=price))
    assert (found["total"], found["estimated_price_hours"]) == (approx(87.78 * 20), 24)
    with pytest.raises(InputError, match="only 720 of the 8,760 hours"):
        bill(house, "dynamic_m1", dynamic_price=price["2025-06"])


@pytest.mark.parametrize(("day", "length"), [("2025-03-30", 23), ("2025-10-26", 25)])
def test_a_day_with_a_clock_change_has_its_own_length(bill, house, day, length):
    house[day] = 0
    house[f"{day} 23:00"] = 1000
    assert row(bill(house, "seasonal"))["capacity"] == approx(560 * 1000 / length)


def test_seasons_turn_at_local_midnight(bill, house):
    house[:] = 0
    house["2025-04-30 23:00"], house["2025-05-01 00:00"] = 1000, 2000
    assert row(bill(house, "seasonal"))["energy"] == approx(455 + 2 * 253)


def test_a_leap_year_bears_one_year_of_charges(bill, hours):
    found = row(bill(pd.Series(10.0, hours("2024", "2025")), "subscription"))
    assert (found["capacity"], found["coverage"]) == (approx(729 * 6), "complete")


def test_a_missing_last_hour_is_a_gap_in_a_whole_year(bill, house):
    found = row(bill(house[:-1], "subscription"))
    assert (found["capacity"], found["coverage"], found["missing_hours"]) == (approx(729 * 24), "gaps", 1)


def test_gaps_and_part_years_are_billed_and_marked(bill, house):
    use_kw = pd.DataFrame(10.0, house.index, ["gaps", "joined", "both", "silent", "negative"])
    use_kw.iloc[100:200, [0, 2]] = use_kw.iloc[:4380, 1] = use_kw.iloc[4380:, 2] = use_kw["silent"] = np.nan
    use_kw.iloc[50, 4] = -9999
    found = bill(use_kw, {"fixed_per_year": 1000, "energy": FLAT}).table
    assert found["coverage"].tolist() == ["gaps", "part_year", "part_year_with_gaps", "no_readings", "gaps"]
    assert found["missing_hours"].tolist() == [100, 4380, 4480, 8760, 1]
    assert found["total"].tolist() == approx([1000 + 4330, 500 + 2190, 500 + 2140, 0, 1000 + 4379.5])


def test_a_scrap_of_a_day_sets_no_daily_peak(bill, hours):
    use_kw = pd.Series(10.0, hours("2025-01-01 23:00", "2025-01-04"))
    use_kw.iloc[0] = 100
    use_kw["2025-01-03"] = [20] * 20 + [np.nan] * 3 + [20]
    assert row(bill(use_kw, DAILY_PEAK))["capacity"] == approx(20 * 49)


def test_the_hourly_price_spreads_the_capacity_charge_evenly(bill, house):
    price = bill(house, "subscription").hourly_price["tariff"]
    assert price.iloc[0] == approx(369 + 729 * 24 / 8760 / 0.010)
    assert price.iloc[14 * 24] == approx((369 * 0.024 + 1386 * 0.016 + 729 * 24 / 8760) / 0.040)


def test_hourly_income_adds_up_to_the_bills_of_many_customers(bill, hours):
    week, random = hours("2025-04-27", "2025-05-04"), np.random.default_rng(0)
    use_kw = pd.DataFrame(random.uniform(-1, 20, (len(week), 120)), week).rename(columns=str)
    flow = {"price_per_m3": 2, "cooling_k": 30, "months": [5], "cooling_k_by_customer": {"70": 10}}
    bills = bill(use_kw, DAILY_PEAK | {"fixed_per_year": 900, "flow": flow})
    assert bills.hourly_income["tariff"].sum() == approx(bills.table["total"].sum())
    assert bills.customers["use_mwh"].to_dict() == approx((use_kw.clip(lower=0).sum() / 1000).to_dict())


@pytest.mark.parametrize(
    ("start", "end", "number", "billed"),
    [
        ("2023-07-01", "2024-07-01", None, "2023-07-01 to 2024-06-30"),
        ("2024-01-01 01:00", "2025-01-01 01:00", None, "2024-01-01 to 2025-01-01"),
        ("2024-01-01", "2025-01-01 01:00", None, "2024-01-01 to 2024-12-31"),
        ("2023-01-01", "2026-01-01", None, "2025-01-01 to 2025-12-31"),
        ("2024-03-01", "2025-07-01 07:00", None, "2024-07-01 to 2025-06-30"),
        ("2024-03-01", "2025-07-01", 2024, "2024-03-01 to 2024-12-31"),
    ],
)
def test_the_billed_year(hours, start, end, number, billed):
    readings = hours(start, end)
    assert str(BillingYear.within(readings.tz_convert("UTC"), str(readings.tz), number)) == billed


@pytest.mark.parametrize(
    ("start", "end", "first"),
    [("2025-02-01", "2025-03-01", "2025-01-01"), ("2026-02-01", "2026-03-01", "2025-03-01")],
)
def test_a_month_is_priced_within_a_whole_reference_year(hours, start, end, first):
    demand = pd.Series(1.0, hours("2025", "2027"))
    reference = BillingYear(hours(start, end), "Europe/Stockholm").reference(demand)
    assert (len(reference), str(reference.index[0].date())) == (8760, first)
