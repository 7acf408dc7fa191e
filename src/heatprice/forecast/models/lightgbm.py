"""Boosted trees on what the energy signature misses: grown by LightGBM, then kept as plain arrays."""

import numpy as np

from heatprice.forecast.features.hourly import day_inputs, error_weights, to_mw, to_relative
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.interface import Fitted, Training
from heatprice.forecast.models.trees import flatten, walk
from heatprice.forecast.settings import LightgbmSettings
from heatprice.forecast.storage import Arrays

_MAX_WINDOWS = 1100
_PARAMETERS = {
    "objective": "huber",
    "alpha": 0.1,
    "num_leaves": 24,
    "max_depth": 7,
    "max_bin": 63,
    "feature_fraction": 0.5,
    "extra_trees": True,
    "deterministic": True,
    "force_col_wise": True,
    "num_threads": 1,
    "verbosity": -1,
}


def fit(training: Training, settings: LightgbmSettings) -> Fitted:
    import lightgbm

    windows, actual_mw = training.examples(training.nearest_issue_time(_MAX_WINDOWS))
    inputs, guess = day_inputs(windows)
    target = to_relative(actual_mw[:, -24:], windows) - guess
    known = np.isfinite(target)
    examples = lightgbm.Dataset(inputs[known], target[known], weight=error_weights(target, windows)[known])
    parameters = _PARAMETERS | {"learning_rate": min(20 / settings.trees, 0.5), "seed": training.seed % 2**31}
    return Fitted(flatten(lightgbm.train(parameters, examples, settings.trees).model_to_string()))


def predict(weights: Arrays, windows: Windows) -> np.ndarray:
    inputs, guess = day_inputs(windows)
    return to_mw(guess + walk(weights, inputs.reshape(-1, inputs.shape[-1])).reshape(-1, 24), windows)
