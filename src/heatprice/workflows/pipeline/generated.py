"""The part of params.yaml that no one writes: the files to watch, and which conf/ it was made from."""

import hashlib
import re
from importlib.metadata import version
from pathlib import Path
from typing import Any

from omegaconf import DictConfig, ListConfig, OmegaConf

from heatprice.config.issue import is_day
from heatprice.workflows.pipeline.copies import as_a_copy_finds, is_for_a_copy
from heatprice.workflows.pipeline.records import may_use_records

_NOTHING = "conf/pipeline.yaml"  # DVC needs a path that exists, even where there is no file to watch


def register_resolver(workspace: Path) -> None:
    """Make `${heatprice.generated:}` known to Hydra."""
    OmegaConf.register_new_resolver(
        "heatprice.generated", lambda _root_: OmegaConf.create(_generated(_root_, workspace)), replace=True
    )


def conf_sha256(workspace: Path) -> str:
    texts = [file.read_text(encoding="utf-8") for file in sorted(workspace.glob("conf/**/*.yaml"))]
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()


def _generated(config: DictConfig, workspace: Path) -> dict[str, Any]:
    data, plant_file = config.data, config.plant_file
    history = [*_paths(data.demand), *_paths(data.weather), *_paths(data.weather_forecast)]
    history += [
        *_paths(data.get("inputs")),
        *(path for path in _paths(data.get("holidays")) if not is_day(path)),
    ]
    prices = [*_paths(data.electricity), *_paths(data.get("costs")), *_paths(data.get("state"))]
    plant_text = ""
    if plant_file is not None and (workspace / str(plant_file)).is_file():
        from heatprice.inputs.cases import read_document, series_paths

        plant_text = str(read_document(workspace / str(plant_file)))
        series = series_paths(workspace / str(plant_file))
        prices += [file.relative_to(workspace) if file.is_relative_to(workspace) else file for file in series]
    plant = _paths(plant_file)
    if is_for_a_copy():
        history, prices, plant = (
            [as_a_copy_finds(file, workspace) for file in files] for files in (history, prices, plant)
        )
    return {
        "note": "This file is generated from conf/. Edit that, then run `heatprice params` or `dvc exp run`.",
        "version": version("heatprice") + _unwatched(config, workspace),
        "conf_sha256": conf_sha256(workspace),
        "plant_file": plant[0].as_posix() if plant else _NOTHING,
        "history_files": _by_stage_name(history),
        "price_files": _by_stage_name(prices),
        "records": {"workspace": str(config.workspace)} if may_use_records(config, plant_text) else {},
    }


def _unwatched(config: DictConfig, workspace: Path) -> str:
    """An earlier release's dvc.yaml does not know these keys. Its stages all watch the version."""
    pipeline = workspace / "dvc.yaml"
    if pipeline.is_file() and re.search(r"\bissue\b", pipeline.read_text(encoding="utf-8")):
        return ""
    return "".join(f" {key}: {config[key]}" for key in ("issue", "inputs", "plan") if key in config)


def _paths(value: Any) -> list[Path]:
    names = [] if value is None else list(value) if isinstance(value, ListConfig) else [value]
    return [Path(str(name)).expanduser() for name in names]


def _by_stage_name(paths: list[Path]) -> dict[str, str]:
    named = {
        f"{place}_{re.sub('[^A-Za-z0-9]', '_', path.stem)}": path.as_posix()
        for place, path in enumerate(paths)
    }
    return named or {"none": _NOTHING}
