"""The season's normal weather, for the hours that no forecast reaches."""

import numpy as np
import pandas as pd

from heatprice.forecast.features.timeline import Timeline

_SPAN_DAYS = 31
_YEAR_DAYS = 365


def normal(name: str, timeline: Timeline, origins: np.ndarray, hours: int) -> np.ndarray:
    """[origins, hours]: that hour's mean around that date in earlier years, or else in the last weeks."""
    by_day = pd.DataFrame(timeline.weather[name].reshape(-1, 24))
    around = by_day.rolling(_SPAN_DAYS, min_periods=_SPAN_DAYS // 2, center=True).mean()
    years = [around.shift(days) for days in range(_YEAR_DAYS, len(by_day), _YEAR_DAYS)]
    earlier = pd.concat([around * np.nan, *years]).groupby(level=0).mean().to_numpy()
    lately = by_day.rolling(_SPAN_DAYS // 2, min_periods=1).mean().ffill().to_numpy()
    day, hour = np.divmod(origins[:, None] + np.arange(hours), 24)
    return np.where(
        np.isnan(earlier[day, hour]), lately[origins[:, None] // 24 - 1, hour], earlier[day, hour]
    )


def faded(series: np.ndarray, usual: np.ndarray, end: np.ndarray, memory_hours: float) -> np.ndarray:
    """Rows that go over to the usual from the place `end` on, as their last day's departure from it fades.

    >>> faded(np.full((1, 27), 9.0), np.full((1, 27), 1.0), np.array([24]), 1 / np.log(2))[0, -4:]
    array([9., 5., 3., 2.])
    """
    beyond = np.arange(series.shape[1]) - end[:, None] + 1
    last_day = (beyond <= 0) & (beyond > -24)
    departure = ((series - usual) * last_day).sum(axis=1, keepdims=True) / last_day.sum(axis=1, keepdims=True)
    fading = usual + departure * np.exp(-np.maximum(beyond, 0) / memory_hours)
    return np.where((beyond > 0) & np.isfinite(fading), fading, series)
