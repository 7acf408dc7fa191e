"""One job of a sweep, wherever the launcher runs it."""

import io
import math
import os
import traceback
from contextlib import chdir, redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from pathlib import Path

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from heatprice.cli.job import run_job
from heatprice.config.compose import Request, completed
from heatprice.config.words import Word
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.files import write_atomically
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.quiet import silence_libraries
from heatprice.workflows.results import Tracker


@dataclass
class Finished:
    number: int
    swept: dict[str, str]
    metrics: dict[str, float | None] = field(default_factory=dict)
    higher_is_better: bool = False
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    exit_code: int = 0
    error: str = ""

    @property
    def loss(self) -> float:
        """The first metric, turned so that less is better. Infinite if there is none."""
        first = next(iter(self.metrics.values()), None)
        if first is None or not math.isfinite(first):
            return math.inf
        return -first if self.higher_is_better else first


@dataclass
class Worker:
    """Hydra's task function. It carries what another machine does not know of the one that sweeps."""

    command: str
    request: Request
    out: Path
    swept_keys: list[str]
    parent_id: str | None = None
    folder: Path = field(default_factory=Path.cwd)
    tracking_uri: str = field(default_factory=lambda: os.environ.get("MLFLOW_TRACKING_URI", ""))

    def __call__(self, config: DictConfig) -> Finished:
        silence_libraries()
        if self.tracking_uri:
            os.environ["MLFLOW_TRACKING_URI"] = self.tracking_uri
        hydra, notices, log = HydraConfig.get(), Notices(), io.StringIO()
        given = {word.key: word.value.strip("'") for word in map(Word.parse, hydra.overrides.task)}
        swept = {key: given[key] for key in self.swept_keys}
        job = Finished(hydra.job.num, swept, notes=notices.notes, warnings=notices.warnings)
        name = " ".join(f"{key}={value}" for key, value in swept.items())
        with chdir(self.folder):
            with redirect_stdout(log), redirect_stderr(log):
                self._run(job, name, config, notices)
            write_atomically(self.out / str(job.number) / "log.txt", log.getvalue())
        print(f"Job {job.number} {'failed' if job.exit_code else 'is done'}: {name}", flush=True)
        return job

    def _run(self, job: Finished, name: str, config: DictConfig, notices: Notices) -> None:
        tags = {"mlflow.parentRunId": self.parent_id or "", "mlflow.runName": name or self.command}
        own = {"out": str(self.out / str(job.number)), "tracking": {"enabled": bool(self.parent_id)}}
        try:
            values = merged(completed(config, self.request), own)
            outcome = run_job(self.command, values, notices, Tracker(child_tags=tags), self.request.keys)
        except HeatpriceError as error:
            job.exit_code, job.error = 2 if isinstance(error, InputError) else 1, str(error)
            print(error)
        except Exception as error:  # not even a bug in one job may stop the others
            job.exit_code, job.error = 1, repr(error)
            traceback.print_exc()
        else:
            job.metrics, job.higher_is_better = dict(outcome.metrics), outcome.higher_is_better
