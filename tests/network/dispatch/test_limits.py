"""Plants without a cooler, stores' lowest levels and changing losses, sizes, and pollutants: all by hand."""

import pytest

from heatprice.core.errors import InputError
from heatprice.network.dispatch.accounts import summarise
from tests.network.dispatch.cases import one_node, plan_of, source, store

ENGINE = {"kind": "chp", "capacity_mw": 10, "fuel": "gas", "efficiency": 0.5, "electric_efficiency": 0.4}
NO_COOLER = one_node(
    2,
    {
        "engine": ENGINE,
        "kettle": {"kind": "electric_boiler", "capacity_mw": 10, "efficiency": 1},
        "tank": store(2, 2, charge_efficiency=0.9, discharge_efficiency=0.9, initial_mwh=0),
    },
    electricity_price=[300, 300, -40, 50],
    fuels={"gas": {"price_per_mwh": 40}},
)


def extended(cost_per_hour, key="cost_per_mw", **keys):
    return {"extend": {key: cost_per_hour * 8760 * 20, **keys}, "lifetime_years": 20}


def test_without_a_cooler_no_heat_is_dumped_not_even_through_a_tank():
    assert summarise(plan_of(NO_COOLER))["spilled_mwh"] == pytest.approx(21.8, abs=0.05)
    plan = plan_of(NO_COOLER, spill=False)
    # The engine earns 160 a MWh for the town's 4 MWh and the 2 / 0.9 that fill the tank. The kettle earns
    # 40 a MWh in step 3. The tank gives 1.8 MWh in step 4, and the engine the last 0.2 at 40.
    assert summarise(plan)["total_cost"] == pytest.approx(-160 * (4 + 2 / 0.9) - 80 + 8)
    assert list(plan.units_mw.sum(axis="columns")) == pytest.approx([2] * 4)
    assert list(plan.prices["town"]) == pytest.approx([-160, -160, -40, 40])


def test_without_a_cooler_no_heat_is_dumped_through_a_two_way_pipe():
    pipe = {"from": "plant", "to": "town", "capacity_mw": 9, "loss_fraction": 0.1, "both_ways": True}
    case = one_node(2, {"paid": source(-10, node="plant")}, pipes={"main": pipe}, spill=False)
    assert summarise(plan_of(case, nodes={"plant": {}}))["total_cost"] == pytest.approx(-22)


@pytest.mark.parametrize("ring", [["plant", "town"], ["plant", "town", "mill"]])
@pytest.mark.parametrize("commitment", [False, True])
def test_without_a_cooler_no_heat_is_sent_round_a_ring_to_be_lost(ring, commitment):
    pipes = {
        node: {"from": node, "to": after, "capacity_mw": 9, "loss_fraction": 0.1}
        for node, after in zip(ring, ring[1:] + ring[:1], strict=True)
    }
    case = one_node(2, {"paid": source(-10, node="plant")}, pipes=pipes, spill=False, commitment=commitment)
    plan = plan_of(case, nodes={node: {} for node in ring})
    assert summarise(plan)["total_cost"] == pytest.approx(-22)


def test_a_store_keeps_its_lowest_level():
    units = {"heat": source([50, 10]), "tank": store(initial_mwh=5, min_mwh=3)}
    assert list(plan_of(one_node(4, units)).levels_mwh["tank"]) == pytest.approx([3, 5])


def test_a_lowest_level_that_cannot_be_kept_is_named():
    units = {
        "heat": source([1, 1], availability=0),
        "tank": store(initial_mwh=5, min_mwh=5, loss_per_hour=0.1),
    }
    with pytest.raises(InputError, match=r"units\.tank\.min_mwh"):
        plan_of(one_node(0, units))


def test_a_store_loses_each_steps_own_share():
    tank = store(initial_mwh=10, final_mwh=0, loss_per_hour=[0.19, 0, 0.75])
    plan = plan_of(
        one_node(0, {"heat": source(1), "tank": tank}, step_minutes=30), units={"tank": {"availability": 0}}
    )
    assert list(plan.levels_mwh["tank"]) == pytest.approx([9, 9, 4.5])


@pytest.mark.parametrize(
    ("cost_per_hour", "keys", "size_mw"),
    [(5, {}, 8), (15, {}, 6), (25, {}, 4), (45, {}, 0), (5, {"max": 5}, 5)],
)
def test_a_unit_is_as_large_as_the_screening_curve_says(cost_per_hour, keys, size_mw):
    # A MW saves 40 for each of the four hours in which it runs, so the fourth of them repays 10 an hour.
    pump = {"kind": "waste_heat", "price_per_mwh": 10} | extended(cost_per_hour, **keys)
    summary = summarise(plan_of(one_node([2, 8, 4, 6], {"pump": pump, "gas": source(50)}, interest_rate=0)))
    own_mwh = sum(min(size_mw, mw) for mw in (2, 8, 4, 6))
    assert summary["capacity_mw"] == pytest.approx({"pump": size_mw})
    assert summary["total_cost"] == pytest.approx(1000 - 40 * own_mwh + 4 * cost_per_hour * size_mw)


