"""Where MLflow keeps runs and models: on SQLite in the workspace, or at MLFLOW_TRACKING_URI."""

import json
import os
import re
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from filelock import FileLock

from heatprice.core.errors import InputError
from heatprice.core.files import write_atomically
from heatprice.core.formats import StoredFormat
from heatprice.workspace.mlflow import tables as mlflow_tables

if TYPE_CHECKING:
    from mlflow import MlflowClient

DATABASE, ARTIFACTS = "mlflow.db", "mlartifacts"
_ADDRESS_FILE, _ADDRESS = "state/registry.json", StoredFormat("registry address")
# Tells MLflow that an experiment holds runs, and not traces.
_KIND_TAG, _KIND = "mlflow.experimentKind", "custom_model_development"


def tracking_uri(workspace: Path) -> str:
    return _chosen_uri() or _own_uri(workspace)


def own_database(workspace: Path) -> Path | None:
    """Where the workspace keeps its database. None if MLflow is elsewhere."""
    return None if _chosen_uri() else workspace / DATABASE


def lost_registry(workspace: Path) -> str | None:
    """The fault, if the workspace's models are elsewhere and this process was not told so."""
    if _chosen_uri() or (address := _remembered(workspace)) in (None, DATABASE):
        return None
    return (
        f"MLFLOW_TRACKING_URI: is not set, but this workspace's registry is {address}. Set it, for scheduled "
        f"jobs in heatprice.env. To use the workspace's own, retrain once with it at {_own_uri(workspace)}."
    )


def remember_registry(workspace: Path) -> list[str]:
    """Keep the address of the registry in use, without its password. Returns a warning if it has changed."""
    uri, earlier = tracking_uri(workspace), _remembered(workspace)
    address = DATABASE if uri == _own_uri(workspace) else re.sub(r"(?<=//).*@|\?.*|/$", "", uri)
    write_atomically(workspace / _ADDRESS_FILE, json.dumps({"format": _ADDRESS.version, "uri": address}))
    if earlier in (None, address):
        return []
    return [f"The model registry has changed from {earlier} to {address}. Earlier versions stay behind."]


def relocate(workspace: Path) -> bool:
    """Make the paths in its database true to where the workspace now is. False if the schema is unknown."""
    if tested := mlflow_tables.has_tested_schema(workspace / DATABASE):
        mlflow_tables.follow_move(workspace / DATABASE, workspace.resolve() / ARTIFACTS)
    return tested


def open_store(workspace: Path, experiment: str) -> tuple["MlflowClient", str]:
    """A client, and the id of the experiment. Both are created if need be."""
    from mlflow import MlflowClient

    uri = tracking_uri(workspace)
    # A server keeps artifacts where it likes. A bare database would put them in the current folder.
    artifacts = workspace.resolve() / ARTIFACTS
    location = None if uri.startswith(("http", "databricks")) else artifacts.as_uri()
    workspace.mkdir(parents=True, exist_ok=True)
    with FileLock(workspace / f"{DATABASE}.lock"):  # two first runs would both create the tables
        if (database := own_database(workspace)) and not (database.exists() and database.stat().st_size):
            _create(database)
        may_be_stale = database and not relocate(workspace)
        client = MlflowClient(uri, uri)
        if found := client.get_experiment_by_name(experiment):
            if found.lifecycle_stage == "deleted":
                raise InputError(
                    f'tracking.experiment: "{experiment}" was deleted in MLflow. Bring it back with `mlflow '
                    f"experiments restore -x {found.experiment_id}` (with MLFLOW_TRACKING_URI set to this "
                    "registry), or choose another name, which starts a new line of models."
                )
            stored = found.artifact_location
            if not (may_be_stale and stored != location and fnmatch(stored, f"file:*/{ARTIFACTS}")):
                if _KIND_TAG not in found.tags:
                    client.set_experiment_tag(found.experiment_id, _KIND_TAG, _KIND)
                return client, found.experiment_id
            # Its path cannot be changed, and new runs must not write into the workspace's old place.
            client.rename_experiment(found.experiment_id, f"{experiment} (before move {found.experiment_id})")
        return client, client.create_experiment(experiment, location, {_KIND_TAG: _KIND})


def _remembered(workspace: Path) -> str | None:
    with suppress(OSError, ValueError, KeyError):
        return _ADDRESS.migrated(json.loads((workspace / _ADDRESS_FILE).read_bytes()))["uri"]
    return None


def _own_uri(workspace: Path) -> str:
    return f"sqlite:///{(workspace.resolve() / DATABASE).as_posix()}"


def _chosen_uri() -> str | None:
    return os.environ.get("MLFLOW_TRACKING_URI")


def _create(database: Path) -> None:
    """MLflow cannot open a database whose creation was cut short, so it is made aside."""
    from mlflow import MlflowClient

    with TemporaryDirectory(prefix=".mlflow-", dir=database.parent, ignore_cleanup_errors=True) as scratch:
        MlflowClient(_own_uri(Path(scratch)))
        write_atomically(database, Path(scratch, DATABASE).read_bytes())
