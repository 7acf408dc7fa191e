"""Writing to the MLflow model registry. The alias moves last, so a stop midway leaves the champion."""

from collections.abc import Mapping
from dataclasses import replace
from importlib.metadata import version as installed
from pathlib import Path
from tempfile import TemporaryDirectory

from heatprice.core.files import write_atomically
from heatprice.workspace.models import RegisteredModel
from heatprice.workspace.registry import (
    CHALLENGER,
    CHAMPION,
    DATA_FOLDER,
    MODEL_FOLDER,
    REPLACED,
    Registry,
    Version,
    reaching_registry,
)
from heatprice.workspace.store import open_store
from heatprice.workspace.tracking import RunRecord, log_run


def open_registry(workspace: Path, name: str) -> Registry:
    """Create it if need be, so that a fault shows before any training."""
    with reaching_registry():
        open_store(workspace, name)
    return Registry(workspace, name)


def record(registry: Registry, run: RunRecord) -> str:
    """Log a run, and return its id."""
    with reaching_registry():
        return log_run(run, registry.workspace, registry.name)


def register(registry: Registry, model: RegisteredModel, run: RunRecord) -> int:
    """Log the run with its model, which becomes the challenger. Return the version's number."""
    from mlflow.exceptions import MlflowException

    run_id = record(registry, replace(run, files=_pyfunc_files(model)))
    with reaching_registry():
        client, _ = open_store(registry.workspace, registry.name)
        try:
            client.create_registered_model(registry.name, description="Day-ahead heat demand")
        except MlflowException as error:
            if error.error_code != "RESOURCE_ALREADY_EXISTS":
                raise
        source = f"{client.get_run(run_id).info.artifact_uri}/{MODEL_FOLDER}"
        number = client.create_model_version(
            registry.name, source, run_id, dict(run.tags), description=run.tags["reason"]
        ).version
        client.set_registered_model_alias(registry.name, CHALLENGER, number)
    return int(number)


def promote(registry: Registry, number: int, over: Version | None) -> None:
    _set_champion(registry, number, {REPLACED: str(over.number)} if over else {})


def restore(registry: Registry, earlier: Version, reason: str) -> None:
    _set_champion(registry, earlier.number, {"restored": reason})


def _set_champion(registry: Registry, number: int, tags: Mapping[str, str]) -> None:
    with reaching_registry():
        client, _ = open_store(registry.workspace, registry.name)
        for key, value in tags.items():
            client.set_model_version_tag(registry.name, str(number), key, value)
        client.set_registered_model_alias(registry.name, CHAMPION, str(number))


def _pyfunc_files(model: RegisteredModel) -> dict[str, bytes]:
    """An MLflow model that names its loader, and so needs no pickle."""
    from mlflow import pyfunc

    with TemporaryDirectory() as scratch:
        data, saved = Path(scratch, DATA_FOLDER), Path(scratch, MODEL_FOLDER)
        for name, content in model.to_files().items():
            write_atomically(data / name, content)
        pyfunc.save_model(
            str(saved),
            loader_module="heatprice.pyfunc",
            data_path=str(data),
            pip_requirements=[f"heatprice>={installed('heatprice')}"],
            metadata={"format": model.card.format},
        )
        files = [file for file in saved.rglob("*") if file.is_file()]
        return {file.relative_to(scratch).as_posix(): file.read_bytes() for file in files}