def test_only_what_is_added_is_paid_for_at_its_annuity_and_with_its_availability():
    pump = source(10, 2, availability=0.5, lifetime_years=20, extend={"cost_per_mw": 876_000})
    summary = summarise(plan_of(one_node([3, 3], {"pump": pump}, interest_rate=0.08, step_minutes=30)))
    assert summary["capacity_mw"] == pytest.approx({"pump": 6})
    assert summary["capital_cost"] == pytest.approx(4 * 100 * 0.101852, rel=1e-5)


@pytest.mark.parametrize("days", [1, 9])
@pytest.mark.parametrize("commitment", [False, True])
def test_a_tank_is_sized_for_the_dear_hours(days, commitment):
    # Each MWh of tank saves 40 a day and costs 24, up to the 36 MWh that the dear half of a day needs.
    tank = {"kind": "storage", "capacity_mw": 9} | extended(1, "cost_per_mwh", max=100)
    units = {"heat": source(([10] * 12 + [50] * 12) * days, min_load_mw=4), "tank": tank}
    summary = summarise(plan_of(one_node(3, units, interest_rate=0, commitment=commitment)))
    assert summary["capacity_mwh"] == pytest.approx({"tank": 36})
    assert summary["total_cost"] == pytest.approx(days * (72 * 10 + 36 * 24))


def test_a_unit_is_not_built_smaller_than_its_minimum_load():
    pump = {"kind": "waste_heat", "min_load_mw": 4} | extended(30, max=10)
    case = one_node([2, 2], {"pump": pump, "gas": source(50)}, interest_rate=0)
    sizes = [summarise(plan_of(case, commitment=keeps))["capacity_mw"]["pump"] for keeps in (False, True)]
    assert sizes == pytest.approx([2, 0])


@pytest.mark.parametrize(
    ("demand_mw", "start_cost", "cost_per_hour", "size_mw", "total_per_hour"),
    [
        ([3, 3], 0, 5, 4, 4 * 10 + 4 * 5),  # better too large than never on
        ([8, 0], 2500, 15, 0, 4 * 50),  # a run saves 3,200 in fuel, but 8 MW cost 2,400 and a start 2,500
    ],
)
def test_sizes_over_several_windows_allow_for_minimum_loads_and_starts(
    demand_mw, start_cost, cost_per_hour, size_mw, total_per_hour
):
    pump = source(10, 0, min_load_mw=4, start_cost=start_cost) | extended(cost_per_hour, max=100)
    case = one_node(demand_mw * 10, {"pump": pump, "gas": source(50)}, interest_rate=0, step_minutes=600)
    summary = summarise(plan_of(case, spill=not start_cost))
    assert summary["capacity_mw"] == pytest.approx({"pump": size_mw})
    assert summary["total_cost"] == pytest.approx(200 * total_per_hour)


def test_a_unit_of_any_size_may_follow_its_availability_down():
    keys = {"ramp_mw_per_hour": 1, "running_for_hours": 3, "availability": [1, 0.5]}
    units = {"pump": source(10, 0, **keys) | extended(1, max=10), "gas": source(50)}
    summary = summarise(plan_of(one_node([6, 3], units, interest_rate=0)))
    assert (summary["capacity_mw"]["pump"], summary["total_cost"]) == pytest.approx((6, 90 + 12))


@pytest.mark.parametrize(
    ("unit", "message"),
    [
        (source(1, extend={"cost_per_mw": 5}), "needs lifetime_years"),
        (source(1) | extended(1, "cost_per_mwh"), "at a cost_per_mw"),
        (source(1) | extended(1, max=5), "size in all"),
        (source(1, min_load_mw=1) | extended(1), "needs max"),
        (source(-9) | extended(1), "extend.max: missing"),
        (source(1, running_for_hours=1, stopped_for_hours=1), "Keep one"),
        (source(1, initial_mw=1), "needs running_for_hours"),
        (source(1, initial_mw=7000, running_for_hours=1), "initial_mw: is above the 10 MW"),
        (store(min_load_mw=1, stopped_for_hours=0), "a storage has no min_load_mw"),
        (store(start_cost=1), "a storage has no start_cost"),
        (store(min_mwh=11), "min_mwh is above capacity_mwh"),
        (store(min_mwh=2, initial_mwh=1), "under min_mwh"),
        (store(loss_per_hour=[0, 1]), "step 2"),
    ],
)
def test_a_fault_in_these_keys_is_named(unit, message):
    with pytest.raises(InputError, match=message):
        plan_of(one_node([1, 1], {"gas": source(50), "new": unit}, interest_rate=0))


def test_pollutants_come_from_all_fuel_and_from_a_units_own_heat():
    units = {"waste": source(1, 3, emissions_kg_per_mwh={"nox": 0.5, "dust": 0.01}), "engine": ENGINE}
    fuels = {"gas": {"price_per_mwh": 40, "emissions_kg_per_mwh": {"nox": 0.2, "ch4": 1.5}}}
    plan = plan_of(one_node([5, 5], units, fuels=fuels, electricity_price=0, step_minutes=30))
    assert summarise(plan)["emissions_kg"] == pytest.approx({"nox": 1.5 + 4 * 0.2, "ch4": 6, "dust": 0.03})
