"""The MLflow model registry.

The workspace's own is read by SQL where that is safe, and any other by the client. In writing, the alias
moves last, so a stop midway leaves the champion.
"""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any, TypeVar
from urllib.parse import urlsplit
from urllib.request import url2pathname

from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.files import write_atomically
from heatprice.workspace.mlflow.store import (
    ARTIFACTS,
    lost_registry,
    open_store,
    own_database,
    relocate,
    tracking_uri,
)
from heatprice.workspace.mlflow.tables import find_version
from heatprice.workspace.mlflow.tracking import RunRecord, log_run
from heatprice.workspace.mlflow.wheel import own_wheel
from heatprice.workspace.models import RegisteredModel, files_in

CHAMPION, CHALLENGER = "champion", "challenger"
REPLACED = "replaced_version"  # a tag on each version that was promoted over another
MODEL_FOLDER = "model"  # in a run's artifacts
DATA_FOLDER = "data/forecaster"  # where MLflow puts our files in that
_PATIENCE_S = 20

T = TypeVar("T")


class RegistryUnreachable(HeatpriceError):
    """The database or the server gives no answer."""


@dataclass(frozen=True)
class Version:
    number: int
    run_id: str
    source: str
    tags: dict[str, str]


@dataclass(frozen=True)
class Registry:
    workspace: Path
    name: str

    def champion(self) -> Version | None:
        return self._find(CHAMPION)

    def predecessors(self, version: Version) -> Iterator[Version]:
        """The champion that a version replaced, then the one before that, and so on."""
        while REPLACED in version.tags and (earlier := self._find(int(version.tags[REPLACED]))):
            yield (version := earlier)

    def load(self, version: Version) -> RegisteredModel:
        try:
            if version.source.startswith("file:"):
                # After a move, the stored path may still name the workspace's old place.
                own = self.workspace / ARTIFACTS / version.run_id / "artifacts" / MODEL_FOLDER
                folder = own if own.exists() else Path(url2pathname(urlsplit(version.source).path))
                files = files_in(folder / DATA_FOLDER)
            else:
                files = self._ask_client(lambda client: _download(client, version))
        except Exception as error:
            raise HeatpriceError(f"The stored model cannot be fetched: {_one_line(error)}.") from None
        return RegisteredModel.from_files(files, version.number)

    def _find(self, key: str | int) -> Version | None:
        """By alias or by number."""
        if fault := lost_registry(self.workspace):
            raise RegistryUnreachable(fault)
        with reaching_registry():
            if (database := own_database(self.workspace)) and not database.exists():
                return None
            if database and relocate(self.workspace):
                return Version(*row) if (row := find_version(database, self.name, key)) else None
            return self._ask_client(lambda client: _find_by_client(client, self.name, key))

    def _ask_client(self, question: Callable[[Any], T]) -> T:
        """MLflow would go on trying for minutes, so it does so in a thread that can be left behind."""
        from mlflow import MlflowClient

        answer, uri = Future[T](), tracking_uri(self.workspace)

        def ask() -> None:
            try:
                answer.set_result(question(MlflowClient(uri, uri)))
            except Exception as error:
                answer.set_exception(error)

        Thread(target=ask, daemon=True).start()
        return answer.result(_PATIENCE_S)


@contextmanager
def reaching_registry() -> Iterator[None]:
    """Each of MLflow's stores fails in its own way. Tell them all in one line."""
    try:
        yield
    except HeatpriceError:
        raise
    except Exception as error:
        raise RegistryUnreachable(
            f"The model registry cannot be used: {_one_line(error)}. Check mlflow.db or MLFLOW_TRACKING_URI."
        ) from None


def _find_by_client(client: Any, name: str, key: str | int) -> Version | None:
    from mlflow.exceptions import MlflowException

    get = client.get_model_version if isinstance(key, int) else client.get_model_version_by_alias
    try:
        found = get(name, str(key))
    except MlflowException as error:
        if error.error_code in ("RESOURCE_DOES_NOT_EXIST", "INVALID_PARAMETER_VALUE"):  # no model, no alias
            return None
        raise
    return Version(int(found.version), found.run_id, found.source, dict(found.tags))


def _download(client: Any, version: Version) -> dict[str, bytes]:
    with TemporaryDirectory() as scratch:
        folder = client.download_artifacts(version.run_id, f"{MODEL_FOLDER}/{DATA_FOLDER}", scratch)
        return files_in(Path(folder))


def _one_line(error: Exception) -> str:
    return " ".join(str(error).split())[:200] or type(error).__name__


def open_registry(workspace: Path, name: str) -> Registry:
    """Create it if need be, so that a fault shows before any training."""
    if fault := lost_registry(workspace):
        raise InputError(fault)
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
    """An MLflow model that names its loader, and so needs no pickle. It carries its own wheel."""
    from mlflow import pyfunc

    wheel, packed = own_wheel()
    extra = "[chronos]" * any(member.name == "chronos" for member in model.forecaster.model.members)
    with TemporaryDirectory() as scratch:
        data, saved = Path(scratch, DATA_FOLDER), Path(scratch, MODEL_FOLDER)
        for name, content in model.to_files().items():
            write_atomically(data / name, content)
        pyfunc.save_model(
            str(saved),
            loader_module="heatprice.pyfunc",
            data_path=str(data),
            pip_requirements=[f"./wheels/{wheel}{extra}"],
            metadata={"format": model.card.format},
        )
        write_atomically(saved / "wheels" / wheel, packed)
        files = [file for file in saved.rglob("*") if file.is_file()]
        return {file.relative_to(scratch).as_posix(): file.read_bytes() for file in files}
