"""Dispatch beside PyPSA, on 23 nodes with a store: a linear year, and weeks with commitment.

Both read the same case files, solve with HiGHS, and write flows and prices. Ours also writes its report.
Each time is the median of three runs.
"""

import json
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.measure import HEATPRICE, ROOT, measure, peers_python, show
from heatprice.core.files import write_atomically
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.inputs.cases import example_files
from heatprice.inputs.studies.scenarios import load_scenarios
from heatprice.network.dispatch.plan import least_cost_plan
from heatprice.reading.formats.documents import read_document
from heatprice.synthetic.nantes import nantes_like_case
from heatprice.workflows.studies.dispatch import DispatchResult, present
from heatprice.workflows.studies.shared import CaseFile

SPRING_WEEK = slice(12 * 168, 13 * 168)  # the boilers are needed, but not all the time


def linear_year() -> dict[str, Any]:
    case = nantes_like_case()
    for changes in case.pop("scenarios").values():
        case = merged(case, changes)
    return case


def committed_week(store_mwh: float) -> dict[str, Any]:
    """Three boilers with on/off decisions in place of the one."""

    def week(node: Any) -> Any:
        if isinstance(node, dict):
            return {key: week(child) for key, child in node.items()}
        return node[SPRING_WEEK] if isinstance(node, list) else node

    case, keys = (
        week(linear_year()),
        ("capacity_mw", "min_load_mw", "start_cost", "min_up_hours", "min_down_hours"),
    )
    boilers = {
        "large": ((10, 6, 400, 12, 6), {"efficiency": 1.05, "ramp_mw_per_hour": 2}),
        "medium": ((8, 4, 150, 6, 4), {"efficiency": 0.95, "ramp_mw_per_hour": 4}),
        "small": ((4, 2, 40, 2, 2), {}),
    }
    units = {
        name: case["units"]["fossil_boilers"] | dict(zip(keys, values, strict=True)) | more
        for name, (values, more) in boilers.items()
    }
    return merged(case, {"units": units | {"fossil_boilers": None, "store": {"capacity_mwh": store_mwh}}})


def compare(case: dict[str, Any], folder: Path, most_difference: float, least_ratio: float) -> Path:
    for file, text in example_files(case).items():
        write_atomically(folder / file, text)
    path = folder / "example" / "case.yaml"
    commands = (
        (HEATPRICE, "dispatch", f"case={path}", f"out={folder}/ours", "tracking.enabled=false"),
        (peers_python(), ROOT / "benchmarks" / "peers_dispatch.py", path, folder / "peer"),
    )
    in_turn = [[measure(*command) for command in commands] for _ in range(3)]
    ours, peer = (sorted(runs, key=lambda run: run.cpu_s)[1] for runs in zip(*in_turn, strict=True))
    our, their = (json.loads((folder / side / "summary.json").read_text()) for side in ("ours", "peer"))
    show("  total cost, EUR", our["total_cost"])
    show("  stated gap", our["gap"], at_most=most_difference)
    difference = abs(our["total_cost"] / their["total_cost"] - 1)
    show("  relative difference from PyPSA's", difference, at_most=most_difference)
    show("  heatprice dispatch, CPU seconds", ours.cpu_s)
    show("  PyPSA, CPU seconds", peer.cpu_s)
    show("  times faster", peer.cpu_s / ours.cpu_s, at_least=least_ratio)
    show("  heatprice dispatch, peak MB", ours.peak_mb, at_most=1000)
    show("  PyPSA, peak MB", peer.peak_mb)
    return path


@contextmanager
def stage(name: str) -> Iterator[None]:
    started = time.process_time()
    yield
    show(f"  CPU seconds to {name}", time.process_time() - started)


def show_stages(path: Path) -> None:
    imports = "import heatprice.cli.job, heatprice.commands.dispatch"
    show("  CPU seconds to start Python and import", measure(sys.executable, "-c", imports).cpu_s)
    with stage("read and check the case"):
        file = CaseFile(path, read_document(path))
        scenarios = load_scenarios(file.document, path, {})
    with stage("build and solve the programme"):
        plans = {"base": least_cost_plan(scenarios["base"].loaded.case)}
    with stage("make tables and report"):
        present(DispatchResult(file, scenarios, plans), Notices(quiet=True))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for store_mwh in (400, 20):  # a small store cannot absorb the minimum loads, so the search is harder
            print(f"A week with commitment, and a store of {store_mwh} MWh")
            compare(committed_week(store_mwh), Path(name, f"week-{store_mwh}"), 1e-3, 2)
        print("A linear year")
        show_stages(compare(linear_year(), Path(name, "year"), 1e-6, 6))


if __name__ == "__main__":
    main()
