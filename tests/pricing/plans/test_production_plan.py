from dataclasses import replace
from datetime import date
from itertools import product

import numpy as np
import pytest

from heatprice.network.dispatch.days_ahead import schedule_days
from heatprice.pricing.plans.plan import make_plan
from heatprice.pricing.plans.planner import Planner
from heatprice.pricing.plans.reserve import reserves
from heatprice.pricing.plans.state import PlantState, UnitState
from heatprice.pricing.plans.tables import plan_table
from tests.pricing.pricers import hourly, pricer

BOILER = {"kind": "boiler", "efficiency": 1, "capacity_mw": 10}
WOOD, OIL = BOILER | {"fuel": "wood"}, BOILER | {"fuel": "oil"}
ELECTRIC = {"kind": "electric_boiler", "efficiency": 1, "capacity_mw": 10}
TANK = {"kind": "storage", "capacity_mwh": 200, "initial_mwh": 0}


def planning(units, days=1, spot=None, **settings):
    fuels = {"wood": {"price_per_mwh": 20}, "oil": {"price_per_mwh": 80}}
    alone = pricer({"currency": "EUR", "interest_rate": 0, "fuels": fuels, "units": units}, spot, **settings)
    return replace(alone, site=replace(alone.site, schedule=schedule_days), planner=Planner(days, 60))


def plan_of(fleet, demand_mw, time_limit_s=60, **state):
    given = planning(fleet)
    return make_plan(given.site, hourly(demand_mw), PlantState(**state), given.settings, time_limit_s)


@pytest.mark.parametrize("start_cost", [0, 300, 700, 3000])
def test_a_plan_costs_what_a_search_of_every_schedule_finds(start_cost):
    demand_mw, costs = np.array([6, 2, 7, 8, 2, 9, 5.0]), []
    for on in map(np.array, product([0, 1], repeat=7)):
        starts = np.diff(on, prepend=0) > 0
        if not (on & (demand_mw < 4)).any() and not (starts[:-1] & (on[1:] == 0)).any():
            costs.append(demand_mw @ np.where(on, 20, 80) + start_cost * starts.sum())
    wood = WOOD | {"min_load_mw": 4, "min_up_hours": 2, "start_cost": start_cost}
    assert plan_of({"wood": wood, "oil": OIL}, demand_mw).spent.sum() == pytest.approx(min(costs))


def test_a_start_is_recovered_over_its_run_across_midnight_and_from_plan_to_plan():
    demand_mw = hourly([0] * 20 + [5] * 12 + [0] * 16)
    for days, share in ((2, [10] * 12), (1, [30] * 4 + [0] * 8)):  # one day sees only the run's first 20 MWh
        given = planning({"wood": WOOD | {"min_load_mw": 2, "start_cost": 600}}, days)
        planned = given.replayed(demand_mw, lambda _: demand_mw.to_frame("demand_mw"))
        prices = given.price_days(demand_mw, hourly([5] * 96, "2026-01-01"), planned).table["price"]
        assert prices.iloc[20:32].tolist() == pytest.approx([20 + each for each in share])


def test_at_a_minimum_load_the_marginal_cost_is_that_of_the_cheapest_unit_that_can_rise():
    units = {"wood": WOOD, "oil": OIL | {"min_load_mw": 4, "start_cost": 1}}
    plan = plan_of(units, [12, 17, 20])
    assert plan.schedule.heat_mw["oil"] == pytest.approx([4, 7, 10])
    assert plan.schedule.dispatch.marginal_cost == pytest.approx([20, 80, 80])


def test_the_hours_on_carry_over_and_heat_that_is_forced_is_dumped_and_paid():
    units = {"wood": WOOD, "oil": OIL | {"min_load_mw": 4, "min_up_hours": 5}}
    plan = plan_of(units, [3] * 4, units={"oil": UnitState(running=True, for_hours=3)})
    assert plan.schedule.on["oil"].tolist() == [True, True, False, False]
    assert plan.own_cost.sum(axis=0) == pytest.approx([320, 320, 60, 60])
    assert plan.closing[date(2026, 1, 5)].units["oil"].for_hours == 2
    assert "2 MWh more" in plan.costs.warnings[0]


def test_heat_that_is_stored_overnight_carries_its_cost_to_the_day_that_uses_it():
    units = {"electric": ELECTRIC, "tank": TANK}
    spot = hourly([100] * 14 * 24 + [10] * 24 + [100] * 24, "2025-12-22")
    given, demand_mw = planning(units, 2, spot), hourly([4] * 48)
    priced = given.price_days(demand_mw, hourly([4] * 240, "2025-12-24"))
    assert priced.heat_mw["tank"].iloc[24:].sum() == pytest.approx(96)
    assert priced.table["price"].tolist() == pytest.approx([10] * 48)
    assert given.cost(demand_mw).sum() == pytest.approx(4 * 48 * 10)


def test_a_plan_sees_no_spot_price_that_is_not_out():
    units, known = {"electric": ELECTRIC, "oil": OIL, "tank": TANK}, [50] * 14 * 24 + [40] * 24
    tables = [
        plan_table(
            planning(units, 3, hourly(known + [later] * 48, "2025-12-22")).plan(
                hourly([4] * 24), None, PlantState()
            )
        )
        for later in (0, 500)
    ]
    assert tables[0].equals(tables[1])


@pytest.mark.parametrize(
    ("rule", "days", "keys"), [("lcoh", 3, {}), ("marginal_plus", 3, {}), ("lcoh", 1, {"start_cost": 90})]
)
def test_revenue_meets_what_is_spent(rule, days, keys):
    random, invested = np.random.default_rng(0), {"investment": 876_000, "lifetime_years": 10}
    demand_mw, spot = hourly(random.uniform(0, 12, 72)), hourly(random.uniform(0, 90, 72))
    units = {"electric": ELECTRIC | invested, "wood": WOOD | keys, "tank": TANK | {"loss_per_hour": 0.01}}
    priced = planning(units, days, spot, rule=rule).price_series(demand_mw)
    wood_mw = priced.heat_mw["wood"]
    starts = (np.diff((wood_mw > 1e-6).astype(int), prepend=0) > 0).sum() * keys.get("start_cost", 0)
    spent = priced.heat_mw["electric"] @ spot + 20 * wood_mw.sum() + starts + 10 * 72
    assert priced.table["price"] @ demand_mw == pytest.approx(spent)


def test_a_search_without_time_gives_a_feasible_plan_and_says_so():
    demand_mw = np.random.default_rng(1).uniform(1, 14, 48)
    wood = WOOD | {"min_load_mw": 6, "min_up_hours": 3, "start_cost": 200}
    plan = plan_of({"wood": wood, "oil": OIL | {"capacity_mw": 20}, "tank": TANK}, demand_mw, 0)
    assert plan_table(plan).groupby(level=0)["heat_mw"].sum().tolist() == pytest.approx(demand_mw)
    assert "ran out of time" in plan.costs.warnings[-1]


def test_the_reserve_counts_what_the_tank_holds():
    tank = TANK | {"capacity_mwh": 5, "initial_mwh": 5}
    plan = plan_of({"wood": WOOD, "oil": OIL | {"capacity_mw": 6}, "tank": tank}, [8] * 4)
    lacking_mw, warnings = reserves(plan, np.array([16, 20, 20, 16.0]))
    assert lacking_mw["at_p90"].tolist() == pytest.approx([0, 0, 3, 0])
    assert lacking_mw["without_largest"].tolist() == pytest.approx([0, 0, 1, 2])
    assert "largest unit, wood" in warnings[1]
