"""One MLflow run for each run of a command."""

import json
import math
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from heatprice.core.files import write_atomically
from heatprice.core.merging import dotted_items
from heatprice.workspace.mlflow.store import open_store

_LONGEST_VALUE = 500


@dataclass(frozen=True)
class RunRecord:
    command: str
    started_s: float  # since the epoch
    settings: Mapping[str, Any]
    tags: Mapping[str, str] = field(default_factory=dict)
    metrics: Mapping[str, float | None] = field(default_factory=dict)
    curves: Mapping[str, Sequence[float]] = field(default_factory=dict)
    files: Mapping[str, str | bytes] = field(default_factory=dict)
    failed: bool = False
    inputs: Sequence[Path] | None = None  # the files that it read; none at all for a synthetic example


def begin_run(record: RunRecord, workspace: Path, experiment: str) -> str:
    """Open a run, and return its id."""
    client, experiment_id = open_store(workspace, experiment)
    tags = {
        "mlflow.runName": record.command,
        "command": record.command,
        "heatprice_version": version("heatprice"),
    }
    run = client.create_run(experiment_id, int(1000 * record.started_s), {**tags, **record.tags})
    return str(run.info.run_id)


def log_run(record: RunRecord, workspace: Path, experiment: str, run_id: str | None = None) -> str:
    """Store a run that has ended, and return its id. It is opened here, unless `begin_run` has done so."""
    from mlflow.entities import Metric, Param

    run_id = run_id or begin_run(record, workspace, experiment)
    client, _ = open_store(workspace, experiment)
    now_ms = int(1000 * time.time())
    params = {
        _key(key): str(value)[:_LONGEST_VALUE]
        for key, value in dotted_items(record.settings)
        if value is not None and not isinstance(value, Mapping)
    }
    series = {name: [value] for name, value in record.metrics.items()} | dict(record.curves)
    metrics = [
        Metric(_key(name), float(value), now_ms, step)
        for name, values in series.items()
        for step, value in enumerate(values)
        if value is not None and math.isfinite(value)
    ]
    client.log_batch(run_id, metrics, [Param(*pair) for pair in params.items()])
    if record.inputs is not None:
        client.log_inputs(run_id, [_data_set(record.inputs, record.tags["data_sha256"])])
    if record.files:
        with TemporaryDirectory(prefix=".upload-", dir=workspace) as scratch:
            for name, content in {**record.files, **_figures(record.files)}.items():
                write_atomically(Path(scratch, name), content)
            client.log_artifacts(run_id, scratch)
    client.set_terminated(run_id, "FAILED" if record.failed else "FINISHED")
    return run_id


def _data_set(files: Sequence[Path], sha256: str) -> Any:
    """For MLflow's Dataset column, by which runs on the same data can be grouped."""
    from mlflow.entities import Dataset, DatasetInput, InputTag

    name = ", ".join(dict.fromkeys(file.name for file in files))[:_LONGEST_VALUE] or "synthetic example"
    source = json.dumps({"uri": str(files[0].resolve()) if files else ""})
    return DatasetInput(
        Dataset(name, sha256[:8], "local", source), [InputTag("mlflow.data.context", "input")]
    )


def _figures(files: Mapping[str, str | bytes]) -> dict[str, bytes]:
    if "backtest.csv" not in files:
        return {}
    from heatprice.report.run.previews import previews

    return previews(files)


def _key(name: str) -> str:
    """Users name units and scenarios as they like, but MLflow takes few characters."""
    return re.sub(r"[^\w.\- ]|\.(?=\.)", "_", name)[:250]
