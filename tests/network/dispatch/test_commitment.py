"""On/off decisions, against hand calculations, a brute-force search and the faults that other tools had."""

from itertools import groupby, product

import numpy as np
import pytest
from scipy.optimize import linprog

from heatprice.core.errors import InputError
from heatprice.inputs.studies.scenarios import load_scenarios
from heatprice.network.dispatch.accounts import summarise
from heatprice.network.dispatch.shortages import shortages
from heatprice.report.dispatch.words import plan_notes, plan_warnings
from tests.network.dispatch.cases import one_node, plan_of, source, store


def straw_and_gas(demand_mw, changes=None, **straw):
    units = {"straw": source(10, min_load_mw=4) | straw, "gas": source(50)}
    return plan_of(one_node(demand_mw, units, commitment=True), **changes or {})


def keeps_its_times(on, unit, hours=1.0):
    was_on = "running_for_hours" in unit
    before = unit.get("running_for_hours", unit.get("stopped_for_hours", np.inf))
    runs = [[state, len(list(steps)) * hours] for state, steps in groupby([was_on, *on])]
    runs[0][1] += before - hours
    least = {True: unit.get("min_up_hours", 0), False: unit.get("min_down_hours", 0)}
    return all(length >= least[state] for state, length in runs[:-1])


def test_a_start_is_paid_once_a_run_and_counts_in_the_total():
    # Staying on at 4 MW through the gap would cost 2 x 40; gas would cost 250 an hour.
    for start_cost, on, total in [(70, [1, 0, 0, 1], 240), (90, [1, 1, 1, 1], 270), (500, [0] * 4, 500)]:
        plan = straw_and_gas([5, 0, 0, 5], start_cost=start_cost)
        summary = summarise(plan)
        assert (list(plan.on["straw"]), summary["total_cost"]) == (on, pytest.approx(total))
        assert summary["start_cost"] == start_cost * summary["starts"]["straw"]


def test_a_minimum_load_counts_only_with_commitment():
    case = one_node(2, {"straw": source(10, min_load_mw=4), "gas": source(50)}, spill=False)
    totals = [
        summarise(plan_of(case, **changes))["total_cost"]
        for changes in (
            {},
            {"commitment": True},
            {"units": {"gas": {"ramp_mw_per_hour": 9}}},
            {"units": {"gas": {"ramp_mw_per_hour": 9}}, "commitment": False},
        )
    ]
    assert totals == pytest.approx([20, 100, 100, 20])


def test_prices_are_those_of_the_marginal_unit_and_neither_zero_nor_missing():
    plan = straw_and_gas([2, 6, 12, 6], {"spill": False}, start_cost=100)
    assert list(plan.prices["town"]) == pytest.approx([50, 10, 50, 10])


def test_a_full_unit_beside_a_stopped_one_is_no_shortage():
    plan = straw_and_gas([10, 10], {"units": {"gas": {"min_load_mw": 1, "start_cost": 5}}})
    assert list(plan.on["gas"]) == [0, 0]
    assert plan.prices["town"].between(50, 50.5).all()  # gas, with at most a tenth of its start


def test_heat_is_not_free_while_every_unit_is_off():
    plan = straw_and_gas([5, 0, 0, 5], {"units": {"gas": {"min_load_mw": 1}}})
    assert list(plan.on.sum(axis="columns"))[1:3] == [0, 0]
    assert list(plan.prices["town"]) == pytest.approx([10] * 4)


def test_a_shortage_in_one_town_does_not_set_the_price_in_another():
    units = {"straw": source(10, node="town"), "gas": source(50, node="town", min_load_mw=1)}
    case = one_node(10, units | {"oil": source(70, 2, node="village")}, commitment=True)
    prices = plan_of(case, nodes={"village": {"demand_mw": 5}}).prices
    assert prices.iloc[0].to_dict() == pytest.approx({"town": 50, "village": 3000})


