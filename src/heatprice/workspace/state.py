"""The workspace's state/ folder: locks, the accepted plant, and spare copies of the champion and the inputs.

A spare is a convenience, so a failure to keep or to read one is never an error.
"""

import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from io import BytesIO
from pathlib import Path
from typing import Any

import pandas as pd
from filelock import FileLock

from heatprice.core.errors import InputError
from heatprice.core.files import write_atomically
from heatprice.workspace.models import RegisteredModel

_FOLDER, _CHAMPION_FILE, _VERSION_FILE = "state", "champion.zip", "version.json"
_PLANT_FILE = "plant.json"
_FORMAT = 1


@dataclass(frozen=True, eq=False)
class SpareInput:
    table: pd.DataFrame
    hints: str  # the `read.*` settings that it was read with


@dataclass(frozen=True)
class AcceptedPlant:
    name: str
    plant: dict[str, Any]
    pricing: dict[str, Any]
    synthetic: bool  # of the town that it served
    held: list[str] = field(default_factory=list)  # the changes that wait for accept=plant


@contextmanager
def one_at_a_time(workspace: Path, job: str) -> Iterator[None]:
    """Wait for any other process that is at this job. The lock ends with its process, however that ends."""
    try:
        (workspace / _FOLDER).mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"{workspace}: cannot write here ({error.strerror}). Choose another.") from None
    with FileLock(workspace / _FOLDER / f"{job}.lock"):
        yield


def keep_champion(workspace: Path, model: RegisteredModel) -> None:
    files = model.to_files() | {_VERSION_FILE: json.dumps(model.version).encode()}
    with zipfile.ZipFile(packed := BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    with suppress(OSError):
        write_atomically(workspace / _FOLDER / _CHAMPION_FILE, packed.getvalue())


def spare_champion(workspace: Path) -> RegisteredModel | None:
    with suppress(Exception), zipfile.ZipFile(workspace / _FOLDER / _CHAMPION_FILE) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
        return RegisteredModel.from_files(files, json.loads(files[_VERSION_FILE]))
    return None


def keep_input(workspace: Path, name: str, spare: SpareInput) -> None:
    table = spare.table.copy(deep=False)
    table.attrs = {"format": _FORMAT, "hints": spare.hints}
    with suppress(OSError):
        write_atomically(workspace / _FOLDER / f"{name}.parquet", table.to_parquet())


def spare_input(workspace: Path, name: str) -> SpareInput | None:
    with suppress(Exception):
        table = pd.read_parquet(workspace / _FOLDER / f"{name}.parquet")
        about, table.attrs = table.attrs, {}
        if about["format"] == _FORMAT:
            return SpareInput(table, about["hints"])
    return None


def keep_plant(workspace: Path, plant: AcceptedPlant) -> None:
    """Unlike a spare, this is the user's decision, so a failure to keep it is an error."""
    write_atomically(workspace / _FOLDER / _PLANT_FILE, json.dumps({"format": _FORMAT, **asdict(plant)}))


def accepted_plant(workspace: Path) -> AcceptedPlant | None:
    with suppress(Exception):
        stored = json.loads((workspace / _FOLDER / _PLANT_FILE).read_bytes())
        if stored.pop("format") == _FORMAT:
            return AcceptedPlant(**stored)
    return None
