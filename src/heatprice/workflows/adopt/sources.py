"""The settings of an earlier run: a DVC experiment, a result folder, a sweep's winner or an MLflow run."""

import csv
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from heatprice.config.compose import Request, compose_values, with_shipped_defaults
from heatprice.core.errors import InputError, suggest
from heatprice.core.files import write_atomically
from heatprice.workflows.adopt.differences import comparable, differences
from heatprice.workflows.pipeline.generated import conf_sha256
from heatprice.workflows.pipeline.git import dvc_experiments, git_output
from heatprice.workflows.pipeline.params_file import PARAMS, parse_params
from heatprice.workspace.mlflow.runs import find_run, run_artifact

Reader = Callable[[str], str | None]  # the text of a result file, if there is one


@dataclass(frozen=True)
class EarlierRun:
    title: str
    values: Mapping[str, Any]
    overrides: list[str]  # the keys that were set for it, and did not come from conf/
    trained: bool = True


def earlier_run(name: str, workspace: Path) -> EarlierRun:
    experiments = dvc_experiments(workspace)
    if name == PARAMS and (workspace / PARAMS).is_file():
        return _workspace_params(workspace)
    if name in experiments:
        return _dvc_experiment(name, experiments[name], workspace)
    for folder in (Path(name).expanduser(), workspace / name):
        if (folder / "leaderboard.csv").is_file():
            return _winner(folder)
        if folder.is_dir() and any(folder.glob("*.csv")) and (folder / "config.yaml").is_file():
            return _results(f"the run in {folder}", _folder_reader(folder))
    if run_id := find_run(name, workspace):
        return _results(f"MLflow run {run_id}", lambda file: run_artifact(run_id, file, workspace))
    raise InputError(
        f'"{name}": no DVC experiment, result folder or MLflow run is called so. '
        + (suggest(name, experiments) if experiments else "Name one, or a sweep's folder.")
    )


def overridden(values: Mapping[str, Any], conf: Path, workspace: Path) -> list[str]:
    """The keys in which `values` differ from the conf/ that they were composed from."""
    composed = compose_values(Request(conf.resolve(), []))
    return [each.key for each in differences(comparable(composed, workspace), comparable(values, workspace))]


def committed_json(commit: str, file: str, workspace: Path) -> dict[str, Any]:
    return json.loads(git_output(workspace, "show", f"{commit}:./{file}") or "{}")


def committed_params(commit: str, workspace: Path) -> dict[str, Any] | None:
    text = git_output(workspace, "show", f"{commit}:./{PARAMS}")
    return parse_params(text)[0] if text else None


def _workspace_params(workspace: Path) -> EarlierRun:
    values, generated = parse_params((workspace / PARAMS).read_text(encoding="utf-8"))
    is_current = generated.get("conf_sha256") == conf_sha256(workspace)
    return EarlierRun(PARAMS, values, overridden(values, workspace / "conf", workspace) if is_current else [])


def _dvc_experiment(name: str, commit: str, workspace: Path) -> EarlierRun:
    if (values := committed_params(commit, workspace)) is None:
        raise InputError(
            f"{name}: has no {PARAMS}. It is an experiment of another project in this repository."
        )
    with TemporaryDirectory() as then:
        for file in git_output(workspace, "ls-tree", "-r", "-z", "--name-only", commit, "conf").split("\0"):
            if file.endswith(".yaml"):
                write_atomically(Path(then, file), git_output(workspace, "show", f"{commit}:./{file}"))
        try:
            keys = overridden(values, Path(then, "conf"), workspace)
        except InputError:  # git did not track all of conf/
            keys = []
    return EarlierRun(f"DVC experiment {name}", values, keys)


def _winner(folder: Path) -> EarlierRun:
    with (folder / "leaderboard.csv").open(encoding="utf-8-sig", newline="") as file:
        best = next(csv.DictReader(file), {})
    if best.get("status") != "done":
        raise InputError(f"{folder}: no job of this sweep succeeded. Their log.txt files say why.")
    job = _results(f"job {best['job']}, the best in {folder}", _folder_reader(folder / best["job"]))
    return replace(job, overrides=[*job.overrides, *best])  # an earlier release names them only as columns


def _folder_reader(folder: Path) -> Reader:
    return lambda name: (folder / name).read_text(encoding="utf-8") if (folder / name).is_file() else None


def _results(title: str, read: Reader) -> EarlierRun:
    try:
        values = yaml.safe_load(read("config.yaml") or "")
    except yaml.YAMLError:
        values = None
    if not (isinstance(values, dict) and "model" in values):
        raise InputError(
            f"{title}: has no config.yaml with its settings. Choose a backtest or a run that ended."
        )
    keys = values.pop("overrides", [])
    return EarlierRun(title, with_shipped_defaults(values), keys, trained=read("metrics.json") is not None)
