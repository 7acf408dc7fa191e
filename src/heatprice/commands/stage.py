"""Run one stage of dvc.yaml, with the settings in params.yaml.

  dvc repro
  heatprice stage show

DVC runs the stages: watch, clean, zscore, supervectors, train, evaluate, forecast, price and report.
They leave their work in stages/, and results in reports/. `show` prints the latest results.
"""

import hashlib
import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from heatprice.core.errors import InputError, suggest
from heatprice.workspace.mlflow.background import Logger, background_logger

if TYPE_CHECKING:
    from heatprice.config.settings import Settings

_STEPS = ("clean", "zscore", "supervectors", "train", "evaluate", "forecast", "price")
_ARGUMENTS = dict.fromkeys([*_STEPS, "report", "show"], 0) | {"train": 1, "watch": 2}
# Earlier stages write the other results.
_FROM_REPORT = ("report.html", "clean.csv", "config.yaml", "horizons.csv", "explanation.csv")


def main(words: list[str]) -> None:
    name, *arguments = words or [""]
    if name not in _ARGUMENTS:
        raise InputError(f'"{name}" is not a stage. {suggest(name, _ARGUMENTS)}')
    if len(arguments) != _ARGUMENTS[name]:
        raise InputError(f"{name}: takes {_ARGUMENTS[name]} more words. Run it with `dvc repro {name}`.")
    if name == "watch":
        _watch(*arguments)
    elif name == "report":
        with background_logger() as logger:
            _report(logger)
    else:
        _run(name, arguments)


def _watch(group: str, key: str) -> None:
    """A stage's deps cannot be a list from params.yaml, but they can be a folder of the files' hashes.

    There is one such stage for each file, so it loads neither pandas nor Hydra.
    """
    watched = yaml.safe_load(Path("params.yaml").read_bytes())["generated"][group][key]
    if group == "records":
        _watch_records(Path(watched).expanduser())
        return
    Path("stages", group).mkdir(parents=True, exist_ok=True)
    with Path(watched).open("rb") as file:
        Path("stages", group, key).write_text(hashlib.file_digest(file, "sha256").hexdigest())


def _watch_records(workspace: Path) -> None:
    from heatprice.core.files import write_atomically
    from heatprice.workflows.pipeline.copies import original_workspace
    from heatprice.workflows.pipeline.records import records_sha256

    digest = records_sha256((original_workspace() or Path()) / workspace)
    write_atomically(Path("stages", "price_files", "records"), digest)


def _run(name: str, arguments: list[str]) -> None:
    from heatprice.core.notices import Notices
    from heatprice.workflows import results
    from heatprice.workflows.pipeline import stages

    _, settings = _settings()
    if name == "show" and not (settings.out / "report.html").exists():
        raise InputError(f"{settings.out}: has no results yet. Run `dvc repro`.")
    stages.renew_before(name, settings)
    if name == "show":
        results.show(stages.report(settings, Notices()), settings.out)
    else:
        stages.run_stage(name, settings, Notices(), *arguments)


def _report(logger: Logger) -> None:
    from heatprice.core.notices import Notices
    from heatprice.workflows import results
    from heatprice.workflows.adopt.sources import overridden
    from heatprice.workflows.pipeline import stages
    from heatprice.workflows.pipeline.params_file import stage_conf

    values, settings = _settings()
    stages.renew_before("report", settings)
    tracker = results.Tracker(logger, name=os.environ.get("DVC_EXP_NAME", "dvc repro"))
    with tracker.run("pipeline", values, settings, Notices()) as log:
        overrides = overridden(values, stage_conf(), settings.workspace)
        outcome = results.with_config(stages.report(settings, Notices(quiet=True)), values, overrides)
        results.write(
            replace(outcome, files={file: outcome.files[file] for file in _FROM_REPORT}), settings.out
        )
        log(outcome)


def _settings() -> tuple[dict[str, Any], "Settings"]:
    from heatprice.config.settings import Settings
    from heatprice.core.schema import validate
    from heatprice.workflows.pipeline.params_file import stage_values
    from heatprice.workflows.pipeline.stages import REPORTS

    values = stage_values() | {"out": str(REPORTS)}
    return values, validate(Settings, values, "params.yaml")
