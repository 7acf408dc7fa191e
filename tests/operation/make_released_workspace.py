"""Store a small workspace as this release writes it, so that later releases can show that they still open it.

  python -m tests.operation.make_released_workspace tests/operation/released/1

Run it once for each new format, and never again for an old one. The town is synthetic.
"""

import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from heatprice.cli import main
from tests.files import town_hours
from tests.town import DAY, TRAINED_FOR, Town

SMALL_MODEL = ["dataset=A", "model.steps=20", "model.trees=5", "model.hidden_units=4", "model.networks=1"]
NOWHERE = "file:///released"


def make(target):
    with TemporaryDirectory() as scratch:
        town = Town(Path(scratch).resolve(), None).write(town_hours(last="2025-03-21"))
        assert main(["retrain", *town.words, *SMALL_MODEL, f"day={TRAINED_FOR}"]) == 0
        assert main(["publish", *town.words, f"day={DAY}"]) == 0
        _forget_this_machine(town.workspace)
        shutil.copytree(town.folder, target, ignore=shutil.ignore_patterns("*.lock"))
    for file in Path(target).rglob("*"):
        assert file.is_dir() or scratch.encode() not in file.read_bytes(), file


def _forget_this_machine(workspace):
    """Write the database anew, without paths or user names, and in small pages."""
    database = workspace / "mlflow.db"
    with closing(sqlite3.connect(database)) as old:
        old.execute(f"UPDATE experiments SET artifact_location = '{NOWHERE}/0' WHERE name = 'Default'")
        old.execute("UPDATE runs SET user_id = ''")
        script = "\n".join(old.iterdump()).replace(workspace.as_uri(), NOWHERE)
    database.unlink()
    with closing(sqlite3.connect(database)) as new:
        new.executescript(f"PRAGMA page_size = 1024; {script}")


if __name__ == "__main__":
    make(Path(sys.argv[1]))
