"""A ridge regression for each hour of the day, on what the energy signature misses."""

import numpy as np

from heatprice.core.clock import ISSUE_HOUR
from heatprice.forecast.features.hourly import day_inputs, error_weights, to_mw, to_relative
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.interface import Fitted, Training
from heatprice.forecast.settings import RidgeSettings
from heatprice.forecast.storage import Arrays

_NEIGHBOUR_WEIGHT = 0.5  # an hour's regression also learns from the hours around it


def fit(training: Training, settings: RidgeSettings) -> Fitted:
    origins = training.supervectors.origins
    windows, actual_mw = training.examples(origins[origins % 24 == ISSUE_HOUR])
    inputs, guess = day_inputs(windows)
    target = to_relative(actual_mw[:, -24:], windows) - guess
    weighted = inputs * error_weights(target, windows)[..., None]
    sharing = _NEIGHBOUR_WEIGHT ** np.abs(np.subtract.outer(np.arange(24), np.arange(24)))
    grams = np.tensordot(sharing, weighted.transpose(1, 2, 0) @ inputs.transpose(1, 0, 2), axes=1)
    moments = sharing @ np.einsum("ohf,oh->hf", weighted, np.nan_to_num(target))
    penalty = settings.penalty * np.eye(inputs.shape[-1])
    return Fitted({"coefficients": np.linalg.solve(grams + penalty, moments[..., None])[..., 0]})


def predict(weights: Arrays, windows: Windows) -> np.ndarray:
    inputs, guess = day_inputs(windows)
    return to_mw(guess + np.einsum("ohf,hf->oh", inputs, weights["coefficients"]), windows)