@pytest.mark.parametrize(
    ("demand_mw", "keys", "on"),
    [
        ([9, 0, 0, 0], {"min_up_hours": 3}, [1, 1, 1, 0]),
        ([0, 0, 9, 0], {"min_up_hours": 3}, [0, 0, 1, 1]),
        ([0, 0, 0, 9], {"min_up_hours": 3}, [0, 0, 0, 1]),
        ([9, 0, 0, 0], {"min_up_hours": 100}, [1, 1, 1, 1]),
        ([9, 0, 0, 9], {"min_down_hours": 100}, [1, 1, 1, 1]),
        ([0, 0, 0, 0], {"min_up_hours": 3, "running_for_hours": 1}, [1, 1, 0, 0]),
        ([0, 0, 0, 0], {"min_up_hours": 100, "running_for_hours": 1}, [1, 1, 1, 1]),
        ([9, 9, 9, 9], {"min_down_hours": 3, "stopped_for_hours": 1}, [0, 0, 1, 1]),
        ([0, 9, 9, 9], {"min_down_hours": 3, "running_for_hours": 9}, [1, 1, 1, 1]),
        ([9, 9, 9, 9], {"min_down_hours": 3}, [1, 1, 1, 1]),
    ],
)
def test_minimum_times_hold_in_the_first_and_last_steps_and_may_exceed_the_period(demand_mw, keys, on):
    assert list(straw_and_gas(demand_mw, **keys).on["straw"]) == on


def test_times_ramps_and_starts_are_in_hours_whatever_the_step():
    quarters = {"step_minutes": 15}
    plan = straw_and_gas([10] + [0] * 7, quarters, min_up_hours=1.1, start_cost=7)
    assert list(plan.on["straw"]) == [1] * 5 + [0] * 3
    assert summarise(plan)["total_cost"] == pytest.approx(7 + (10 + 4 * 4) * 10 / 4)
    plan = straw_and_gas([10] * 5, quarters, ramp_mw_per_hour=8, min_down_hours=1, stopped_for_hours=0.75)
    assert list(plan.units_mw["straw"]) == pytest.approx([0, 4, 6, 8, 10])


@pytest.mark.parametrize("min_load_mw", [0, 2])
def test_a_ramp_starts_from_the_heat_before(min_load_mw):
    def heat(demand_mw, **keys):
        plan = straw_and_gas([demand_mw] * 3, ramp_mw_per_hour=3, min_load_mw=min_load_mw, **keys)
        return pytest.approx(list(plan.units_mw["straw"]))

    assert heat(10) == [3, 6, 9]
    assert heat(10, running_for_hours=5) == [10, 10, 10]
    assert heat(10, running_for_hours=5, initial_mw=2.5) == [5.5, 8.5, 10]
    assert heat(0, running_for_hours=5, initial_mw=9) == [6, 3, 0]


def test_an_outage_ends_a_run_at_once():
    keys = {"min_up_hours": 9, "ramp_mw_per_hour": 1, "running_for_hours": 1, "initial_mw": 10}
    plan = straw_and_gas([10] * 4, availability=[1, 0, 1, 1], **keys)
    assert list(plan.units_mw["straw"]) == pytest.approx([10, 0, 4, 5])
    plan = straw_and_gas([10, 10, 0, 0], availability=[1, 0, 1, 1], min_up_hours=9)
    assert list(plan.on["straw"]) == [1, 0, 0, 0]


@pytest.mark.parametrize("min_load_mw", [0, 1])
@pytest.mark.parametrize(("initial_mw", "heat_mw"), [(5, [5, 4, 3]), (7, [7, 6, 5]), (10, [10, 6, 5])])
def test_a_derated_unit_falls_faster_than_its_ramp_only_to_its_limit(min_load_mw, initial_mw, heat_mw):
    keys = {"ramp_mw_per_hour": 1, "running_for_hours": 9, "initial_mw": initial_mw}
    plan = straw_and_gas([initial_mw, 0, 0], availability=[1, 0.6, 0.6], min_load_mw=min_load_mw, **keys)
    assert list(plan.units_mw["straw"]) == pytest.approx(heat_mw)


def test_on_means_heat_even_without_a_minimum_load_and_the_gap_in_the_file_is_told():
    case = one_node([5, 0, 5], {"straw": source(10, start_cost=30)}, spill=False)
    assert list(plan_of(case).on["straw"]) == [1, 0, 1]
    assert summarise(plan_of(case))["total_cost"] == pytest.approx(160)
    assert "units.straw.min_load_mw" in load_scenarios(case, None, {})["base"].notices.warnings[0]


