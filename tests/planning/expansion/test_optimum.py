"""The solvers against brute force, and the search for large towns against the proof."""

from itertools import combinations, count, islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.exact import best_schedule, is_tractable
from heatprice.planning.expansion.orders.relaxation import relax
from heatprice.planning.expansion.orders.search import assignment_bound, falling_bounds, search
from heatprice.planning.expansion.plan import plan_expansion
from heatprice.planning.expansion.problem import scenario_problem
from heatprice.planning.expansion.streets.search import search_streets
from heatprice.planning.expansion.viewpoints import scenario_terms
from tests.planning.expansion.by_hand import Town
from tests.planning.expansion.towns import scattered_town

FREE_TO_LEAVE = {
    **dict.fromkeys(
        ["heat_price_per_mwh", "vat_rate", "transport_per_mwh", "labour_per_mwh", "om_per_mwh"], 0
    ),
    "amortisation_years": 20,
    "fuels": {"wood": {"share": 1, "price_per_mwh": 0}},
    "alternatives": {"oil": {"price_per_mwh": 0, "connection_cost_per_customer": 0}},
}


@st.composite
def small_towns(draw):
    """Few links, some of them free, and whole numbers, so that ties and exact budgets are common."""
    random = draw(st.randoms(use_true_random=True))
    sources, names = ["plant", "boiler", "mill"][: random.randint(1, 3)], "abcdef"[: random.randint(2, 6)]
    meshing = random.choice([0, 0.35, 0.6])
    places = [*sources, *names]
    pairs = {(random.choice(places[: places.index(name)]), name) for name in names}
    pairs |= {pair for pair in combinations(places, 2) if random.random() < meshing}
    connection = random.choice([{}, {"connection_cost_per_customer": 10}, {"subsidy_per_customer": 10}])
    view = {"viewpoint": "customer", "switch_from": {"oil": 1}}
    return {
        "currency": "EUR",
        "interest_rate": random.choice([0, 0.05, 0.4]),
        "discounting": random.choice(["yearly", "continuous"]),
        "horizon_years": random.randint(1, 7),
        "areas_per_year": random.choice([1, 1, 2, 3, 9]),
        "heat_mwh_per_customer": 20,
        "pipe_cost_per_m": 10,
        "pipe_loss_w_per_m": random.choice([0, 0, 10]),
        "lost_heat_cost_per_mwh": 8,
        "pipe_om_share_per_year": random.choice([0, 0, 0.02]),
        "sources": sources,
        "areas": {
            name: {
                "customers": max(0, random.randint(-2, 9)),
                "pipe_length_m": random.choice([0, 0, 2]),
                "heat_mwh_per_customer": random.choice([10, 20, 50]),
                "earliest_year": random.choice([1, 1, 1, 2, 4, 9]),
                "connected": random.random() < 0.1,
            }
            for name in names
        },
        "links": [
            {"from": one, "to": other, "cost": 20 * random.randint(0, 9)} for one, other in sorted(pairs)
        ],
        "economics": FREE_TO_LEAVE,
        "scenarios": {
            "base": {"profit_per_customer_year": random.choice([-2, 4, 10, 30, 90]), **view, **connection}
        },
    } | random.choice([{}, {"budget_per_year": 20 * random.randint(0, 15)}])


def planned(document):
    case = ExpansionCase.model_validate(document)
    return plan_expansion(case, case.scenarios["base"])


def problem_of(document):
    case = ExpansionCase.model_validate(document)
    return scenario_problem(case, scenario_terms(case, case.scenarios["base"]))


def clock(ticks):
    """Time that passes by being looked at, so that no test depends on the machine's speed."""
    looks = count(1)
    return lambda: next(looks) / ticks


@given(small_towns())
@settings(max_examples=200)
def test_the_plan_can_be_built_and_matches_brute_force(document):
    town, plan = Town(document), planned(document)
    assert plan.optimal
    assert plan.npv == pytest.approx(town.best_npv(), abs=1e-7)
    assert plan.npv == pytest.approx(town.audited_npv(plan.connections), abs=1e-7)
    assert not town.dead_ends(plan.connections)


