"""Training windows whose coming weather is as wrong as a forecast's, so that no model leans on its detail."""

from dataclasses import replace

import numpy as np

from heatprice.forecast.features.windows import Windows
from heatprice.forecast.history import typical_errors

# The others keep the measured weather. A mix did best on forecasts, and serves a backtest without any too.
_ARCHIVED_SHARE, _SYNTHETIC_SHARE = 0.5, 0.3


def as_forecast(
    windows: Windows, origins: np.ndarray, errors: dict[str, np.ndarray], seed: int, noise: bool
) -> Windows:
    """Some of the windows get the weather that was known on their day, or with `noise` a synthetic forecast
    where none was. `errors` are [days, ahead] from each day's issue time, and NaN without a run."""
    ahead, past, day = windows.spec.ahead_hours, windows.past, origins // 24
    lead = np.clip(np.arange(ahead) + (windows.hour - windows.spec.issue_hour)[:, None], 0, ahead - 1)
    drawn = np.random.default_rng(seed).random(len(origins))
    had_run = np.isfinite(errors["temperature"][day]).any(axis=1)
    archived, synthetic = had_run & (drawn < _ARCHIVED_SHARE), ~had_run & (drawn < _SYNTHETIC_SHARE) & noise
    weather = {}
    for name, series in windows.weather.items():
        error = typical_errors(name, [seed, 1], len(origins), ahead) * synthetic[:, None]
        error *= series[:, past:] if name == "solar" else 1
        coming = (
            series[:, past:] + error + np.nan_to_num(errors[name][day[:, None], lead]) * archived[:, None]
        )
        weather[name] = np.hstack([series[:, :past], coming if name == "temperature" else coming.clip(min=0)])
    return replace(windows, weather=weather, has_run=archived | synthetic)
