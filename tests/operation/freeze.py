"""Results on synthetic data as a release gave them, for later releases to be held to.

  PYTHONPATH=CHECKOUT/src python -m tests.operation.freeze [CASE ...]

CHECKOUT is the release's source. Those in frozen/ are from commit 4c78552.
"""

import json
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
import pytest

from heatprice.cli import main
from tests.town import RIDGE, Town

HERE = Path(__file__).parent
STUDIES = ("dispatch", "market", "expand", "valuate")
CASES = ("backtest", *STUDIES)


def figures(case, folder):
    """The numbers of a backtest, or of a study's example, by name."""
    words = [] if case in STUDIES else [*Town(folder, None).write().words, *RIDGE]
    assert main([case, *words, f"out={folder}/out", "tracking.enabled=false"]) == 0
    if case == "backtest":
        return dict(_numbers(pd.read_csv(folder / "out/backtest.csv").to_dict("list")))
    summaries = {
        file.parent.relative_to(folder).as_posix(): json.loads(file.read_text())
        for file in sorted(folder.rglob("summary.json"))
    }
    return dict(_numbers(summaries))


def published_figures(publication):
    return dict(_numbers(pd.DataFrame(publication["hours"]).to_dict("list")))


def frozen_figures(name):
    return json.loads((HERE / "frozen" / f"{name}.json").read_text())


def assert_as_frozen(name, found, corrected=()):
    """Figures may be added, but none may move, save those that have been `corrected`."""
    frozen = {key: value for key, value in frozen_figures(name).items() if key not in corrected}
    assert frozen
    for key, value in frozen.items():
        assert found[key] == pytest.approx(value, rel=1e-9, abs=1e-9, nan_ok=True), key


def _numbers(node, key=""):
    if isinstance(node, float | int) or (
        isinstance(node, list) and node and all(isinstance(item, float | int) for item in node)
    ):
        yield key, node
    elif isinstance(node, dict | list):
        for name, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _numbers(child, f"{key}/{name}".lstrip("/"))


def _next_day(release, folder):
    town = Town(folder, None).write()
    shutil.copytree(HERE / "released" / release, folder, dirs_exist_ok=True)
    assert main(["publish", *town.words, "day=2025-03-21"]) == 0
    return published_figures(json.loads(town.published("2025-03-21").read_text()))


if __name__ == "__main__":
    for name in sys.argv[1:] or [*CASES, "next-day-1"]:
        with TemporaryDirectory() as scratch:
            make = figures if name in CASES else _next_day
            found = make(name.removeprefix("next-day-"), Path(scratch))
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in found.items())
        (HERE / "frozen" / f"{name}.json").write_text(f"{{\n{lines}\n}}\n")
