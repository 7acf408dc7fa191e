"""Training: choose and calibrate on validation days, then fit on everything."""

from dataclasses import replace
from datetime import date

import numpy as np

from heatprice.core.clock import local_day
from heatprice.core.errors import InputError
from heatprice.core.progress import Progress, no_progress
from heatprice.forecast.dayahead import issue_windows, make_record
from heatprice.forecast.features.supervectors import Supervectors, find_origins
from heatprice.forecast.features.timeline import Timeline
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History, require_dataset
from heatprice.forecast.later_days import validate_later_days
from heatprice.forecast.models.member import Member, Model, Training, each_available
from heatprice.forecast.spec import DATASETS, ForecastSpec
from heatprice.forecast.weather.coming import known_errors

_RECENT_DAYS = 28
_BLOCK_DAYS, _BLOCK_EVERY = 5, 30  # earlier validation days come in blocks, through one year


def train(
    history: History,
    supervectors: Supervectors,
    model: Model,
    dataset: str,
    seed: int,
    progress: Progress = no_progress,
) -> Forecaster:
    """Fit on all but the validation days and forecast those, then go on from there with everything.

    The same seed and data give the same model.
    """
    require_dataset(history, dataset)
    data, spec = supervectors.in_windows_of(model.supervector_hours), history.spec.for_dataset(dataset)
    _require_training_inputs(data, spec, dataset)
    days = validation_days(data.timeline)
    held_out = data.timeline.midnights(days)[:, None] + np.arange(spec.horizon_hours)
    actual_mw = data.timeline.actual_mw[held_out]
    curves: dict[str, list[float]] = {}

    errors = known_errors(replace(history, spec=spec), data.timeline, local_day(data.until, history.timezone))
    first = Training(_without(data, held_out), spec, seed, lambda done: progress(done / 2), errors)
    fitted, left_out = each_available(model.members, lambda member: _fit(member, first, curves))
    windows, _ = issue_windows(history, days, spec, data.zscore, first.signature)
    forecasts, unloadable = each_available(list(fitted.values()), lambda member: member.predict(windows))
    validated = [fitted[name] for name in forecasts]
    record = make_record(list(forecasts.values()), windows, actual_mw, days)
    later = validate_later_days(validated, record, history, first)
    final = Training(data, spec, seed + 1, lambda done: progress((1 + done) / 2), errors)
    members = [_fit(member, final, curves) for member in validated]
    progress(1)
    return Forecaster(
        model=model,
        spec=spec,
        dataset=dataset,
        trained_until=data.until,
        timezone=history.timezone,
        zscore=data.zscore,
        signature=final.signature,
        record=record,
        members=members,
        curves=curves,
        later_records=later,
        left_out=left_out | unloadable,
    )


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


def _without(data: Supervectors, slots: np.ndarray) -> Supervectors:
    """These slots are still inputs, but no targets."""
    actual_mw = data.timeline.actual_mw.copy()
    actual_mw[slots] = np.nan
    rest = replace(data.timeline, actual_mw=actual_mw)
    if not len(origins := find_origins(rest, data.window_hours)):
        raise InputError(
            "data.demand: the training period has too many gaps to learn from. Look at `heatprice clean`, "
            "and give hourly demand with longer stretches of sound hours."
        )
    return replace(data, timeline=rest, origins=origins)


def _fit(member: Member, training: Training, curves: dict[str, list[float]]) -> Member:
    """Its losses are appended to `curves`."""
    training.curves.clear()
    fitted = member.fit(training)
    for name, curve in training.curves.items():
        curves.setdefault(f"{member.name}_{name}".replace("+", "_"), []).extend(curve)
    return fitted


def _require_training_inputs(data: Supervectors, spec: ForecastSpec, dataset: str) -> None:
    for name in spec.own:
        if name not in data.zscore.mean:
            key = "inputs.future" if name in spec.future else "inputs.past"
            raise InputError(
                f'{key}: "{name}" has no values in the training period, before {data.until:%Y-%m-%d}. '
                "Give a longer data.inputs, or leave it out."
            )
    if missing := [name for name in DATASETS[dataset] if name not in data.zscore.mean]:
        raise InputError(
            f"dataset: {dataset} needs {missing[0]}, and the weather has none in the training period, before "
            f"{data.until:%Y-%m-%d}. Give a longer data.weather, or use dataset=A."
        )
