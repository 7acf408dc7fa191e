"""One run of one command: check the settings, do the work, then write, show and log the results."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path
from typing import Any

from heatprice.cli.usage import OPERATIONS
from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.workflows import results
from heatprice.workflows.outcome import Outcome


def out_folder(command: str, values: Mapping[str, Any]) -> str:
    return str(values["out"] or Path(str(values["workspace"]), "results", command))


def run_job(
    command: str,
    values: Mapping[str, Any],
    notices: Notices | None = None,
    tracker: results.Tracker | None = None,
    overrides: Sequence[str] = (),
) -> Outcome:
    values = {**values, "out": out_folder(command, values)}
    settings, notices = validate(Settings, values, ""), notices or Notices()
    tracking = (tracker or results.Tracker()).run(command, values, settings, notices)
    with (
        nullcontext(lambda _: None) if command in OPERATIONS else tracking as log
    ):  # those keep their own records
        outcome = import_module(f"heatprice.commands.{command}").run(settings, notices)
        outcome = results.with_config(outcome, values, overrides)
        results.write(outcome, settings.out)
        results.show(outcome, settings.out)
        log(outcome)
    return outcome
