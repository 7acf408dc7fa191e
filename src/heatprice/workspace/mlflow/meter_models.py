"""Finding a stored model of the meters: in a folder, or among the artifacts of an MLflow run."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from heatprice.core.errors import InputError
from heatprice.forecast.meters.model import FILES, MeterModel
from heatprice.workspace.mlflow.registry import MODEL_FOLDER, reaching_registry
from heatprice.workspace.mlflow.store import open_store, own_database
from heatprice.workspace.models import files_in

TRAINED = "training_hours"  # the metric that only a run with a model has
_CURE = "Give latest, a run's id or a result's model folder, or leave the key out to train."


def load_meter_model(name: str, workspace: Path, experiment: str) -> MeterModel:
    """`name` is `latest`, a run's id or a folder."""
    if name == "latest" or re.fullmatch("[0-9a-f]{32}", name):
        return MeterModel.from_files(_from_run(name, workspace, experiment))
    for folder in (Path(name).expanduser(), Path(name).expanduser() / MODEL_FOLDER):
        if (folder / FILES[0]).is_file():
            return MeterModel.from_files(files_in(folder))
    raise InputError(f"meters.model: {name} holds no model of the meters. {_CURE}")


def _from_run(name: str, workspace: Path, experiment: str) -> dict[str, bytes]:
    none = InputError(f'meters.model: MLflow has no such run in the experiment "{experiment}". {_CURE}')
    if (database := own_database(workspace)) and not database.exists():
        raise none
    with reaching_registry(), TemporaryDirectory() as scratch:
        client, experiment_id = open_store(workspace, experiment)
        wanted = f"tags.command = 'meters' AND attributes.status = 'FINISHED' AND metrics.{TRAINED} > 0"
        wanted += "" if name == "latest" else f" AND attributes.run_id = '{name}'"
        if not (runs := client.search_runs([experiment_id], wanted, max_results=1)):  # the newest is first
            raise none
        return files_in(Path(client.download_artifacts(runs[0].info.run_id, MODEL_FOLDER, scratch)))
