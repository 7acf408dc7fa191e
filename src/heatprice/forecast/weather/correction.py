"""Model output statistics: a weather forecast, corrected by a regression on its own errors so far."""

from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from heatprice.forecast.features.online import online_ridge
from heatprice.forecast.features.timeline import Timeline, rows_around
from heatprice.forecast.spec import WEATHER

_MEMORY_DAYS = 120
_PENALTY = 40.0  # so much that a few days of errors move little
_DAMPED = 0.3  # changes in the weather are far larger than errors, and a short archive would fit them
_PRIOR_DAYS = 2  # a correction from this many days counts by half
_SHARING = 0.5
_WEEK_HOURS = 168


def corrected(name: str, forecast: np.ndarray, timeline: Timeline, origins: np.ndarray) -> np.ndarray:
    """`forecast` is [origins, ahead], with an origin on every day. A row learns from days that had ended."""
    unit, next_day = WEATHER[name].unit_of_error, 48 - timeline.spec.issue_hour
    series = rows_around(timeline.weather[name], origins, _WEEK_HOURS, forecast.shape[1]) / unit
    last_week, measured = np.split(series, [_WEEK_HOURS], axis=1)
    values, result = forecast / unit, forecast.copy()
    # Day by day, so that the next day does not depend on how many follow.
    for lag_days, (start, end) in enumerate(pairwise([0, *range(next_day, values.shape[1] + 1, 24)]), 2):
        if np.isnan(values[:, start:end]).all():
            break
        error = measured[:, start:end] - values[:, start:end]
        seen = np.isfinite(error).mean(axis=1, keepdims=True).cumsum(axis=0)
        seen = np.pad(seen, [(lag_days, 0), (0, 0)])[: len(error)]
        trust = seen / (seen + _PRIOR_DAYS)
        result[:, start:end] += (
            unit
            * trust
            * online_ridge(
                _predictors(values, last_week, start, end),
                error,
                np.ones_like(error),
                lag_days=lag_days,
                memory_days=_MEMORY_DAYS,
                penalty=_PENALTY,
                sharing=_SHARING,
                every_days=2,
            )
        )
    return result if name == "temperature" else np.maximum(result, 0)


def _predictors(values: np.ndarray, last_week: np.ndarray, start: int, end: int) -> np.ndarray:
    """For the hours from `start` to `end`, [origins, hours, predictors], with zero for what is unknown."""
    own, hour = values[:, start:end], np.arange(start, end) % 24
    last_day, profile = last_week[:, -24:], _mean(last_week.reshape(-1, 7, 24), axis=1)[:, 0]
    errors = last_day - np.vstack([np.full(24, np.nan), values[:-1, :24]])  # of the run before
    usual = pd.DataFrame(errors).ewm(alpha=1 / 7, ignore_na=True).mean().to_numpy()
    around = sliding_window_view(np.pad(own, [(0, 0), (3, 3)], "edge"), 7, axis=1).mean(axis=-1)
    columns = [
        np.ones(1),
        errors[:, -1:],
        errors[:, hour],
        usual[:, hour],
        _mean(usual, axis=1),
        _DAMPED * (last_day[:, hour] - own),
        _DAMPED * (profile[:, hour] - own),
        around - own,
        _DAMPED * (_mean(own[:, -24:], axis=1) - _mean(profile, axis=1)),
    ]
    return np.nan_to_num(np.stack(np.broadcast_arrays(*columns), axis=-1))


def _mean(values: np.ndarray, axis: int) -> np.ndarray:
    """Of those that are known, or else NaN."""
    count = np.isfinite(values).sum(axis=axis, keepdims=True)
    return np.nansum(values, axis=axis, keepdims=True) / np.where(count, count, np.nan)
