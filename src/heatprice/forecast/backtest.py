"""Forecasts for past days, each as it would have been issued, beside what happened."""

from collections.abc import Iterable
from datetime import date
from itertools import groupby

import pandas as pd

from heatprice.core.clock import issue_time
from heatprice.core.errors import InputError
from heatprice.core.progress import Progress, no_progress
from heatprice.forecast.dayahead import forecast_days
from heatprice.forecast.features.supervectors import build_supervectors
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History
from heatprice.forecast.training import train


def backtest(
    forecaster: Forecaster,
    history: History,
    days: Iterable[date],
    retrain_every_days: int | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """`issued`, `actual_mw`, `forecast_mw`, `p10_mw` and `p90_mw` on the UTC hours of these local days.

    A retrained model has the same settings and dataset, and learns up to its first issue time.
    """
    days = sorted(set(days))
    if days and issue_time(days[0], history.timezone) < forecaster.trained_until:
        raise InputError(
            f"The model was trained until {forecaster.trained_until:%Y-%m-%d %H:%M} UTC, after the "
            f"forecast for {days[0]} was due. Test it on later days, or train it on less."
        )
    periods = [days]
    if retrain_every_days and days:
        periods = [
            list(part) for _, part in groupby(days, lambda day: (day - days[0]).days // retrain_every_days)
        ]
    frames = []
    for place, period in enumerate(periods):
        if place:
            until = issue_time(period[0], history.timezone)
            data = build_supervectors(history, ZScore.fit(history, until), forecaster.settings, until)
            forecaster = train(history, data, forecaster.settings, forecaster.dataset, seed)
        frames.append(forecast_days(forecaster, history, period))
        progress((place + 1) / len(periods))
    frame = pd.concat(frames)
    frame.insert(1, "actual_mw", history.actual_mw.reindex(frame.index))
    return frame
