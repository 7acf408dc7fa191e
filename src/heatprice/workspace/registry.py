"""Reading the MLflow model registry: the workspace's own by SQL where that is safe, else by the client."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any, TypeVar
from urllib.parse import urlsplit
from urllib.request import url2pathname

from heatprice.core.errors import HeatpriceError
from heatprice.workspace.mlflow_tables import find_version
from heatprice.workspace.models import RegisteredModel, files_in
from heatprice.workspace.store import ARTIFACTS, own_database, relocate, tracking_uri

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
