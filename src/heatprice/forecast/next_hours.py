"""The hours right after an origin. One regression serves every model, and is refitted as the days go by."""

from datetime import date

import numpy as np

from heatprice.core.clock import DAY, days_between, local_day
from heatprice.forecast.calibration.bands import with_bands
from heatprice.forecast.calibration.record import Record
from heatprice.forecast.features.hourly import (
    error_weights,
    first_guess,
    hourly_features,
    signature_features,
    stack,
    to_mw,
    to_relative,
)
from heatprice.forecast.features.online import online_ridge
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History

_YEAR = 365 * DAY


def learning_days(forecaster: Forecaster, history: History, wanted: list[date]) -> list[date]:
    """From a year before the training ended, so that a day does not depend on which others are wanted."""
    first, trained = (
        local_day(at, history.timezone) for at in (history.hours.index[0], forecaster.trained_until)
    )
    return days_between(min(max(first + 2 * DAY, trained - _YEAR), wanted[0]), wanted[-1])


def next_hours(
    windows: Windows, actual_mw: np.ndarray, days: list[date], levels: tuple[float, ...]
) -> dict[str, np.ndarray]:
    """The forecast and its quantiles, from windows on consecutive days and the actuals right after them.

    These are [days, hours], for a day at most.
    """
    ahead, hours = windows.spec.ahead_hours, actual_mw.shape[1]
    signature = signature_features(windows, ahead)
    features = hourly_features(windows, ahead) | signature | {"bias": np.ones(1)}
    features["departure_last_hour"] = signature_features(windows, ahead + 1)["departure"][:, :1]
    guess = first_guess(signature)[:, :hours]
    target = np.where(windows.staleness < 1, to_relative(actual_mw, windows) - guess, np.nan)
    missed = online_ridge(
        stack(features)[:, :hours],
        target,
        error_weights(target, windows),
        lag_days=1,
        memory_days=365,
        penalty=0.3,
        sharing=0.4,
        every_days=7,
    )
    forecast_mw = np.maximum(to_mw(guess + missed, windows), 0)
    doubt = windows.staleness + ~windows.weather_known[:, :hours] + _lead_doubt(windows, hours)
    ordinals = np.array([day.toordinal() - 1 for day in days])
    record = Record(ordinals, forecast_mw[:, None], actual_mw, doubt, days_ahead=0)
    return with_bands(record, forecast_mw, windows.zscore.floor_mw, levels)


def _lead_doubt(windows: Windows, hours: int) -> np.ndarray:
    """The error grows in the first hours after the latest reading."""
    since_reading = windows.measured[:, ::-1].argmax(axis=1)[:, None] + np.arange(hours)
    return -0.45 * np.exp(-since_reading / 2) * windows.measured.any(axis=1, keepdims=True)
