"""What becomes of a command's outcome: it is shown, written and logged."""

import json
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import yaml

from heatprice import synthetic
from heatprice.config.settings import Settings
from heatprice.core.console import print_table
from heatprice.core.errors import InputError
from heatprice.core.files import staged_folder, write_atomically
from heatprice.core.hashing import files_sha256
from heatprice.core.notices import Notices
from heatprice.workflows.outcome import Outcome
from heatprice.workspace.mlflow.background import Logger
from heatprice.workspace.mlflow.tracking import RunRecord, log_run

_MANY_FILES = 200


def without_secrets(values: Mapping[str, Any]) -> dict[str, Any]:
    """The settings as they may be written and logged."""
    return {**values, "open_meteo": {**values["open_meteo"], "api_key": None}, "alerts": {"urls": []}}


def with_config(outcome: Outcome, values: Mapping[str, Any], overrides: Sequence[str] = ()) -> Outcome:
    """Every result folder holds the settings that made it, and the keys that did not come from conf/."""
    keys = [key for key in overrides if not key.startswith("hydra")]
    config = yaml.safe_dump(
        without_secrets(values) | {"overrides": keys}, sort_keys=False, allow_unicode=True
    )
    inner = [name.removesuffix("summary.json") for name in outcome.files if name.endswith("/summary.json")]
    configs = {f"{folder}config.yaml": config for folder in ["", *inner]}
    return replace(outcome, files={**outcome.files, **configs}) if outcome.files else outcome


def write(outcome: Outcome, folder: Path) -> None:
    if outcome.files:
        with staged_folder(folder, outcome.replaces) as scratch:
            for name, content in outcome.files.items():
                if len(outcome.files) <= _MANY_FILES:
                    write_atomically(scratch / name, content)
                else:  # waiting for the disk after each of 10,000 pages takes a minute
                    (scratch / name).parent.mkdir(parents=True, exist_ok=True)
                    (scratch / name).write_bytes(content.encode() if isinstance(content, str) else content)


def show(outcome: Outcome, folder: Path) -> None:
    for title, rows in outcome.tables.items():
        print_table(title, rows)
    if outcome.files:
        print(f"\nResults: {folder}")
    if "report.html" in outcome.files:
        print(f"Report:  {(folder / 'report.html').resolve()}", flush=True)


@dataclass(frozen=True)
class Tracker:
    """How a run gets to MLflow."""

    logger: Logger = log_run
    child_tags: Mapping[str, str] = field(default_factory=dict)  # nest the job of a sweep under its parent
    name: str = ""  # of the run; by default the command's

    @contextmanager
    def run(
        self, command: str, values: Mapping[str, Any], settings: Settings, notices: Notices
    ) -> Iterator[Callable[[Outcome], None]]:
        """Yields the function that logs an outcome. A crash in the block is logged as a failed run."""
        named = {"mlflow.runName": self.name} if self.name else {}
        begun = RunRecord(command, time.time(), without_secrets(values), {**named, **self.child_tags})

        def log(record: RunRecord) -> None:
            with only_warning(notices):
                self.logger(record, settings.workspace, settings.tracking.experiment)

        if not settings.tracking.enabled:
            yield lambda _: None
            return
        try:
            yield lambda outcome: log(_ended(begun, outcome))
        except Exception as error:
            # Outside a sweep, bad input is told at once and leaves nothing behind.
            if self.child_tags or not isinstance(error, InputError):
                log(replace(begun, failed=True, tags={**begun.tags, "error": f"{error!r:.500}"}))
            raise


@contextmanager
def only_warning(notices: Notices) -> Iterator[None]:
    """Results are written whether or not MLflow can be reached."""
    try:
        yield
    except Exception as error:  # MLflow passes on those of its database and HTTP libraries
        cure = "Check MLFLOW_TRACKING_URI, or set tracking.enabled=false."
        notices.warn(f"This run is not logged to MLflow: {' '.join(str(error).split()):.200}. {cure}")


def _ended(begun: RunRecord, outcome: Outcome) -> RunRecord:
    # Without a user's files, the data is what the generators of the synthetic examples make.
    data = outcome.inputs or sorted(Path(synthetic.__file__).parent.glob("*.py"))
    tags = {**begun.tags, "data_sha256": files_sha256(data)}
    if "backtest.csv" in outcome.files:
        tags["dataset"] = json.loads(outcome.files["metrics.json"])["dataset"]  # the one that `best` chose
    return replace(
        begun,
        tags=tags,
        metrics=outcome.metrics,
        curves=outcome.curves,
        files=outcome.files,
        inputs=outcome.inputs,
    )
