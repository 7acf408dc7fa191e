"""Killed, out of disk, or run twice at once: with real processes."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

from tests.town import DAY, RIDGE, TRAINED_FOR

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs fork, signals and resource limits")

# Forks a publication for each of its renames in turn, and kills it just before that one. Every state that
# a reader can find lies between two renames. The folder is copied after each kill.
KILL_AT_EACH_RENAME = """
import itertools, os, shutil, signal, sys
import heatprice.commands.publish, pyarrow.dataset, pyarrow.parquet
from heatprice.cli.job import run_job
from heatprice.config.compose import compose_values, parse_request

published, values = sys.argv[1], compose_values(parse_request(sys.argv[3:]))
for turn in itertools.count():
    if (child := os.fork()) == 0:
        renames = itertools.count()
        def watch(event, arguments):
            if event == "os.rename" and published in str(arguments[1]) and next(renames) == turn:
                os.kill(os.getpid(), signal.SIGKILL)
        sys.addaudithook(watch)
        os._exit(run_job(sys.argv[2], values).exit_code)
    if os.waitpid(child, 0)[1] != signal.SIGKILL:
        break
    shutil.copytree(published, f"{published}-killed-{turn}")
"""

KILL_BEFORE_THE_FIRST_TABLES_ARE_DONE = """
import os, signal, sys
import alembic.command
from heatprice.cli import main

alembic.command.upgrade = lambda *_: os.kill(os.getpid(), signal.SIGKILL)
main(sys.argv[1:])
"""


def command(town, *words):
    return [sys.executable, "-m", "heatprice", "publish", f"day={DAY}", *town.words, *words]


def test_a_killed_revision_leaves_whole_files(running_town, usual):
    published = running_town.workspace / "published"
    words = command(running_town, "revise=cheaper oil", "changes.fuels.oil.price_per_mwh=60")[3:]

    subprocess.run([sys.executable, "-c", KILL_AT_EACH_RENAME, published, *words], check=True)

    states = sorted(running_town.workspace.glob("published-killed-*"))
    assert len(states) >= 4
    assert json.loads(running_town.published().read_text())["revision"] == 2
    assert not list(published.glob(".staging*"))
    old_csv, new_csv = (each.published().with_suffix(".csv").read_bytes() for each in (usual, running_town))
    for state in states:
        assert (state / f"{DAY}.json").read_bytes() == usual.published().read_bytes()
        assert (state / f"{DAY}.csv").read_bytes() in (old_csv, new_csv)

    shutil.rmtree(published)
    states[-1].rename(published)
    running_town.publish()
    assert running_town.published().with_suffix(".csv").read_bytes() == old_csv


def test_a_full_disk_leaves_the_day_as_it_was(running_town, usual):
    import resource

    def fill_disk():  # the CSV file fits, and the JSON file does not
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    words = command(running_town, "day=2025-03-21")
    done = subprocess.run(words, preexec_fn=fill_disk, capture_output=True, text=True, check=False)

    assert (done.returncode, done.stderr.splitlines()[-1]) == (1, "heatprice: File too large")
    assert {path.name for path in running_town.published().parent.iterdir()} == {
        f"{DAY}.csv",
        f"{DAY}.json",
        "plants",
    }
    assert running_town.published().read_bytes() == usual.published().read_bytes()


def test_of_two_runs_at_once_one_publishes(town):
    runs = [
        subprocess.Popen(command(town, f"changes.profit={profit}"), stdout=subprocess.PIPE, text=True)
        for profit in (0.1, 0.2)
    ]
    said = [run.communicate()[0] for run in runs]

    assert [run.returncode for run in runs] == [0, 0]
    assert sorted("is published, and stays" in text for text in said) == [False, True]
    first = json.loads(town.published().read_text())["hours"][0]
    assert f",{first['price']}," in town.published().with_suffix(".csv").read_text()


def test_a_first_retraining_that_is_killed_spoils_nothing(new_town):
    words = [*RIDGE, f"day={TRAINED_FOR}"]
    script = [sys.executable, "-c", KILL_BEFORE_THE_FIRST_TABLES_ARE_DONE]

    assert (
        subprocess.run([*script, "retrain", *new_town.words, *words], check=False).returncode
        == -signal.SIGKILL
    )

    assert not (new_town.workspace / "mlflow.db").exists()
    assert new_town.run("retrain", *words).code == 0
