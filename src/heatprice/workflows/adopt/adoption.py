"""Which of an earlier run's settings to take, and taking them."""

import shutil
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from heatprice.config.compose import Request, compose_values
from heatprice.config.settings import Settings
from heatprice.core.errors import InputError, suggest
from heatprice.core.files import staged_folder, write_atomically
from heatprice.core.merging import dotted_items
from heatprice.core.schema import validate
from heatprice.workflows.adopt.conf_files import apply, edit_conf
from heatprice.workflows.adopt.differences import FORECAST_KEYS, ChangedSetting, comparable, differences
from heatprice.workflows.adopt.sources import EarlierRun
from heatprice.workflows.pipeline.params_file import write_params


@dataclass(frozen=True)
class Adoption:
    taken: list[ChangedSetting]
    left: list[ChangedSetting]
    other_demand: bool
    files: dict[str, bytes]  # those that change, by their path in conf/


def plan_adoption(run: EarlierRun, workspace: Path, only: Sequence[str] = ()) -> Adoption:
    """The run's forecast whole, and whatever else was set for it. `only` names the keys instead.

    A fuel price that conf/ got after the run differs as well, and must not be put back.
    """
    conf = workspace.resolve() / "conf"
    ours, theirs = comparable(_composed(conf), workspace), comparable(run.values, workspace)
    known = dict(dotted_items(ours)) | dict(dotted_items(theirs))
    if unknown := [key for key in only if key not in known]:
        raise InputError(f"{unknown[0]}: is not a key that can be adopted. {suggest(unknown[0], known)}")
    found = differences(ours, theirs)
    other_demand = any(each.key == "data.demand" for each in found)
    keys = only or [*(FORECAST_KEYS if run.trained else ()), *(() if other_demand else run.overrides)]
    taken = [each for each in found if each.touches(keys)]
    files = _edited_files(conf, ours, taken, run.title) if taken else {}
    return Adoption(taken, [each for each in found if each not in taken], other_demand, files)


def adopt(adoption: Adoption, workspace: Path) -> None:
    with staged_folder(workspace / "conf") as scratch:
        for name, content in adoption.files.items():
            write_atomically(scratch / name, content)
    write_params(workspace)


def _edited_files(
    conf: Path, ours: dict[str, Any], changes: list[ChangedSetting], title: str
) -> dict[str, bytes]:
    """The edit is made on a copy, and checked there."""
    wanted, workspace = deepcopy(ours), conf.parent
    for change in changes:
        apply(wanted, change.path, change.theirs)
    with TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(conf, Path(scratch, "conf")))
        edit_conf(copy, wanted, changes)
        values = _composed(copy)
        edited = {file.relative_to(copy).as_posix(): file.read_bytes() for file in copy.rglob("*.yaml")}
    if unmet := differences(comparable(values, workspace), wanted):
        raise InputError(f"{unmet[0].key}: a network's file in {conf} overrides it. Set it there by hand.")
    settings = validate(Settings, values | {"out": "."}, title)
    if any(change.touches(["data", "plant_file"]) for change in changes):
        for file in settings.files:
            if not (workspace / file).is_file():
                raise InputError(
                    f"{file}: {title} read this file, but it is not in {workspace}. Put it there."
                )
    return {
        name: content
        for name, content in edited.items()
        if not (conf / name).exists() or content != (conf / name).read_bytes()
    }


def _composed(conf: Path) -> dict[str, Any]:
    return compose_values(Request(conf, []))
