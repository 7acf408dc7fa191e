"""Which jobs a sweep runs: every combination, or those that Optuna proposes.

Hydra's Optuna plugin is not used, because its release for Hydra 1.3 is tied to Optuna 2.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any, Self

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException

from heatprice.cli.sweep.launcher import Launch, Search
from heatprice.cli.sweep.worker import Finished
from heatprice.core.errors import InputError

Plan = Callable[[Launch], list[Finished]]


@dataclass(frozen=True)
class Space:
    fixed: list[str]
    swept: dict[str, Override]

    @classmethod
    def of(cls, overrides: list[str]) -> Self:
        parsed = OverridesParser.create().parse_overrides(overrides)
        fixed = [text for text, each in zip(overrides, parsed, strict=True) if not each.is_sweep_override()]
        return cls(fixed, {each.key_or_group: each for each in parsed if each.is_sweep_override()})

    def describe(self) -> dict[str, str]:
        return {key: str(each.input_line).partition("=")[2] for key, each in self.swept.items()}

    def choices(self, key: str) -> list[str]:
        try:
            return list(self.swept[key].sweep_string_iterator())
        except (HydraException, AssertionError):
            raise InputError(
                f"{key}: has no list of values. Give one, or search an interval with hydra/sweeper=optuna."
            ) from None

    def job(self, values: dict[str, Any]) -> list[str]:
        """The overrides of one job. Those of Hydra itself are the sweep's."""
        shared = [text for text in self.fixed if not text.lstrip("+").startswith("hydra")]
        return [*shared, *(f"{self.swept[key].get_key_element()}={value}" for key, value in values.items())]


def grid(space: Space) -> Plan:
    combinations = product(*map(space.choices, space.swept))
    jobs = [space.job(dict(zip(space.swept, values, strict=True))) for values in combinations]
    return lambda launch: launch(jobs, 0)


def optuna_search(space: Space, search: Search, seed: int) -> Plan:
    """The objective is a command's first metric, which for a backtest is its error on the validation days."""
    import optuna

    if not space.swept:
        raise InputError(
            'hydra/sweeper=optuna: has nothing to search. Add a key, as in "model.penalty=interval(0.1,10)".'
        )
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    distributions = {key: _distribution(space, key) for key in space.swept}
    sampler = optuna.samplers.TPESampler(seed=seed, n_startup_trials=min(10, math.ceil(search.n_trials / 3)))
    study = optuna.create_study(sampler=sampler)

    def plan(launch: Launch) -> list[Finished]:
        jobs: list[Finished] = []
        while left := search.n_trials - len(jobs):
            trials = [study.ask(distributions) for _ in range(min(left, search.n_jobs))]
            batch = launch([space.job(trial.params) for trial in trials], len(jobs))
            for trial, job in zip(trials, batch, strict=True):
                if math.isfinite(job.loss):
                    study.tell(trial, job.loss)
                else:
                    study.tell(trial, state=optuna.trial.TrialState.FAIL)
            jobs += batch
        return jobs

    return plan


def _distribution(space: Space, key: str) -> Any:
    from optuna.distributions import CategoricalDistribution, FloatDistribution, IntDistribution

    if not space.swept[key].is_interval_sweep():
        return CategoricalDistribution(space.choices(key))
    interval: Any = space.swept[key].value()
    kind = IntDistribution if isinstance(interval.start, int) else FloatDistribution
    try:
        return kind(interval.start, interval.end, log="log" in interval.tags)
    except ValueError as error:
        raise InputError(f"{key}: {error} Correct the interval.") from None
