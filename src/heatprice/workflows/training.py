"""Train a model on one dataset, or on each, and choose among them."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.console import progress_bar
from heatprice.core.notices import Notices
from heatprice.forecast.features.supervectors import Supervectors, build_supervectors
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import DATASETS, History, datasets
from heatprice.forecast.metrics import errors
from heatprice.forecast.training import train


def supervectors_until(history: History, settings: Settings, until: pd.Timestamp) -> Supervectors:
    return build_supervectors(history, ZScore.fit(history, until), settings.model, until)


def trainable(
    history: History, supervectors: Supervectors, settings: Settings, notices: Notices
) -> list[str]:
    """The datasets to train. One that the training period has no weather for is skipped, unless asked for."""
    names = datasets(history, settings.dataset)
    if settings.dataset == "best":
        names = [name for name in names if set(DATASETS[name]) <= set(supervectors.zscore.mean)]
        if skipped := [name for name in DATASETS if name not in names]:
            lacking = [series for series in DATASETS["D"] if series not in supervectors.zscore.mean]
            notices.note(
                f"Datasets {', '.join(skipped)} are skipped: the weather has no {' or '.join(lacking)}."
            )
    return names


def train_dataset(
    history: History, supervectors: Supervectors, settings: Settings, dataset: str
) -> Forecaster:
    with progress_bar(f"Training {settings.model.name} on {dataset}") as progress:
        return train(history, supervectors, settings.model, dataset, settings.seed, progress)


def train_each(
    history: History, settings: Settings, until: pd.Timestamp, notices: Notices
) -> list[Forecaster]:
    """One model for each dataset that the settings and the weather allow."""
    supervectors = supervectors_until(history, settings, until)
    names = trainable(history, supervectors, settings, notices)
    return [train_dataset(history, supervectors, settings, name) for name in names]


def validation_nmae_pct(forecaster: Forecaster) -> float:
    return errors(forecaster.validation)["nmae_pct"]


def best_on_validation(forecasters: Iterable[Forecaster]) -> Forecaster:
    """A tie goes to the first, which needs the least weather."""
    return min(forecasters, key=lambda forecaster: np.nan_to_num(validation_nmae_pct(forecaster), nan=np.inf))
