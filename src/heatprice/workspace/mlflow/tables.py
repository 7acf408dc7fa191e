"""All the SQL on MLflow's private tables. It runs only on a schema that it was tested on.

MLflow's client has no call that changes a stored artifact path, and importing it would double a publication's
time. For any other schema, `registry` and `store` make do with the client.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

TESTED_SCHEMAS = {"f4a9b2c7d1e6"}  # Alembic's revision: MLflow 3.18
# MLflow stores absolute paths in these columns.
_PATH_COLUMNS = (
    ("experiments", "artifact_location"),
    ("runs", "artifact_uri"),
    ("logged_models", "artifact_location"),
    ("model_versions", "source"),
    ("model_versions", "storage_location"),
)


def has_tested_schema(database: Path) -> bool:
    with closing(sqlite3.connect(database, timeout=30)) as connection:
        revisions = connection.execute("SELECT version_num FROM alembic_version")
        return any(revision in TESTED_SCHEMAS for (revision,) in revisions)


def find_version(database: Path, name: str, key: str | int) -> tuple[int, str, str, dict[str, str]] | None:
    """The number, run, source and tags of the model version with an alias or a number."""
    with closing(sqlite3.connect(database)) as connection:
        row = connection.execute(
            "SELECT version, run_id, coalesce(storage_location, source) FROM model_versions "
            "WHERE name = :name AND current_stage != 'Deleted_Internal' AND version IN "
            "(:key, (SELECT version FROM registered_model_aliases WHERE name = :name AND alias = :key))",
            {"name": name, "key": key},
        ).fetchone()
        tags = "SELECT key, value FROM model_version_tags WHERE name = ? AND version = ?"
        return (row[0], row[1], row[2], dict(connection.execute(tags, (name, row[0])))) if row else None


def follow_move(database: Path, artifacts: Path) -> None:
    """Point a workspace that was moved or copied at its own artifacts."""
    with closing(sqlite3.connect(database, timeout=30)) as connection, connection:
        earlier = connection.execute(
            "SELECT DISTINCT artifact_location FROM experiments "
            "WHERE artifact_location LIKE ? AND artifact_location != ?",
            (f"file:%/{artifacts.name}", artifacts.as_uri()),
        ).fetchall()
        for (old,) in earlier:
            for table, column in _PATH_COLUMNS:
                connection.execute(
                    f"UPDATE {table} SET {column} = :new || substr({column}, length(:old) + 1) "
                    f"WHERE {column} = :old OR substr({column}, 1, length(:old) + 1) = :old || '/'",
                    {"old": old, "new": artifacts.as_uri()},
                )
