"""params.yaml, from which DVC and its stages take the settings."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from heatprice.config.compose import compose_values, parse_request, with_shipped_defaults
from heatprice.config.scalars import reading_as_meant
from heatprice.core.errors import InputError
from heatprice.core.files import write_atomically
from heatprice.workflows.pipeline.generated import conf_sha256, register_resolver

PARAMS = "params.yaml"


def write_params(workspace: Path, words: Sequence[str] = ()) -> None:
    """As `dvc exp run` writes it."""
    _require_workspace(workspace, "conf/pipeline.yaml")
    register_resolver(workspace.resolve())
    request = replace(parse_request(words, conf=workspace.resolve() / "conf"), name="pipeline")
    values = compose_values(request) | {"alerts": {"urls": []}}  # they hold secrets, and no stage uses them
    write_atomically(workspace / PARAMS, OmegaConf.to_yaml({"generated": values.pop("generated"), **values}))


def read_params() -> tuple[dict[str, Any], dict[str, Any]]:
    """The settings in the current folder's params.yaml, and its `generated` part."""
    _require_workspace(Path(), PARAMS)
    with reading_as_meant():
        values: Any = OmegaConf.to_container(OmegaConf.load(PARAMS))
    generated = values.pop("generated", {})
    if generated.get("conf_sha256") != conf_sha256(Path()):
        raise InputError(
            f"{PARAMS}: conf/ has changed since it was generated, and `dvc repro` does not read conf/. "
            "Run `heatprice params` first, or use `dvc exp run`."
        )
    if values["plant_file"] and values["plant"] != compose_values(parse_request([]))["plant"]:
        raise InputError(
            f"{PARAMS}: `plant` is changed, but plant_file is used in its place. "
            "Change the file, or set +changes.KEY=VALUE in place of plant.KEY=VALUE."
        )
    return with_shipped_defaults(values), generated


def _require_workspace(folder: Path, file: str) -> None:
    if not (folder / file).is_file():
        raise InputError(f"{folder.resolve()}: has no {file}. Go to a folder that `heatprice init DIR` made.")