def test_condensation_waits_for_full_load():
    chp = {"kind": "chp", "capacity_mw": 10, "condensation_mw": 2, "fuel": "wood", "min_load_mw": 3}
    units = {"chp": chp | {"efficiency": 0.5, "electric_efficiency": 0.2}}
    case = one_node([5, 12], units, fuels={"wood": {"price_per_mwh": 10}}, electricity_price=0)
    assert summarise(plan_of(case, commitment=True))["total_cost"] == pytest.approx(15 * 20)


def test_a_shortage_names_the_unit_that_cannot_run_so_low():
    plan = plan_of(one_node(2, {"straw": source(10, min_load_mw=4)}, commitment=True, spill=False))
    assert "straw is off, because of its minimum load" in shortages(plan)["cause"].iloc[0]


def test_a_run_that_nothing_can_take_is_refused_by_name():
    with pytest.raises(InputError, match=r"units\.straw: is running at the start.*spill: true"):
        straw_and_gas([1, 1], {"spill": False}, min_up_hours=5, running_for_hours=1)


def brute_force(demand_mw, units, tank, hours, spill):
    """Every allowed schedule, each with a small linear programme of its own for heat and tank."""
    steps, best = len(demand_mw), np.inf
    eye, none = np.eye(steps), np.zeros((steps, steps))
    allowed = [
        [on for on in product((False, True), repeat=steps) if keeps_its_times(on, unit, hours)]
        for unit in units
    ]
    made = np.hstack([eye] * (len(units) + 1) + [-eye])  # units, unserved, into the tank
    filled = np.hstack([none] * (len(units) + 1) + [np.tril(np.ones((steps, steps))) * hours])
    room = np.full(steps, tank["initial_mwh"] - tank["min_mwh"])
    room[-1] = 0
    for schedule in product(*allowed):
        rows = [-made, filled, -filled] + [made] * (not spill)
        limits = [-demand_mw, np.full(steps, tank["capacity_mwh"] - tank["initial_mwh"]), room]
        limits += [demand_mw] * (not spill)
        bounds, cost = [], 0.0
        for place, (unit, on) in enumerate(zip(units, schedule, strict=True)):
            before = ["running_for_hours" in unit, *on[:-1]]
            cost += unit["start_cost"] * np.sum(np.greater(on, before))
            bounds += [(unit["min_load_mw"] * state, unit["capacity_mw"] * state) for state in on]
            ramp_mw = unit["ramp_mw_per_hour"] * hours
            change_mw = np.where(np.equal(on, before), ramp_mw, max(ramp_mw, unit["min_load_mw"]))
            change_mw[0] = 1e3 if before[0] else change_mw[0]
            change = np.hstack([(eye - np.eye(steps, k=-1)) * (i == place) for i in range(len(units) + 2)])
            rows, limits = [*rows, change, -change], [*limits, change_mw, change_mw]
        bounds += [(0, mw) for mw in demand_mw] + [(-tank["capacity_mw"], tank["capacity_mw"])] * steps
        prices = np.repeat([*(unit["price_per_mwh"] for unit in units), 200, 0], steps) * hours
        found = linprog(prices, np.vstack(rows), np.concatenate(limits), bounds=bounds)
        best = min(best, cost + found.fun) if found.success else best
    return best


