"""The sizing against brute force, which bills every candidate hour by hour."""

import numpy as np
import pandas as pd
import pytest

from heatprice.pricing.tariffs.alternatives import OwnHeat, income_at_risk, size_alternatives
from heatprice.pricing.tariffs.year import BillingYear

EVERYTHING = {
    "fixed_per_year": 2000,
    "capacity": {"basis": "category_hours", "price_per_kw_year": 400, "hours": 2000},
    "energy": {"kind": "dynamic"},
    "flow": {"price_per_m3": 4, "cooling_k": 35, "months": [4]},
}


def size(use_kw, rates, own):
    year = BillingYear(use_kw.index.tz_convert("UTC"), str(use_kw.index.tz))
    return size_alternatives(pd.DataFrame(use_kw), year, {"tariff": (rates, own)})


def plain_bill(tariff, kw, hours, price):
    """`kw` has a row for each candidate."""
    years, mwh = len(hours) / 8760, kw / 1000
    if tariff == "seasonal":
        daily_peak_kw = pd.DataFrame(kw.T).groupby(hours.date).mean().max().to_numpy()
        return mwh @ np.where(hours.month == 5, 253, 455) + 560 * years * daily_peak_kw
    if tariff == "subscription":
        subscribed = 0.6 * mwh.max(axis=1)
        within = np.minimum(mwh, subscribed[:, None]).sum(axis=1)
        return 369 * within + 1386 * (mwh.sum(axis=1) - within) + 729_000 * years * subscribed
    flow = 4 * kw[:, hours.month == 4].sum(axis=1) / (1.163 * 35)
    return 2000 * years + 400 * kw.sum(axis=1) / 2000 + mwh @ price + flow


def plain_costs(tariff, kw, hours, price, own, levels_kw):
    base = np.minimum(kw, levels_kw[:, None])
    direct = own.electricity_per_mwh * (kw - base).sum(axis=1) / 1000
    pump = own.electricity_per_mwh * base.sum(axis=1) / 1000 / own.scop
    pump += own.heat_pump_per_kw_year * levels_kw * len(hours) / 8760
    return {
        "district_heat": plain_bill(tariff, kw[None], hours, price),
        "district_heat_electric_peak": plain_bill(tariff, base, hours, price) + direct,
        "heat_pump_district_peak": plain_bill(tariff, kw - base, hours, price) + pump,
        "heat_pump_electric_peak": pump + direct,
    }


@pytest.mark.parametrize("own", [OwnHeat(600, 900, 3.5), OwnHeat(1500, 400, 3)], ids=["cheap", "dear"])
@pytest.mark.parametrize("tariff", ["seasonal", "subscription", EVERYTHING], ids=["old", "new", "dynamic"])
def test_no_level_is_cheaper_than_the_one_found(hours, rates, tariff, own):
    hours, random = hours("2025-03-25", "2025-05-04"), np.random.default_rng(1)
    count = len(hours)
    weather = np.abs(random.normal(size=count).cumsum())
    use_kw = pd.DataFrame(
        {
            "smooth": weather + 3,
            "office": weather * np.where((hours.hour > 6) & (hours.hour < 17), 1, 0.3),
            "noise": random.lognormal(2, 0.8, count),
            "steps": random.choice([0, 10, 25, 80.0], count, p=[0.2, 0.5, 0.28, 0.02]),
            "spike": np.where(np.arange(count) == 500, 9000, weather),
            "idle": 0.0,
        },
        hours,
    )
    price = random.normal(350, 300, count) + 10 * weather
    found = size(use_kw, rates(tariff, hours, dynamic_price=pd.Series(price, hours)), own)
    for customer, options in found.groupby("customer"):
        kw = use_kw[customer].to_numpy()
        levels_kw = np.concatenate([options["base_kw"], np.unique(kw), np.linspace(0, kw.max(), 200)])
        costs = plain_costs(tariff, kw, hours, price, own, levels_kw)
        for place, option in enumerate(options.itertuples()):
            assert option.total == pytest.approx(costs[option.alternative][place], rel=1e-9, abs=1e-6)
            assert option.total <= costs[option.alternative].min() + 1e-5 * abs(option.total) + 1e-6


def test_sizes_by_hand(house, rates):
    tariff = {
        "capacity": {"basis": "hourly_peak", "price_per_kw_year": 50},
        "energy": {"kind": "constant", "price_per_mwh": 60},
    }
    found = size(house, rates(tariff, house.index), OwnHeat(140, 157, 3.5))
    assert found["base_kw"].tolist() == [40, 10, 10, 10]
    pump = 10 * 157 + 87.6 * 40
    expected = [2000 + 87.78 * 60, 500 + 87.6 * 60 + 0.18 * 140, pump + 1500 + 0.18 * 60, pump + 0.18 * 140]
    assert found["total"].tolist() == pytest.approx(expected)
    assert found["cheapest"].tolist() == [False, False, False, True]


def test_income_at_risk_is_that_of_those_who_gain_by_leaving(house, rates):
    use_kw = pd.DataFrame({"steady": 10.0, "rare": np.where(house > 10, 1000.0, 0)}, house.index)
    flat = rates({"energy": {"kind": "constant", "price_per_mwh": 60}}, house.index)
    found = size(use_kw, flat, OwnHeat(140, 157, 3.5))  # a pump that always runs makes heat at 57.9
    assert income_at_risk(found).loc["tariff"].tolist() == pytest.approx([1, 87.6 * 60, 1, 87.6 * 60])
    assert found.query("customer == 'rare' and cheapest")["alternative"].tolist() == ["district_heat"]
