"""Training: choose and calibrate on validation days, then fit on everything."""

from dataclasses import replace
from datetime import date

import numpy as np

from heatprice.core.errors import InputError
from heatprice.core.progress import Progress, no_progress
from heatprice.forecast.features.supervectors import Supervectors, find_origins
from heatprice.forecast.features.timeline import Timeline
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import DATASETS, History, require_dataset
from heatprice.forecast.issuing import issue_windows, make_record
from heatprice.forecast.models.interface import Training, model_named
from heatprice.forecast.settings import ModelSettings, members_of
from heatprice.forecast.storage import Arrays

_RECENT_DAYS = 28
_BLOCK_DAYS, _BLOCK_EVERY = 5, 30  # earlier validation days come in blocks, through one year


def train(
    history: History,
    supervectors: Supervectors,
    model_settings: ModelSettings,
    dataset: str,
    seed: int,
    progress: Progress = no_progress,
) -> Forecaster:
    """`validate`, then `refit`. The same seed and data give the same model."""
    validated = validate(
        history, supervectors, model_settings, dataset, seed, lambda done: progress(done / 2)
    )
    return refit(validated, supervectors, seed, lambda done: progress((1 + done) / 2))


def validate(
    history: History,
    supervectors: Supervectors,
    model_settings: ModelSettings,
    dataset: str,
    seed: int,
    progress: Progress = no_progress,
) -> Forecaster:
    """Fit on all but the validation days, and forecast those. This is enough to choose among datasets."""
    require_dataset(history, dataset)
    data = supervectors.for_model(model_settings)
    _require_training_weather(data, dataset)
    days = validation_days(data.timeline)
    held_out = data.timeline.midnights(days)[:, None] + np.arange(24)
    actual_mw = data.timeline.actual_mw.copy()
    actual_mw[held_out] = np.nan
    rest = replace(data.timeline, actual_mw=actual_mw)
    fewer = replace(data, timeline=rest, origins=find_origins(rest, data.window_hours))
    if not len(fewer.origins):
        raise InputError(
            "data.demand: the training period has too many gaps to learn from. Look at `heatprice clean`, "
            "and give hourly demand with longer stretches of sound hours."
        )
    training = Training(fewer, dataset, seed, progress=progress)
    weights, curves = _fit(training, model_settings, {})
    windows, _ = issue_windows(history, days, dataset, data.zscore, training.signature)
    return Forecaster(
        settings=model_settings,
        dataset=dataset,
        trained_until=data.until,
        timezone=history.timezone,
        zscore=data.zscore,
        signature=training.signature,
        weights=weights,
        record=make_record(weights, windows, data.timeline.actual_mw[held_out], days),
        curves=curves,
    )


def refit(
    validated: Forecaster, supervectors: Supervectors, seed: int, progress: Progress = no_progress
) -> Forecaster:
    """Fit on everything. The networks go on from their validated weights."""
    data = supervectors.for_model(validated.settings)
    training = Training(data, validated.dataset, seed + 1, progress=progress)
    weights, curves = _fit(training, validated.settings, validated.weights)
    curves = {name: validated.curves[name] + curve for name, curve in curves.items()}
    return replace(validated, signature=training.signature, weights=weights, curves=curves)


def validation_days(timeline: Timeline) -> list[date]:
    """The last four weeks, or a quarter of a short history, and blocks of days through the year before.

    The recent days start the blend's weights and the bands. The blocks let every season have a say in the
    choice of dataset: the sun hardly matters in December.
    """
    usable = np.isfinite(timeline.actual_mw) & np.isfinite(timeline.weather["temperature"])
    days = np.flatnonzero(usable.reshape(-1, 24).any(axis=1))
    age, recent = np.arange(len(days))[::-1], min(_RECENT_DAYS, len(days) // 4)
    in_block = ((age - recent) % _BLOCK_EVERY >= _BLOCK_EVERY - _BLOCK_DAYS) & (age < min(365, len(days) - 7))
    return [timeline.day_of(24 * day) for day in days[(age < recent) | in_block]]


def _fit(
    training: Training, settings: ModelSettings, earlier: dict[str, Arrays]
) -> tuple[dict[str, Arrays], dict[str, list[float]]]:
    weights: dict[str, Arrays] = {}
    curves: dict[str, list[float]] = {}
    for member in members_of(settings):
        fitted = model_named(member.name).fit(replace(training, earlier=earlier.get(member.name)), member)
        weights[member.name] = fitted.weights
        curves |= {f"{member.name}_{name}".replace("+", "_"): curve for name, curve in fitted.curves.items()}
    training.progress(1)
    return weights, curves


def _require_training_weather(data: Supervectors, dataset: str) -> None:
    if missing := [name for name in DATASETS[dataset] if name not in data.zscore.mean]:
        raise InputError(
            f"dataset: {dataset} needs {missing[0]}, and the weather has none in the training period, before "
            f"{data.until:%Y-%m-%d}. Give a longer data.weather, or use dataset=A."
        )