@pytest.mark.parametrize("seed", range(16))
def test_small_cases_equal_a_brute_force_search(seed):
    random = np.random.default_rng(seed)
    count, hours, spill = 1 + seed % 2, [1, 0.5][seed // 2 % 2], bool(seed // 4 % 2)

    def draw(*values):
        return float(random.choice(values))

    def unit():
        state = random.choice(["running_for_hours", "stopped_for_hours", ""])
        return source(draw(10, 25, 40), draw(6, 9), min_load_mw=draw(1, 3, 5)) | {
            "start_cost": draw(0, 20, 150),
            "min_up_hours": draw(0, 1.5, 2, 3),
            "min_down_hours": draw(0, 1, 2.5),
            "ramp_mw_per_hour": draw(2, 4, 20),
            **({str(state): draw(0.5, 1, 4)} if state else {}),
        }

    units, demand_mw = [unit() for _ in range(count)], random.choice([0.0, 2, 5, 8, 11], 10 - 3 * count)
    tank = store(draw(2, 8), 3, initial_mwh=1.5, min_mwh=0.5)
    named = {f"unit{place}": unit for place, unit in enumerate(units)} | {"tank": tank}
    case = one_node(
        demand_mw.tolist(), named, step_minutes=60 * hours, spill=spill, unserved_cost_per_mwh=200
    )
    if np.isinf(best := brute_force(demand_mw, units, tank, hours, spill)):
        with pytest.raises(InputError):
            plan_of(case)
    else:
        assert summarise(plan_of(case))["total_cost"] == pytest.approx(best, rel=1e-3)


def test_hours_on_and_off_carry_over_between_windows():
    demand_mw = np.resize([9.0] * 3 + [0.0] * 20, 250)
    straw = {"min_up_hours": 7, "min_down_hours": 11, "start_cost": 20}
    plan = straw_and_gas(demand_mw.tolist(), **straw)
    assert plan.optimality.windows > 1
    assert keeps_its_times(plan.on["straw"], straw)
    # Eleven runs, each with three hours at 9 MW and four at 4 MW.
    assert summarise(plan)["total_cost"] == pytest.approx(11 * (20 + 270 + 160))
    assert "overlapping windows" in plan_notes(plan)[0]


def test_a_start_that_no_single_window_repays_is_made():
    # Straw saves 400 an hour, so it takes 150 hours to repay its start.
    plan = straw_and_gas([10] * 400, start_cost=60_000)
    assert summarise(plan)["total_cost"] == pytest.approx(60_000 + 400 * 100)
    assert summarise(plan)["gap"] == 0


def test_a_minimum_time_may_exceed_the_usual_window():
    plan = straw_and_gas([10] * 12 + [0] * 68, {"step_minutes": 600}, min_up_hours=300)
    assert list(plan.on["straw"]) == [1] * 30 + [0] * 50


@pytest.mark.parametrize(("keys", "bought_mwh"), [({"initial_mwh": 900, "final_mwh": 0}, 100), ({}, 1000)])
def test_a_tank_starts_at_its_level_and_carries_heat_across_windows(keys, bought_mwh):
    # Heat is cheap in the first 100 hours, and needed in the last 100.
    straw = source([10] * 100 + [50] * 200, min_load_mw=5, start_cost=1)
    plan = plan_of(one_node([0] * 200 + [10] * 100, {"straw": straw, "pit": store(1000, 10, **keys)}))
    assert plan.optimality.windows > 1
    above_best = summarise(plan)["total_cost"] - (10 * bought_mwh + 1)
    assert -1e-6 <= above_best <= min(10, plan.optimality.gap + 1e-6)
    assert plan.levels_mwh["pit"].iloc[0] - keys.get("initial_mwh", 0) == -plan.units_mw["pit"].iloc[0]


@pytest.mark.parametrize(("steps", "spill"), [(120, True), (120, False), (220, True)])
def test_a_search_that_runs_out_of_time_gives_a_feasible_plan_and_says_so(steps, spill):
    demand_mw = (9 + 7 * np.sin(np.arange(steps) / 3.3)).tolist()
    keys = {"min_load_mw": 4, "min_up_hours": 5, "min_down_hours": 4, "start_cost": 100}
    units = {"straw": source(10, **keys), "wood": source(20, **keys), "gas": source(90, 20)}
    plan = plan_of(one_node(demand_mw, units, time_limit_s=1e-9, spill=spill))
    assert "ran out of its time limit" in " ".join(plan_warnings(plan))
    assert not plan.unserved_mw.any(axis=None)
    assert all(keeps_its_times(on, keys) for _, on in plan.on.items())
    assert (plan.units_mw["straw"] >= 4 * plan.on["straw"] - 1e-6).all()
    assert 0 < summarise(plan)["gap"] < (0.25 if spill else 1)
