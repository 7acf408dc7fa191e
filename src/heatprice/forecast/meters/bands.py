"""Each meter's and each area's quantiles, by the calibration that the network's forecast has."""

import numpy as np

from heatprice.forecast.calibration.bands import with_bands
from heatprice.forecast.calibration.record import Record

_FLOOR, _LARGEST_ERROR = 0.1, 5  # times the mean use so far
_LEAST_KW = 0.01


def quantiles_kw(
    forecast_kw: np.ndarray,
    actual_kw: np.ndarray,
    mean_kw: np.ndarray,
    staleness: np.ndarray,
    levels: tuple[float, ...],
) -> dict[str, np.ndarray]:
    """By column, [series, days, 24] for consecutive days. Each series is calibrated on its own errors.

    `mean_kw` and `staleness` are [series, days], as known at each issue time.
    """
    series = []
    for forecast, actual, mean, stale in zip(forecast_kw, actual_kw, mean_kw, staleness, strict=True):
        unit_kw = np.fmax(mean, _LEAST_KW)[:, None]
        relative = forecast / unit_kw
        # A meter's first use would otherwise count as an error without bound.
        happened = np.minimum(actual / unit_kw, relative + _LARGEST_ERROR)
        happened[np.isnan(mean)] = np.nan
        record = Record(np.arange(len(mean)), relative[:, None], happened, stale[:, None].repeat(24, axis=1))
        columns = with_bands(record, relative, _FLOOR, levels)
        series.append({name.replace("_mw", "_kw"): values * unit_kw for name, values in columns.items()})
    return {name: np.stack([each[name] for each in series]).round(4) for name in series[0]}
