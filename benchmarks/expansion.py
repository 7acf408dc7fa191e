"""`heatprice expand` on synthetic towns of 13 areas to 2,000 buildings, as whole processes.

The search for large towns is also run on 20 areas, where the optimum is known.
With the argument `streets`, only the towns of buildings are run.
"""

import json
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import HEATPRICE, Measured, measure, show
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.exact import best_schedule
from heatprice.planning.expansion.orders.search import search
from heatprice.planning.expansion.problem import scenario_problem
from heatprice.planning.expansion.solve import Clock
from heatprice.planning.expansion.viewpoints import scenario_terms
from tests.planning.expansion.towns import scattered_town, street_town, write_map

KINDS = {
    "rich": {},
    "poor": {"profit": 4000},
    "few links": {"profit": 6000, "neighbours": 3},
    "five villages": {"profit": 3000, "villages": 5},
}


def expand(town: dict | None = None) -> tuple[dict, Measured]:
    """Without a town, a map of 2,000 buildings."""
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder, "town.json") if town else write_map(Path(folder), 2000, seed=1)
        if town:
            case.write_text(json.dumps(town))
        run = measure(HEATPRICE, "expand", f"case={case}", f"out={folder}/out", "tracking.enabled=false")
        return json.loads(Path(folder, "out/summary.json").read_text()), run


def proofs() -> None:
    for size, areas_per_year in [(16, 1), (20, 1), (13, 13)]:
        summary, run = expand(scattered_town(size, seed=1, areas_per_year=areas_per_year))
        name = f"{size} areas, up to {areas_per_year} a year"
        show(f"{name}: proven", summary["optimal"], at_least=1)
        show(f"{name}: wall time, s", run.wall_s, at_most=30)
        show(f"{name}: CPU time, s", run.cpu_s)
        show(f"{name}: peak memory, MB", run.peak_mb, at_most=2000)


def search_against_proof() -> None:
    for kind, keys in KINDS.items():
        case = ExpansionCase.model_validate(scattered_town(20, seed=1, **keys))
        problem = scenario_problem(case, scenario_terms(case, case.scenarios["base"]))
        found = problem.added_value(search(problem, Clock(3).share_used).schedule)
        optimum = problem.added_value(best_schedule(problem))
        show(f"20 areas, {kind}: search below the optimum, %", 100 * (1 - found / optimum), at_most=1)


def thirty_areas() -> None:
    for kind, keys in KINDS.items():
        summary, _ = expand(scattered_town(30, seed=1, time_limit_s=15, **keys))
        show(f"30 areas, {kind}: gap, %", summary["gap_pct"], at_most=20)


def hundred_areas() -> None:
    for limits in [{}, {"areas_per_year": 5, "budget_per_year": 5e6}]:
        summary, run = expand(scattered_town(100, seed=1, profit=8000, **limits))
        name = "100 areas, " + ("five a year on a budget" if limits else "one a year")
        show(f"{name}: gap, %", summary["gap_pct"])
        show(f"{name}: wall time over the 60 s of search", run.wall_s - 60, at_most=5)
        show(f"{name}: peak memory, MB", run.peak_mb, at_most=2000)


def streets() -> None:
    towns = {f"profit {profit}": street_town(2000, seed=7, profit=profit) for profit in (2500, 1000, 500)}
    for name, town in (towns | {"from a map": None}).items():
        summary, run = expand(town)
        show(f"2,000 buildings, {name}: gap, %", summary["gap_pct"], at_most=1)
        show(f"2,000 buildings, {name}: CPU time, s", run.cpu_s, at_most=60)
    for key, limit in {"budget_per_year": 3e6, "areas_per_year": 150}.items():
        summary, _ = expand(street_town(2000, seed=7, **{key: limit}))
        show(f"2,000 buildings, {key} {limit:,.0f}: gap, %", summary["gap_pct"], at_most=1)


if __name__ == "__main__":
    streets()
    if sys.argv[1:] == ["streets"]:
        sys.exit()
    proofs()
    thirty_areas()
    hundred_areas()
    search_against_proof()  # last, since a child process inherits this one's peak memory
