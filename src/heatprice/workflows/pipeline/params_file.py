"""params.yaml, from which DVC and its stages take the settings."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from heatprice.config.compose import (
    PATH_KEYS,
    Request,
    compose_values,
    parse_request,
    value_at,
    with_paths,
    with_shipped_defaults,
)
from heatprice.config.scalars import reading_as_meant
from heatprice.core.errors import InputError
from heatprice.core.files import write_atomically
from heatprice.workflows.pipeline.copies import link_untracked, original_workspace
from heatprice.workflows.pipeline.generated import conf_sha256, register_resolver

PARAMS = "params.yaml"


def write_params(workspace: Path, words: Sequence[str] = ()) -> None:
    """As `dvc exp run` writes it."""
    require_workspace(workspace)
    register_resolver(workspace.resolve())
    request = replace(parse_request(words, conf=workspace.resolve() / "conf"), name="pipeline")
    values = compose_values(request)
    values["alerts"] = {"urls": []}  # they hold secrets, and no stage uses them
    write_atomically(workspace / PARAMS, OmegaConf.to_yaml({"generated": values.pop("generated"), **values}))


def parse_params(text: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The settings in the text of a params.yaml, and its `generated` part."""
    with reading_as_meant():
        values: Any = OmegaConf.to_container(OmegaConf.create(text))
    generated = values.pop("generated", {})
    return with_shipped_defaults(values), generated


def stage_values() -> dict[str, Any]:
    """The settings for a stage in the current folder, which may be DVC's copy of a workspace."""
    require_workspace(Path(), PARAMS)
    values, generated = parse_params(Path(PARAMS).read_text(encoding="utf-8"))
    if workspace := original_workspace():  # DVC has just composed it, from files that the copy may lack
        link_untracked(generated, workspace)
        _reach_out_of_copy(values, workspace)
    elif generated.get("conf_sha256") != conf_sha256(Path()):
        raise InputError(
            f"{PARAMS}: conf/ has changed since it was generated, and `dvc repro` does not read conf/. "
            "Run `heatprice params` first, or use `dvc exp run`."
        )
    if values["plant_file"] and values["plant"] != compose_values(Request(stage_conf(), []))["plant"]:
        raise InputError(
            f"{PARAMS}: `plant` is changed, but plant_file is used in its place. "
            "Change the file, or set +changes.KEY=VALUE in place of plant.KEY=VALUE."
        )
    return values


def stage_conf() -> Path:
    """The conf/ that params.yaml was composed from. A copy has it as it was then, if git tracks all of it."""
    workspace, conf = original_workspace(), Path.cwd() / "conf"
    if workspace and any(
        not file.relative_to(workspace).exists() for file in workspace.glob("conf/**/*.yaml")
    ):
        return workspace / "conf"
    return conf


def require_workspace(folder: Path, file: str = "conf/pipeline.yaml") -> None:
    if not (folder / file).is_file():
        raise InputError(f"{folder.resolve()}: has no {file}. Go to a folder that `heatprice init DIR` made.")


def _reach_out_of_copy(values: dict[str, Any], workspace: Path) -> None:
    """MLflow, the ledger and the archives are the workspace's, and so is what `..` means."""
    values["workspace"] = str(workspace / Path(values["workspace"]).expanduser())
    for key in PATH_KEYS:
        section, _, name = key.rpartition(".")
        node = value_at(values, section) if section else values
        node[name] = with_paths(node[name], lambda path: workspace / path if ".." in path.parts else path)
