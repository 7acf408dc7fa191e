"""Model output statistics: a weather forecast, corrected by a regression on its own errors so far."""

from itertools import pairwise

import numpy as np

from heatprice.forecast.features.online import online_ridge
from heatprice.forecast.features.timeline import Timeline, rows_around
from heatprice.forecast.spec import WEATHER

_MEMORY_DAYS = 120
_PENALTY = 10.0
_SHARING = 0.7


def corrected(name: str, forecast: np.ndarray, timeline: Timeline, origins: np.ndarray) -> np.ndarray:
    """`forecast` is [origins, ahead], with an origin on every day. A row learns from days that had ended."""
    unit, next_day = WEATHER[name].unit_of_error, 48 - timeline.spec.issue_hour
    measured = rows_around(timeline.weather[name], origins, 24, forecast.shape[1]) / unit
    values, result = forecast / unit, forecast.copy()
    # Day by day, so that the next day does not depend on how many follow.
    for lag_days, (start, end) in enumerate(pairwise([0, *range(next_day, values.shape[1] + 1, 24)]), 2):
        if np.isnan(values[:, start:end]).all():
            break
        error = measured[:, 24 + start : 24 + end] - values[:, start:end]
        result[:, start:end] += unit * online_ridge(
            _predictors(name, values[:, :end], measured[:, :24])[:, start:],
            error,
            np.ones_like(error),
            lag_days=lag_days,
            memory_days=_MEMORY_DAYS,
            penalty=_PENALTY,
            sharing=_SHARING,
        )
    return result if name == "temperature" else np.maximum(result, 0)


def _predictors(name: str, values: np.ndarray, last_day: np.ndarray) -> np.ndarray:
    """[origins, hours, predictors], with zero for what is unknown."""
    lead = np.arange(values.shape[1])
    last_errors = last_day - np.vstack([np.full(24, np.nan), values[:-1, :24]])
    columns = [np.ones(1), last_errors[:, -1:], last_errors[:, lead % 24], last_day[:, lead % 24] - values]
    return np.nan_to_num(np.stack(np.broadcast_arrays(*columns), axis=-1))
