"""What the track record tells of a forecast's error: a regression on the members and the latest errors."""

import numpy as np

from heatprice.forecast.calibration.record import Record
from heatprice.forecast.features.online import online_ridge

_LARGEST_ERROR = 0.15  # in logarithms; a larger one is an event, not a bias
_BIAS_DAYS = (7, 45)
_USUAL_DAYS = 20
_PENALTY = 4.0


def stacked(
    record: Record, forecast_mw: np.ndarray, floor_mw: float, memory_days: float, issue_hour: int
) -> np.ndarray:
    """The forecasts, moved by the relative error that the days before each issue let one expect."""

    def logarithm(demand_mw: np.ndarray) -> np.ndarray:
        return np.log(np.maximum(demand_mw, 0) + floor_mw)

    level = logarithm(forecast_mw)
    error = logarithm(record.actual_mw) - level
    known, size = np.isfinite(error), np.abs(np.nan_to_num(error))
    clipped = np.nan_to_num(error).clip(-_LARGEST_ERROR, _LARGEST_ERROR)
    disagreement = (logarithm(record.members_mw) - level[:, None]).clip(-0.3, 0.3).swapaxes(0, 1)
    biases = [
        2 * record.recent_sum(clipped, days) / (record.recent_sum(known, days) + 1) for days in _BIAS_DAYS
    ]
    columns = [*disagreement, *biases, *_latest(record, clipped, issue_hour)]
    # Weighted so that the squares grow like absolute errors in MW.
    usual = record.recent_sum(size.sum(axis=1), _USUAL_DAYS) / (
        record.recent_sum(known.sum(axis=1), _USUAL_DAYS) + 1
    )
    weights = np.sqrt((forecast_mw + floor_mw) / (10 * floor_mw)) / np.maximum(size, usual[:, None] + 0.01)
    expected = online_ridge(
        np.stack(np.broadcast_arrays(*columns), axis=-1),
        error,
        weights,
        lag_days=record.lag,
        memory_days=memory_days,
        penalty=_PENALTY,
        sharing=0.85,
        every_days=3,
    )
    return forecast_mw * np.exp(expected.clip(-2 * _LARGEST_ERROR, 2 * _LARGEST_ERROR))


def _latest(record: Record, error: np.ndarray, issue_hour: int) -> list[np.ndarray]:
    """The errors of the day before the issue, and of the issue's own day as far as it had come."""

    def earlier(days: int) -> np.ndarray:
        row = np.searchsorted(record.day, record.day - days)
        return error[row] * (record.day[row] == record.day - days)[:, None]

    today = earlier(record.days_ahead) * (np.arange(24) < issue_hour)
    means = [
        today[:, first:issue_hour].sum(axis=1, keepdims=True) / max(issue_hour - first, 1)
        for first in (0, max(issue_hour - 3, 0))
    ]
    return [today, *means, earlier(record.lag)]
