"""Look up a run that MLflow has, in any of its experiments."""

import csv
import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from heatprice.core.errors import InputError
from heatprice.workspace.mlflow.store import own_database, relocate, tracking_uri

if TYPE_CHECKING:
    from mlflow import MlflowClient

_ID_START = re.compile("[0-9a-f]{7,32}")


def find_run(name: str, workspace: Path) -> str | None:
    """The id of the run with this name, or whose id starts so. For a sweep, that of its best job."""
    if database := own_database(workspace):
        if not database.exists():
            return None
        relocate(workspace)
    client = _client(workspace)
    experiments = [each.experiment_id for each in client.search_experiments()]
    quoted = f'"{name}"' if "'" in name else f"'{name}'"
    runs = list(client.search_runs(experiments, f"attributes.run_name = {quoted}"))
    if not runs and _ID_START.fullmatch(name):
        runs = list(client.search_runs(experiments, f"attributes.run_id LIKE '{name}%'"))
    if len(runs) > 1:
        latest = ", ".join(run.info.run_id[:8] for run in runs[:5])
        raise InputError(
            f'"{name}": {len(runs)} MLflow runs are called so. Give an id; the latest are {latest}.'
        )
    if not runs:
        return None
    run_id = runs[0].info.run_id
    if not (board := run_artifact(run_id, "leaderboard.csv", workspace)):
        return str(run_id)
    best = next(csv.DictReader(board.splitlines()))
    for job in client.search_runs(experiments, f"tags.`mlflow.parentRunId` = '{run_id}'"):
        if Path(job.data.params.get("out", "")).name == best["job"] and best["status"] == "done":
            return str(job.info.run_id)
    raise InputError(f'"{name}": MLflow has no job of this sweep that succeeded. Name the sweep\'s folder.')


def run_artifact(run_id: str, name: str, workspace: Path) -> str | None:
    client = _client(workspace)
    if name not in [artifact.path for artifact in client.list_artifacts(run_id)]:
        return None
    with TemporaryDirectory() as scratch:
        return Path(client.download_artifacts(run_id, name, scratch)).read_text(encoding="utf-8")


def _client(workspace: Path) -> "MlflowClient":
    from mlflow import MlflowClient

    return MlflowClient(tracking_uri(workspace), tracking_uri(workspace))
