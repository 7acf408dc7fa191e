"""A regression that is refitted as the days go by, and so never sees its own target."""

import numpy as np


def online_ridge(
    inputs: np.ndarray,
    target: np.ndarray,
    weights: np.ndarray,
    *,
    lag_days: int,
    memory_days: float,
    penalty: float,
    sharing: float,
    every_days: int = 1,
) -> np.ndarray:
    """Each row's estimate of its target, from the rows at least `lag_days` before it. Zero without any.

    `inputs` is [days, hours, features], and the others are [days, hours]. Each hour has its own coefficients,
    and learns from an hour n places away with the weight `sharing` to the power n. A NaN target is skipped.

    >>> ones = np.ones((4, 1))
    >>> online_ridge(ones[..., None], 6 * ones, ones, lag_days=2, memory_days=np.inf, penalty=1, sharing=0).T
    array([[0., 0., 3., 4.]])
    """
    days, hours, features = inputs.shape
    inputs, weights = inputs.astype(float), np.where(np.isnan(target), 0, weights)
    shared = sharing ** np.abs(np.subtract.outer(np.arange(hours), np.arange(hours)))
    weighted = (inputs * weights[..., None]).transpose(1, 2, 0)
    extended = np.concatenate([inputs, np.nan_to_num(target)[..., None]], axis=-1).swapaxes(0, 1)
    sums, estimates = np.zeros((hours, features, features + 1)), np.zeros((days, hours))
    keep, prior = np.exp(-every_days / memory_days), penalty * np.eye(features)
    for first in range(lag_days, days, every_days):
        ended = slice(max(first - lag_days - every_days + 1, 0), first - lag_days + 1)
        sums = keep * sums + weighted[..., ended] @ extended[:, ended]
        pooled = np.tensordot(shared, sums, axes=1)
        coefficients = np.linalg.solve(pooled[..., :-1] + prior, pooled[..., -1:])[..., 0]
        served = slice(first, first + every_days)
        estimates[served] = (inputs[served] * coefficients).sum(axis=-1)
    return estimates
