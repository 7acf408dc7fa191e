"""Each part of the model against a hand calculation."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from heatprice.core.errors import HeatpriceError, InputError
from heatprice.network.dispatch import solver
from heatprice.network.dispatch.accounts import pipe_totals, summarise
from heatprice.network.dispatch.model import formulate
from heatprice.network.dispatch.optimise import without_counterflows
from heatprice.network.dispatch.shortages import shortages
from tests.network.dispatch.cases import SMALL, one_node, plan_of, source, store

TWO_TOWNS = {
    "currency": "EUR",
    "nodes": {"east": {"demand_mw": [0, 2]}, "west": {"demand_mw": [4, 0]}},
    "pipes": {
        "link": {"from": "east", "to": "west", "capacity_mw": 9, "loss_fraction": 0.25, "both_ways": True}
    },
    "units": {"a": source([8, 50], node="east"), "b": source([50, 16], node="west")},
}


@pytest.mark.parametrize(
    ("changes", "totals", "heat_mwh", "town_prices"),
    [
        ({}, [917.3, 0.5, 3.26], [22.01, 3.68, 1.92], [11, 32, 40, 1000]),
        ({"units": {"tank": None}}, [2502.7, 1.95, 2.97], [19.37, 4.1], [11, 11, 40, 1100]),
        ({"pipes": {"main": {"capacity_mw": 13}}}, [310.7, 0, 3.57], [24.87, 1.55, 1.6], [11, 11, 13.75, 40]),
    ],
)
def test_small_case(changes, totals, heat_mwh, town_prices):
    plan = plan_of(SMALL, **changes)
    summary = summarise(plan)
    assert [summary[key] for key in ("total_cost", "unserved_mwh", "loss_mwh")] == approx(totals)
    assert list(summary["heat_mwh"].values()) == approx(heat_mwh)
    assert list(plan.prices["town"]) == approx(town_prices, abs=1e-9)


def test_small_case_in_detail():
    plan = plan_of(SMALL)
    summary = summarise(plan)
    assert list(plan.units_mw["tank"]) == approx([-3, -1.8, 0.84, 3])
    assert list(plan.prices["plant"]) == approx([10] * 4)
    assert list(plan.prices["hospital"]) == approx([12.1, 35.2, 44, 1100])
    assert (summary["operating_cost"], summary["storage_loss_mwh"]) == approx((367.3, 0.48))
    assert summary["excess_mwh"] == approx({"incinerator": 30 - 22.01})
    assert summary["cost_per_mwh_delivered"] == approx(367.3 / 21.95)
    assert list(pipe_totals(plan).iloc[0, 1:]) == approx([19.1, 2.91, 10, 1.5])


@pytest.mark.parametrize(
    ("waste_mwh", "fossil_mwh", "other_mwh", "keur", "per_mwh"),
    [(121_581, 11_906, 0, 597.8, 4.48), (79_107, 46_801, 5_359, 1956.5, 14.90)],
)
def test_the_papers_average_cost_is_per_mwh_produced(waste_mwh, fossil_mwh, other_mwh, keur, per_mwh):
    units = {"waste": source(1, waste_mwh), "fossil": source(40, 1e6), "solar": source(1, other_mwh)}
    summary = summarise(plan_of(one_node(waste_mwh + fossil_mwh + other_mwh, units)))
    assert summary["total_cost"] / 1000 == approx(keur, abs=0.05)
    assert summary["cost_per_mwh_produced"] == approx(per_mwh, abs=0.005)


@pytest.mark.parametrize(
    ("unit", "cost_per_mwh", "co2_t"),
    [
        ({"kind": "boiler", "fuel": "gas", "efficiency": 0.8, "variable_om_per_mwh": 3}, 40 / 0.8 + 3, 0.25),
        ({"kind": "chp", "fuel": "gas", "efficiency": 0.5, "electric_efficiency": 0.3}, (40 - 18) / 0.5, 0.4),
        ({"kind": "heat_pump", "cop": 3}, (60 + 6) / 3, 0),
        ({"kind": "electric_boiler", "efficiency": 0.96}, (60 + 6) / 0.96, 0),
        ({"kind": "solar"}, 0, 0),
    ],
)
def test_running_cost_of_each_kind(unit, cost_per_mwh, co2_t):
    prices = {"electricity_price": 60, "electricity_tariff_per_mwh": 6, "co2_price": 50}
    fuels = {"gas": {"price_per_mwh": 25, "tax_per_mwh": 5, "co2_t_per_mwh": 0.2}}
    summary = summarise(plan_of(one_node(1, {"unit": unit | {"capacity_mw": 2}}, fuels=fuels, **prices)))
    assert (summary["total_cost"], summary["co2_t"]) == approx((cost_per_mwh, co2_t))


def test_a_solar_field_gives_the_lower_of_its_limits():
    field = {
        "kind": "solar",
        "area_m2": 10_000,
        "efficiency": 0.8,
        "irradiance_w_per_m2": [-1, 100, 500, 900],
    }
    field |= {"loss_w_per_m2_k": 2, "fluid_c": 70, "ambient_c": 10, "capacity_mw": 5}
    assert list(plan_of(one_node(9, {"sun": field})).units_mw["sun"]) == approx([0, 0, 2.8, 5])


def test_maintenance_follows_the_local_day():
    units = {"cheap": source(1, maintenance=[{"from": "07-20", "to": "07-20"}]), "dear": source(9)}
    plan = plan_of(one_node([1, 1], units, start="2026-07-19T23:00", timezone="Europe/Paris"))
    assert list(plan.prices["town"]) == approx([1, 9])


def test_an_own_source_serves_only_its_node():
    plan = plan_of(SMALL, units={"own": source(1, 50, node="town", local_only=True), "tank": None})
    assert list(plan.units_mw["own"]) == approx([3, 6, 11, 16.9])
    assert list(plan.flows_mw["main"]) == approx([2.2] * 4)


def test_a_two_way_pipe_loses_and_costs_both_ways():
    plan = plan_of(TWO_TOWNS, pumping_cost_per_mwh={"link": 1})
    assert list(plan.flows_mw["link"]) == approx([4, -2])
    assert summarise(plan)["total_cost"] == approx(4 * 11 + 2 * 21)


def test_a_node_without_demand_has_the_price_of_its_first_mwh():
    plan = plan_of(SMALL, nodes={"hospital": {"demand_mw": 0}}, units={"tank": None})
    assert list(plan.prices["hospital"]) == approx([12.1, 12.1, 44, 1100])


def test_free_heat_that_nobody_needs_is_excess_and_not_spilled():
    summary = summarise(plan_of(one_node([1, 2], {"free": source(0), "tank": store(charge_efficiency=0.5)})))
    assert (summary["spilled_mwh"], summary["storage_loss_mwh"]) == (0, 0)
    assert summary["excess_mwh"] == approx({"free": 17})


def test_equal_costs_go_by_the_order_in_the_file():
    assert list(plan_of(one_node(12, {name: source(5) for name in "zax"})).units_mw.iloc[0]) == approx(
        [10, 2, 0]
    )


def test_no_heat_at_all_gives_no_cost_per_mwh():
    summary = summarise(plan_of(one_node(0, {"idle": source(5)})))
    assert (summary["cost_per_mwh_produced"], summary["share_pct"]) == (None, {"idle": 0})


def test_a_store_without_a_start_level_ends_where_it_starts():
    plan = plan_of(one_node([4, 0], {"heat": source([50, 10]), "tank": store()}))
    assert list(plan.units_mw["tank"]) == approx([4, -4])


def test_a_store_does_not_burn_heat_that_pays():
    plan = plan_of(
        one_node([1, 1], {"paid": source(-5), "tank": store(charge_efficiency=0.5, initial_mwh=10)})
    )
    summary = summarise(plan)
    assert (summary["total_cost"], summary["spilled_mwh"], summary["storage_loss_mwh"]) == approx(
        (-100, 18, 0)
    )
    assert list(plan.prices["town"]) == [0, 0]


def test_counterflows_are_netted_without_changing_the_level():
    case = plan_of(TWO_TOWNS, units={"tank": store(node="east", charge_efficiency=0.5)}).case
    model = formulate(case, case.conditions())
    columns = [*model.flows.values(), *model.stores["tank"][:2]]
    values = np.zeros_like(model.programme.cost)
    values[:, columns] = [[5, 2, 4, 1], [1, 3, 2, 3]]
    assert without_counterflows(case, model, values)[:, columns].tolist() == [[3, 0, 2, 0], [0, 2, 0, 2]]


@pytest.mark.parametrize("minutes", [15, 60, 120])
def test_the_step_length_is_in_costs_and_storage_but_not_in_prices(minutes):
    hours = minutes / 60
    units = {"heat": source([10, 90]), "tank": store(100, initial_mwh=0, loss_per_hour=0.1)}
    plan = plan_of(one_node([0, 2], units, step_minutes=minutes))
    assert plan.levels_mwh["tank"].iloc[0] == approx(2 * hours / 0.9**hours)
    assert summarise(plan)["total_cost"] == approx(10 * 2 * hours / 0.9**hours)
    assert list(plan.prices["town"]) == approx([10, 10 / 0.9**hours])


def test_a_minimum_load_does_not_zero_the_price():
    assert plan_of(one_node(1, {"heat": source(30, min_load_mw=5)})).prices["town"].item() == approx(30)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({}, "pipe main is full; boiler is at capacity; tank gives its highest flow"),
        ({"pipes": {"branch": {"capacity_mw": 0}}}, "pipe branch is closed"),
        (
            {"units": {"incinerator": {"availability": 0}, "boiler": {"variable_om_per_mwh": 2000}}},
            "incinerator is unavailable; boiler costs more than unserved heat; tank has no heat to spare",
        ),
    ],
)
def test_a_shortage_names_its_limits(changes, cause):
    assert list(shortages(plan_of(SMALL, **changes)).query("node == 'hospital'")["cause"]) == [cause]


@pytest.mark.parametrize("steps", [2, 400])
def test_an_unreachable_end_level_is_named_with_the_reachable_one(steps):
    units = {"heat": source(1), "tank": store(5000, 2, initial_mwh=1, final_mwh=5000)}
    with pytest.raises(
        InputError, match=f"units.tank: must end at 5000 MWh, but can reach only {1 + 2 * steps} MWh"
    ):
        plan_of(one_node(1, units, steps=steps))


def test_stores_that_compete_for_their_end_levels_are_both_named():
    units = {"heat": source(1, 5)} | {name: store(initial_mwh=0, final_mwh=4) for name in ("one", "two")}
    with pytest.raises(InputError, match=r"units.two: .* only 1 MWh beside the end level of one"):
        plan_of(one_node(1, units))


def test_a_solve_that_is_not_optimal_fails_with_the_status(monkeypatch):
    monkeypatch.setitem(solver._OPTIONS, "simplex_iteration_limit", 0)
    with pytest.raises(HeatpriceError, match="Iteration limit") as failure:
        plan_of(SMALL)
    assert not isinstance(failure.value, InputError)
