"""`-m`: many jobs of one command, on any of Hydra's launchers, under one MLflow run."""

import sys
import time
from dataclasses import replace

import pandas as pd
from pydantic import Field

from heatprice.cli.job import out_folder
from heatprice.cli.sweep.launcher import launcher_for
from heatprice.cli.sweep.search import Space, grid, optuna_search
from heatprice.cli.sweep.worker import Finished, Worker
from heatprice.config.compose import Request, compose_values
from heatprice.config.settings import Location, WorkspaceSettings
from heatprice.core.errors import InputError
from heatprice.core.files import csv_text
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.workflows import results
from heatprice.workflows.outcome import Outcome
from heatprice.workspace.mlflow.tracking import RunRecord, begin_run, log_run

_TERMINAL_METRICS = 4
_NOT_SWEPT = ("out", "workspace", "tracking", "hydra")


class _Shared(WorkspaceSettings):
    """The settings that the sweep itself needs."""

    out: Location
    seed: int = Field(ge=0)


def run_sweep(command: str, request: Request) -> int:
    space, notices = Space.of(request.overrides), Notices()
    if fixed := [key for key in space.swept if key.split(".")[0] in _NOT_SWEPT]:
        raise InputError(f"{fixed[0]}: is shared by all jobs of a sweep. Give it one value.")
    values = compose_values(replace(request, overrides=space.job({})))
    values["out"] = out_folder(command, values)
    shared = validate(_Shared, {key: values[key] for key in _Shared.model_fields}, "")
    logged = results.without_secrets(values) | {"swept": space.describe()}
    parent = RunRecord(f"{command} sweep", time.time(), logged)

    worker = Worker(command, request, shared.out, list(space.swept))
    with launcher_for(replace(request, overrides=space.fixed), worker) as (launch, search):
        plan = optuna_search(space, search, shared.seed) if search else grid(space)
        if shared.tracking.enabled:
            with results.only_warning(notices):
                worker.parent_id = begin_run(parent, shared.workspace, shared.tracking.experiment)
        jobs = plan(launch)

    outcome = results.with_config(_leaderboard(jobs), dict(parent.settings))
    results.write(outcome, shared.out)
    _tell(jobs, notices)
    results.show(outcome, shared.out)
    if worker.parent_id:
        with results.only_warning(notices):
            ended = replace(parent, metrics=outcome.metrics, files=outcome.files, failed=not outcome.metrics)
            log_run(ended, shared.workspace, shared.tracking.experiment, worker.parent_id)
    return min((job.exit_code for job in jobs if job.exit_code), default=0)


def _leaderboard(jobs: list[Finished]) -> Outcome:
    """The jobs, the best first. A job's number is the name of its folder."""
    ranked = sorted(jobs, key=lambda job: (bool(job.exit_code), job.loss, job.number))
    names = list(dict.fromkeys(name for job in ranked for name in job.metrics))
    board = pd.DataFrame(
        {"job": job.number, **job.swept}
        | {name: job.metrics.get(name) for name in names}
        | {"status": "failed" if job.exit_code else "done", "error": job.error}
        for job in ranked
    )
    title = f"Leaderboard, by {names[0]}" if names else "Leaderboard"
    return Outcome(
        files={"leaderboard.csv": csv_text(board)},
        tables={title: board.drop(columns=[*names[_TERMINAL_METRICS:], "error"])},
        metrics={name: board.iloc[0][name] for name in names},
    )


def _tell(jobs: list[Finished], notices: Notices) -> None:
    """What holds for every job, then each job's warnings and errors."""
    done = [job for job in jobs if not job.exit_code]
    notices.note(
        *(note for job in done[:1] for note in job.notes if all(note in other.notes for other in done))
    )
    for job in jobs:
        notices.warn(*job.warnings)
        if job.exit_code:
            print(f"Job {job.number} failed: {job.error}", file=sys.stderr)
