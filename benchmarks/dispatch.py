"""A year of dispatch beside PyPSA: 23 nodes, 8,760 hours, a store and a solar field.

Both read the same case files, solve with HiGHS, and write flows and prices. Ours also writes its report.
Each figure is from the median of three runs.
"""

import json
import tempfile
from pathlib import Path

from benchmarks.measure import HEATPRICE, ROOT, measure, peers_python, show
from heatprice.core.files import write_atomically
from heatprice.core.merging import merged
from heatprice.inputs.cases import example_files
from heatprice.synthetic.nantes import nantes_like_case


def main() -> None:
    case = nantes_like_case()
    for changes in case.pop("scenarios").values():
        case = merged(case, changes)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in example_files(case).items():
            write_atomically(folder / file, text)
        path = folder / "example" / "case.yaml"
        commands = (
            (HEATPRICE, "dispatch", f"case={path}", f"out={folder}/ours", "tracking.enabled=false"),
            (peers_python(), ROOT / "benchmarks" / "peers_dispatch.py", path, folder / "peer"),
        )
        in_turn = [[measure(*command) for command in commands] for _ in range(3)]
        ours, peer = (sorted(runs, key=lambda run: run.cpu_s)[1] for runs in zip(*in_turn, strict=True))
        our_cost, peer_cost = (
            json.loads((folder / side / "summary.json").read_text())["total_cost"]
            for side in ("ours", "peer")
        )
    show("total cost, EUR", our_cost)
    show("relative difference from PyPSA's", abs(our_cost / peer_cost - 1), at_most=1e-6)
    show("heatprice dispatch, CPU seconds", ours.cpu_s)
    show("PyPSA, CPU seconds", peer.cpu_s)
    show("times faster", peer.cpu_s / ours.cpu_s, at_least=4)
    show("heatprice dispatch, peak MB", ours.peak_mb, at_most=1000)
    show("PyPSA, peak MB", peer.peak_mb)


if __name__ == "__main__":
    main()
