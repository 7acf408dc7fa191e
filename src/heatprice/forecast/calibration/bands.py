"""Quantiles by adaptive conformal prediction (Gibbs and Candès, 2021) on the track record."""

import numpy as np

from heatprice.core.forecast import BAND, MEDIAN, quantile_column
from heatprice.forecast.calibration.record import Record

_CALIBRATION_HOURS = 24 * 90
_ADAPTATION = 0.05  # how far a day's surplus of misses moves a tail's level
_TAIL_LIMITS = (0.4, 2)  # times the level that was asked for
# Later days learn of their misses late and in runs, so they move slowly and remember what they owe.
_LATER_ADAPTATION, _LATER_LIMITS, _LEAST_TAIL = 0.015, (-1, 2), 0.2
_SPELL_DAYS = 4  # hard days come in spells
_USUAL_SIZE, _USUAL_HOURS = 0.1, 3  # stands in for the errors of a record's first days
_UNCALIBRATED = 1.0


def with_bands(
    record: Record, forecast_mw: np.ndarray, floor_mw: float, levels: tuple[float, ...]
) -> dict[str, np.ndarray]:
    """The forecast and its quantiles, by their columns' names."""
    quantiles_mw = bands(record, forecast_mw, floor_mw, levels)
    return {MEDIAN: forecast_mw, **dict(zip(map(quantile_column, levels), quantiles_mw, strict=True))}


def bands(record: Record, forecast_mw: np.ndarray, floor_mw: float, levels: tuple[float, ...]) -> np.ndarray:
    """[levels, days, hours] for a record, each day from the days that had ended by its issue time.

    Each is a quantile of the recent scaled errors. Its level moves out after too many misses, and in after
    too few. `levels` ascend.
    """
    # The hours of a shutdown lie inside any band, and must not narrow it for the day when heating resumes.
    idle = (record.actual_mw <= 0) & (forecast_mw < 0.1 * floor_mw)
    error_mw = np.where(idle, np.nan, record.actual_mw - forecast_mw)
    scale_mw = _scale_mw(record, forecast_mw, floor_mw)
    scale_mw *= _recent_size(record, error_mw / scale_mw) ** 0.7
    scores = error_mw / scale_mw
    sign = np.sign(np.subtract(levels, 0.5))
    tails = wanted = np.minimum(levels, np.subtract(1, levels)).round(9)
    sides, past = np.full((len(scores), len(levels)), _UNCALIBRATED), np.empty(0)
    step, limits = (
        (_LATER_ADAPTATION, _LATER_LIMITS) if record.days_ahead > 1 else (_ADAPTATION, _TAIL_LIMITS)
    )
    for row in range(record.lag, len(scores)):
        ended = row - record.lag
        new = scores[ended][np.isfinite(scores[ended])]
        misses = (np.outer(new, sign) > sides[ended]).sum(axis=0)
        tails = np.clip(tails - step * (misses - wanted * len(new)) / 24, *np.outer(limits, wanted))
        past = np.append(past, new)[-_CALIBRATION_HOURS:]
        if len(past) >= 24:
            used = np.clip(tails, _LEAST_TAIL * wanted, 0.5)
            sides[row] = np.maximum(np.quantile(past, np.where(sign < 0, used, 1 - used)) * sign, 0)
    return np.maximum(forecast_mw + _uncrossed(sign * sides, levels).T[..., None] * scale_mw, 0)


def _uncrossed(offsets: np.ndarray, levels: tuple[float, ...]) -> np.ndarray:
    """[days, levels] in order. The others give way to P10 and P90, which so do not depend on them."""
    low, high = (levels.index(level) for level in BAND)
    offsets[:, low:high] = offsets[:, low:high].clip(offsets[:, [low]], offsets[:, [high]])
    offsets[:, :low] = np.minimum(offsets[:, :low], offsets[:, [low]])
    offsets[:, high:] = np.maximum(offsets[:, high:], offsets[:, [high]])
    return np.sort(offsets, axis=1)


def _scale_mw(record: Record, forecast_mw: np.ndarray, floor_mw: float) -> np.ndarray:
    """Errors are larger at high demand, after a change, where members disagree, and without inputs."""
    level = np.log1p(forecast_mw / floor_mw)
    change = np.abs(np.diff(level, axis=0, prepend=level[:1]))
    doubt = 2 * change + 7.5 * np.log(record.members_mw + floor_mw).std(axis=1)
    doubt += doubt.mean(axis=1, keepdims=True)
    return floor_mw * np.exp(0.7 * level) * (1 + doubt) * (1 + record.blindness)


def _recent_size(record: Record, errors: np.ndarray) -> np.ndarray:
    """The mean absolute error of the last few days before each, [days, 1]."""
    spell_days = _SPELL_DAYS * max(record.days_ahead, 1)
    total = record.recent_sum(np.nansum(np.abs(errors), axis=1, keepdims=True), spell_days)
    hours = record.recent_sum(np.isfinite(errors).sum(axis=1, keepdims=True), spell_days)
    return (total + _USUAL_SIZE * _USUAL_HOURS) / (hours + _USUAL_HOURS)
