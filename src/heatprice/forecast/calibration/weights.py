"""Weights and corrections that follow the track record. A day uses only days that ended by its issue."""

import numpy as np

from heatprice.forecast.calibration.record import Record

_PRIOR_DAYS = 1  # equal weights and no bias count as much as this many days of errors
_CORRECTED_SHARE = 0.6
_LARGEST_ERROR = 0.15  # in logarithms; a larger one is an event, not a bias


def blend_weights(record: Record, memory_days: float) -> np.ndarray:
    """[days, members]: the weights that would have erred least of late."""
    errors_mw = np.nan_to_num(record.members_mw - record.actual_mw[:, None])
    # Scaled so that their squares grow like absolute errors.
    scaled = errors_mw / np.sqrt(np.abs(errors_mw).mean(axis=1, keepdims=True) + 1e-12)
    products = record.recent_sum(scaled @ scaled.mT, memory_days)
    days = record.recent_sum(np.isfinite(record.actual_mw).mean(axis=1), memory_days)
    weights = [
        best_weights(own, _PRIOR_DAYS / max(count, 1)) for own, count in zip(products, days, strict=True)
    ]
    return np.array(weights)


def best_weights(error_products: np.ndarray, shrinkage: float) -> np.ndarray:
    """The least-variance combination of Bates and Granger (1969), without members of negative weight.

    >>> best_weights(np.diag([1.0, 3.0]), shrinkage=0).round(3)
    array([0.75, 0.25])
    """
    weights = np.ones(len(error_products))
    matrix = error_products + (shrinkage * error_products.diagonal().mean() + 1e-12) * np.diag(weights)
    while True:
        kept = weights > 0
        weights = np.zeros_like(weights)
        weights[kept] = np.linalg.solve(matrix[kept][:, kept], np.ones(kept.sum()))
        if (weights >= 0).all():
            return weights / weights.sum()


def corrected(record: Record, forecast_mw: np.ndarray, floor_mw: float, memory_days: float) -> np.ndarray:
    """The forecasts, moved by a share of their recent mean relative error at each hour of day."""
    errors = np.log((np.maximum(record.actual_mw, 0) + floor_mw) / (forecast_mw + floor_mw))
    total = record.recent_sum(np.nan_to_num(errors).clip(-_LARGEST_ERROR, _LARGEST_ERROR), memory_days)
    bias = total / (record.recent_sum(np.isfinite(errors), memory_days) + _PRIOR_DAYS)
    return forecast_mw * np.exp(_CORRECTED_SHARE * bias)