@given(small_towns())
@settings(max_examples=50)
def test_the_search_of_streets_brackets_the_optimum(document):
    town, problem = Town(document), problem_of(document)
    if problem.size:
        solution = search_streets(problem, lambda: 60)
        npv = town.audited_npv(list(problem.connections(solution.schedule)))
        assert npv - 1e-6 <= town.best_npv() <= npv + solution.shortfall + 1e-6


@given(small_towns(), st.sampled_from([1, 5, 30]))
@settings(max_examples=30)
def test_a_search_stopped_at_any_time_brackets_the_optimum(document, ticks):
    town, problem = Town(document), problem_of(document)
    if problem.size:
        solution = search(problem, clock(ticks))
        npv = town.audited_npv(list(problem.connections(solution.schedule)))
        assert npv - 1e-6 <= town.best_npv() <= npv + solution.shortfall + 1e-6


@given(small_towns())
@settings(max_examples=50)
def test_no_bound_falls_below_the_optimum(document):
    town, problem = Town(document), problem_of(document)
    if problem.size:
        bounds = [assignment_bound(problem), *islice(falling_bounds(relax(problem)), 6)]
        assert min(bounds) >= town.best_npv() - town.audited_npv([]) - 1e-6


@pytest.mark.parametrize(
    "kind",
    [
        {"profit": 4000},
        {"profit": 4000, "villages": 3},
        {"profit": 6000, "neighbours": 2},
        {"profit": 8000, "areas_per_year": 2, "budget_per_year": 7e6},
    ],
    ids=str,
)
def test_the_search_comes_close_to_the_proof_from_both_sides(kind):
    problem = problem_of(scattered_town(14, seed=3, horizon_years=20, **kind))
    optimum = problem.added_value(best_schedule(problem))
    solution = search(problem, clock(200))
    value = problem.added_value(solution.schedule)
    assert 0 < 0.99 * optimum <= value <= value + solution.shortfall <= 1.25 * optimum
    assert value + solution.shortfall >= optimum * (1 - 1e-9)


def test_a_bound_that_keeps_only_the_cheapest_links_is_still_true(monkeypatch):
    monkeypatch.setattr("heatprice.planning.expansion.orders.relaxation._MOST_ARC_YEARS", 1)
    problem = problem_of(scattered_town(12, seed=1, profit=5000, villages=2))
    optimum = problem.added_value(best_schedule(problem))
    assert min(islice(falling_bounds(relax(problem)), 30)) >= optimum > 0


def test_a_prohibitive_cost_bounds_like_a_missing_link():
    town = scattered_town(12, seed=1, profit=5000, neighbours=2)
    linked = {link["to"] for link in town["links"] if link["from"] == "plant"}
    prohibited = {"link_costs": {"plant": dict.fromkeys(town["areas"].keys() - linked, 1e15)}}
    bounds = [min(islice(falling_bounds(relax(problem_of(t))), 10)) for t in (town, town | prohibited)]
    assert bounds[1] == pytest.approx(bounds[0], rel=0.01)


@pytest.mark.parametrize(("size", "areas_per_year"), [(20, 1), (13, 2), (13, 13)])
def test_the_promised_sizes_are_proven(size, areas_per_year):
    assert is_tractable(problem_of(scattered_town(size, seed=0, areas_per_year=areas_per_year)))


def test_a_large_town_gets_a_plan_and_a_bound_even_with_no_time():
    document = scattered_town(
        100, seed=0, neighbours=4, areas_per_year=3, budget_per_year=6e6, time_limit_s=0
    )
    plan = planned(document)
    assert not plan.optimal
    assert 0 < plan.npv < plan.upper_bound
    assert plan.npv == pytest.approx(Town(document).audited_npv(plan.connections))
    assert plan.gap_pct == pytest.approx(100 * (plan.upper_bound - plan.npv) / plan.upper_bound)


def test_a_large_town_with_nothing_to_gain_is_proven_without_a_search():
    plan = planned(scattered_town(40, seed=0, profit=-1))
    assert (plan.optimal, plan.npv, plan.gap_pct, plan.connections) == (True, 0, 0, ())
