"""Planning the trunk alone gives what planning every node gives."""

import numpy as np
import pytest

from heatprice.core.schema import validate
from heatprice.network.dispatch.accounts import summarise
from heatprice.network.dispatch.branches import split
from heatprice.network.dispatch.case import DispatchCase
from tests.network.dispatch.cases import one_node, plan_of, source, store


def street(demand_mw, **plant):
    """town --main--> school <--lane-- mill, where the lane runs both ways."""
    main = {"from": "town", "to": "school", "capacity_mw": 20, "loss_fraction": 0.1, "loss_mw": 0.5}
    lane = {"from": "mill", "to": "school", "capacity_mw": 9, "loss_fraction": 0.5, "both_ways": True}
    case = one_node(1, {"plant": source(10, node="town") | plant}, pumping_cost_per_mwh={"main": 2})
    case["nodes"] |= {"school": {"demand_mw": 1}, "mill": {"demand_mw": demand_mw}}
    return case | {"pipes": {"main": main, "lane": lane | {"loss_mw": 1}}}


def trunk_nodes(document):
    case = validate(DispatchCase, document, "case")
    return list(split(case, case.conditions())[0].nodes)


def test_a_branch_has_its_losses_flows_and_prices():
    plan = plan_of(street(1))
    assert trunk_nodes(street(1)) == ["town"]
    assert plan.flows_mw.iloc[0].to_dict() == pytest.approx({"main": 4, "lane": -2})
    assert plan.prices.iloc[0].to_dict() == pytest.approx({"town": 10, "school": 13, "mill": 19.5})
    assert summarise(plan)["total_cost"] == pytest.approx((1 + 0.5 + 4.4) * 10 + 4 * 2)


def test_a_pipe_that_may_fill_and_an_own_sources_node_stay_as_they_are():
    assert trunk_nodes(street(8)) == ["town", "school", "mill"]
    assert trunk_nodes(street(1, local_only=True)) == ["town", "school"]


@pytest.mark.parametrize("keys", [{}, {"start_cost": 1, "min_load_mw": 1}])
def test_heat_falls_short_where_that_saves_the_most(keys):
    plan = plan_of(street(1, capacity_mw=5.9 - 1.65, **keys))
    assert plan.unserved_mw.iloc[0].to_dict() == pytest.approx({"town": 0, "school": 0, "mill": 1})


def test_a_far_customer_is_not_served_at_more_than_the_cost_of_unserved_heat():
    plan = plan_of(street(1), unserved_cost_per_mwh=19)
    assert plan.unserved_mw.iloc[0].to_dict() == pytest.approx({"town": 0, "school": 0, "mill": 2})


@pytest.mark.parametrize("seed", range(12))
def test_a_random_tree_is_planned_as_if_no_branch_could_be_cut_off(seed):
    random = np.random.default_rng(seed)
    nodes = {f"n{place}": {"demand_mw": random.uniform(0, 2, 6).tolist()} for place in range(7)}
    pipes = {
        f"p{place}": {"from": f"n{random.integers(place)}", "to": f"n{place}", "loss_mw": 0.1}
        | {"capacity_mw": 30, "loss_fraction": random.uniform(0.01, 0.2), "both_ways": place == 3}
        for place in range(1, 7)
    }
    units = {
        "straw": source(random.uniform(-9, 30, 6).tolist(), 9, node="n0", min_load_mw=6, start_cost=20),
        "gas": source(50, [1, 20][seed % 3 > 0], node="n1"),
        "tank": store(node="n0", loss_per_hour=0.01),
    }
    case = {"currency": "EUR", "nodes": nodes, "pipes": pipes, "units": units, "spill": seed % 4 < 2}
    case |= {"commitment": bool(seed % 2), "pumping_cost_per_mwh": {"p2": 1, "p6": 3}}
    assert len(trunk_nodes(case)) == 2
    plan, whole = plan_of(case), plan_of(case, units={node: source(99, 0, node=node) for node in nodes})
    for table in ("flows_mw", "prices", "unserved_mw", "spilled_mw", "levels_mwh"):
        assert getattr(plan, table).to_numpy() == pytest.approx(getattr(whole, table).to_numpy(), abs=1e-6)
