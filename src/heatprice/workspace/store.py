"""Where MLflow keeps runs and models: on SQLite in the workspace, or at MLFLOW_TRACKING_URI."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from filelock import FileLock

from heatprice.core.files import write_atomically

if TYPE_CHECKING:
    from mlflow import MlflowClient

DATABASE, ARTIFACTS = "mlflow.db", "mlartifacts"

# MLflow stores absolute paths in these columns.
_PATH_COLUMNS = (
    ("experiments", "artifact_location"),
    ("runs", "artifact_uri"),
    ("logged_models", "artifact_location"),
    ("model_versions", "source"),
    ("model_versions", "storage_location"),
)


def tracking_uri(workspace: Path) -> str:
    return _chosen_uri() or f"sqlite:///{(workspace.resolve() / DATABASE).as_posix()}"


def local_database(workspace: Path) -> Path | None:
    """The workspace's own database, true to where the workspace now is. None if MLflow is elsewhere."""
    if _chosen_uri():
        return None
    _follow_move(workspace / DATABASE, workspace.resolve() / ARTIFACTS)
    return workspace / DATABASE


def open_store(workspace: Path, experiment: str) -> tuple["MlflowClient", str]:
    """A client, and the id of the experiment. Both are created if need be."""
    from mlflow import MlflowClient

    uri = tracking_uri(workspace)
    # A server keeps artifacts where it likes. A bare database would put them in the current folder.
    artifacts = workspace.resolve() / ARTIFACTS
    location = None if uri.startswith(("http", "databricks")) else artifacts.as_uri()
    workspace.mkdir(parents=True, exist_ok=True)
    with FileLock(workspace / f"{DATABASE}.lock"):  # two first runs would both create the tables
        if (database := local_database(workspace)) and not database.exists():
            _create(database)
        client = MlflowClient(uri, uri)
        if found := client.get_experiment_by_name(experiment):
            return client, found.experiment_id
        return client, client.create_experiment(experiment, location)


def _chosen_uri() -> str | None:
    return os.environ.get("MLFLOW_TRACKING_URI")


def _create(database: Path) -> None:
    """MLflow cannot open a database whose creation was cut short, so it is made aside."""
    from mlflow import MlflowClient

    with TemporaryDirectory(prefix=".mlflow-", dir=database.parent, ignore_cleanup_errors=True) as scratch:
        MlflowClient(tracking_uri(Path(scratch)))
        write_atomically(database, Path(scratch, DATABASE).read_bytes())


def _follow_move(database: Path, artifacts: Path) -> None:
    """Point a workspace that was moved or copied at its own artifacts."""
    if not database.exists():
        return
    with closing(sqlite3.connect(database, timeout=30)) as connection, connection:
        tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
        if "experiments" not in tables:
            return
        earlier = connection.execute(
            "SELECT DISTINCT artifact_location FROM experiments "
            "WHERE artifact_location LIKE ? AND artifact_location != ?",
            (f"file:%/{ARTIFACTS}", artifacts.as_uri()),
        ).fetchall()
        for (old,) in earlier:
            for table, column in _PATH_COLUMNS:
                if table in tables:
                    connection.execute(
                        f"UPDATE {table} SET {column} = :new || substr({column}, length(:old) + 1) "
                        f"WHERE {column} = :old OR substr({column}, 1, length(:old) + 1) = :old || '/'",
                        {"old": old, "new": artifacts.as_uri()},
                    )
