"""Towns of buildings and junctions."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from heatprice.planning.expansion.exact import best_schedule, is_tractable
from heatprice.planning.expansion.orders.search import search
from heatprice.planning.expansion.streets.search import search_streets
from heatprice.reading.formats.documents import read_document
from tests.planning.expansion.by_hand import Town
from tests.planning.expansion.test_optimum import clock, planned, problem_of
from tests.planning.expansion.towns import street_town

HERE = Path(__file__).parent


def years_of(first, last):
    return sum(1.05**-year for year in range(first, last + 1))


def best_by_flows(document):
    """Another model for another solver: each connected place draws one unit, through built pipes only."""
    town, names = Town(document), list(document["areas"])
    arcs = [arc for arc in town.pipes if arc[1] != "plant"]
    into, out_of = (np.array([[arc[end] == name for arc in arcs] for name in names], float) for end in (1, 0))
    gains = [years_of(2, 30) * town.earnings([arc[1]]) - town.pipes[arc] / 1.05 for arc in arcs]
    unit, nothing = np.eye(len(arcs)), np.zeros(len(arcs))
    rules = [
        LinearConstraint(np.hstack([into, 0 * into]), ub=1),
        LinearConstraint(np.hstack([-into, into - out_of]), 0, 0),
        LinearConstraint(np.hstack([-len(names) * unit, unit]), ub=0),
    ]
    costs, whole = -np.append(gains, nothing), np.append(nothing + 1, nothing)
    return -milp(costs, constraints=rules, integrality=whole, options={"mip_rel_gap": 0}).fun


def test_a_tree_is_solved_exactly_in_no_time():
    document = read_document(HERE / "street-tree.yaml") | {"time_limit_s": 0}
    plan = planned(document)
    assert plan.optimal
    assert plan.npv == pytest.approx(721_788, abs=1)
    assert not Town(document).dead_ends(plan.connections)


def test_a_junction_takes_no_building_year():
    plan = planned(read_document(HERE / "junction.yaml"))
    assert [(c.year, c.area) for c in plan.connections] == [(1, "corner1"), (1, "corner2"), (1, "estate")]
    assert plan.npv == pytest.approx(40_000 * years_of(2, 20) - 150_000 / 1.05)
    assert plan.npv == pytest.approx(317_536, abs=1)


def test_a_main_too_dear_for_one_budget_is_laid_over_two_years():
    plan = planned(read_document(HERE / "junction.yaml") | {"budget_per_year": 100_000})
    assert [c.year for c in plan.connections] == [1, 2, 2]
    assert plan.npv == pytest.approx(40_000 * years_of(3, 20) - 50_000 / 1.05 - 100_000 / 1.05**2)


def test_lost_heat_and_maintenance_are_paid_every_year():
    upkeep = {"pipe_loss_w_per_m": 20, "lost_heat_cost_per_mwh": 50, "pipe_om_share_per_year": 0.01}
    plan = planned(read_document(HERE / "junction.yaml") | upkeep)
    assert plan.years["earnings"][1] == pytest.approx(40_000 - 52.56 * 50 - 1_500)  # 6 kW for 8,760 hours


@pytest.mark.parametrize(("seed", "profit"), [(0, 4000), (1, 3000), (2, 3500)])
def test_a_meshed_town_gets_the_optimum_of_a_flow_model(seed, profit):
    document = street_town(16, seed, profit=profit, per_street=2, missing=0)
    plan = planned(document)
    assert plan.optimal
    assert 0 < plan.npv == pytest.approx(best_by_flows(document))


def test_a_town_of_2000_buildings_is_within_1_percent_and_has_no_dead_end():
    document = street_town(2000, seed=1, profit=450, time_limit_s=600)
    town, plan = Town(document), planned(document)
    assert len(document["links"]) - len(document["areas"]) > 100  # rings
    assert plan.gap_pct <= 1
    assert 0 < plan.npv == pytest.approx(town.audited_npv(plan.connections))
    assert not town.dead_ends(plan.connections)


@pytest.mark.parametrize("limit", [{"budget_per_year": 150_000}, {"areas_per_year": 10}], ids=str)
def test_limits_are_kept_and_lower_the_bound(limit):
    document = street_town(80, seed=1, profit=4000, horizon_years=15, **limit)
    town, problem = Town(document), problem_of(document)
    solution = search_streets(problem, lambda: 600)
    connections = list(problem.connections(solution.schedule))
    assert connections[-1].year > 3
    unlimited = planned(
        {key: value for key, value in document.items() if key not in limit} | {"areas_per_year": 80}
    )
    npv = town.audited_npv(connections)
    assert 0 < npv <= npv + solution.shortfall < 0.95 * unlimited.npv


def test_both_searches_come_close_to_the_proof_among_junctions():
    problem = problem_of(
        street_town(6, seed=2, profit=20_000, per_street=2, areas_per_year=1, horizon_years=12)
    )
    assert is_tractable(problem)
    optimum = problem.added_value(best_schedule(problem))
    solution = search(problem, clock(100), search_streets(problem, lambda: 600))
    value = problem.added_value(solution.schedule)
    assert 0 < 0.99 * optimum <= value <= optimum * (1 + 1e-9) <= value + solution.shortfall + 1e-3
