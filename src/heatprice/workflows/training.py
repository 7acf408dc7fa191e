"""Train a model on one dataset, or on each, and choose among them."""

from collections.abc import Iterable

import numpy as np

from heatprice.config.settings import TrainingSettings
from heatprice.core.console import progress_bar
from heatprice.core.notices import Notices
from heatprice.forecast.features.supervectors import Supervectors, build_supervectors
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History, datasets
from heatprice.forecast.metrics import errors
from heatprice.forecast.models.member import Model
from heatprice.forecast.spec import DATASETS, WEATHER
from heatprice.forecast.training import train
from heatprice.workflows.issue import Issue


def supervectors_for(issue: Issue, model: Model) -> Supervectors:
    """Of all that is known at the first issue time."""
    history, until = issue.history, issue.first_issued
    return build_supervectors(history, ZScore.fit(history, until), model.supervector_hours, until)


def trainable(history: History, supervectors: Supervectors, asked: str, notices: Notices) -> list[str]:
    """The datasets to train. One that the training period has no weather for is skipped, unless asked for."""
    names = datasets(history, asked)
    if asked == "best":
        names = [name for name in names if set(DATASETS[name]) <= set(supervectors.zscore.mean)]
        if skipped := [name for name in DATASETS if name not in names]:
            lacking = [series for series in WEATHER if series not in supervectors.zscore.mean]
            notices.note(
                f"Datasets {', '.join(skipped)} are skipped: the weather has no {' or '.join(lacking)}."
            )
    return names


def train_for(
    issue: Issue, model: Model, dataset: str, seed: int, supervectors: Supervectors | None = None
) -> Forecaster:
    with progress_bar(f"Training {model.name} on {dataset}") as progress:
        return train(
            issue.history, supervectors or supervectors_for(issue, model), model, dataset, seed, progress
        )


def train_each(issue: Issue, settings: TrainingSettings, notices: Notices) -> list[Forecaster]:
    """One model for each dataset that the settings and the weather allow."""
    supervectors = supervectors_for(issue, settings.model)
    names = trainable(issue.history, supervectors, settings.dataset, notices)
    return [train_for(issue, settings.model, name, settings.seed, supervectors) for name in names]


def validation_nmae_pct(forecaster: Forecaster) -> float:
    return errors(forecaster.validation)["nmae_pct"]


def best_on_validation(forecasters: Iterable[Forecaster]) -> Forecaster:
    """A tie goes to the first, which needs the least weather."""
    return min(forecasters, key=lambda forecaster: np.nan_to_num(validation_nmae_pct(forecaster), nan=np.inf))
