"""Each day is priced with its own fleet, and its reference year knows no outage."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from heatprice.network.dispatch.days_ahead import schedule_days
from heatprice.pricing.ledger.accounts import metered_hours
from heatprice.pricing.plans.planner import Planner
from heatprice.pricing.plans.state import PlantState
from tests.files import BOILER, PLANT
from tests.pricing.pricers import hourly, pricer

YEAR = hourly(20 + 10 * np.sin(np.arange(8760 + 96) / 5), "2025-01-01")
DAYS = YEAR[-96:]  # 1 to 4 January 2026
NEW_UNITS = {
    "waste": {"kind": "waste_heat", "capacity_mw": 15, "price_per_mwh": 5, "fixed_om_per_year": 400_000},
    "tank": {"kind": "storage", "capacity_mwh": 50, "fixed_om_per_year": 40_000},
}
ELECTRIC = {
    "kind": "electric_boiler",
    "capacity_mw": 40,
    "efficiency": 1,
    "in_service": {"from": "2026-01-03"},
}


def with_units(**units):
    return PLANT | {"fuels": PLANT["fuels"] | {"oil": {"price_per_mwh": 80}}, "units": PLANT["units"] | units}


@pytest.mark.parametrize("name", NEW_UNITS)
@pytest.mark.parametrize("price", [lambda p: p.price_days(DAYS, YEAR), lambda p: p.price_series(DAYS)])
def test_a_unit_in_service_is_priced_as_if_always_there_and_else_as_if_never(name, price):
    visiting = NEW_UNITS[name] | {"in_service": {"from": "2026-01-02", "to": "2026-01-03"}}
    found = price(pricer(with_units(new=visiting)))
    never, always = (price(pricer(plant)).table for plant in (PLANT, with_units(new=NEW_UNITS[name])))
    pd.testing.assert_frame_equal(
        found.table, pd.concat([never[:24], always[24:72], never[72:]]), check_freq=False
    )
    assert not found.heat_mw["new"][:24].any()
    assert (always["price"] - never["price"]).abs().min() > 0.01


@pytest.mark.parametrize("price", [lambda p: p.price_days(DAYS, YEAR), lambda p: p.price_series(DAYS)])
def test_an_outage_moves_the_prices_of_its_own_hours_alone(price):
    peak = BOILER | {"fuel": "oil"}
    broken = PLANT["units"]["base"] | {"outages": [{"from": "2026-01-01", "to": "2026-01-01"}]}
    found, usual = (price(pricer(with_units(peak=peak, **base))).table for base in ({"base": broken}, {}))
    assert found["fuel"][:24].tolist() == pytest.approx([100] * 24)
    pd.testing.assert_frame_equal(found[24:], usual[24:])


def test_a_unit_costs_nothing_outside_its_service():
    new = NEW_UNITS["waste"] | {"fixed_om_per_year": 8760 * 3, "in_service": {"from": "2026-01-06"}}
    cost = pricer(with_units(new=new)).cost(hourly([20] * 48))
    assert cost.tolist() == pytest.approx([20 * 25 + 10] * 24 + [15 * 5 + 5 * 25 + 13] * 24)


def test_the_days_before_an_electric_unit_need_no_spot_price():
    plant, spot = with_units(new=ELECTRIC), DAYS[48:] * 0 + 7
    priced = pricer(plant, spot).price_series(DAYS)
    assert priced.table["fuel"].tolist() == pytest.approx([25] * 48 + [7] * 48)
    assert not priced.warnings
    assert pricer(plant, spot).price_days(DAYS[:48], YEAR).table["fuel"].tolist() == pytest.approx([25] * 48)


@pytest.mark.parametrize(("spot", "days"), [(DAYS[48:72] * 0 + 7, 3), (None, 2)])
def test_the_backtest_and_the_ledger_keep_the_days_before_an_electric_unit(spot, days):
    utility = pricer(with_units(new=ELECTRIC), spot)
    assert utility.site.whole_days(DAYS.index) == [date(2026, 1, 1 + day) for day in range(days)]
    by_hand = DAYS * np.repeat([25, 25, 7, 7], 24) + 10
    assert metered_hours(utility, DAYS, DAYS)["cost"].tolist() == pytest.approx(by_hand[: 24 * days].tolist())


def planning(plant, spot, days):
    alone = pricer(plant, spot)
    return replace(alone, site=replace(alone.site, schedule=schedule_days), planner=Planner(days))


@pytest.mark.parametrize(("spot", "days"), [(YEAR[:-72] * 0 + 7, 3), (DAYS[48:] * 0 + 7, 1)])
def test_a_plan_reaches_a_new_electric_unit_only_if_its_spot_price_can_be_estimated(spot, days):
    utility = planning(with_units(new=ELECTRIC, tank=NEW_UNITS["tank"]), spot, 3)
    plan = utility.plan(DAYS[24:48], None, PlantState())
    assert plan.schedule.dispatch.marginal_cost.tolist() == pytest.approx(([25] * 24 + [7] * 48)[: 24 * days])


def test_the_starts_of_a_unit_to_come_make_no_earlier_day_follow_a_plan():
    utility = planning(with_units(new=ELECTRIC | {"start_cost": 100}), DAYS * 0 + 7, 1)
    assert [utility.follows_plan(date(2026, 1, day)) for day in (2, 3)] == [False, True]
    assert utility.replayed(DAYS).hours.index.equals(DAYS.index[48:])


def test_the_fuel_price_of_a_unit_that_has_gone_is_never_out_of_date():
    stamps_s = [hour.timestamp() for hour in YEAR.index[[0, 24]]]
    oil = {"price_per_mwh": {"file": "oil.csv", "column": "price", "stamps_s": stamps_s, "values": [80, 80]}}
    for last_day, warnings in (("2025-01-03", 0), ("2026-01-01", 1)):
        plant = with_units(old=BOILER | {"fuel": "oil", "in_service": {"to": last_day}})
        plant["fuels"]["oil"] = oil
        assert len(pricer(plant).price_series(YEAR).warnings) == warnings
