"""The day-ahead task as a table, for any regressor: a row for each hour, and what the signature misses."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from heatprice.forecast.features.hourly import day_inputs, error_weights, to_mw, to_relative
from heatprice.forecast.features.windows import Windows

if TYPE_CHECKING:
    from heatprice.forecast.models.member import Training


def training_table(training: "Training", at_most: int = 1100) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The inputs, targets and weights of the hours with a known demand, from so many windows at most."""
    windows, actual_mw = training.examples(training.nearest_issue_time(at_most))
    inputs, guess = day_inputs(windows)
    target = to_relative(actual_mw[:, windows.spec.horizon], windows) - guess
    known = np.isfinite(target)
    return inputs[known], target[known], error_weights(target, windows)[known]


def predict_table(windows: Windows, predict: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """The demand in MW, [origins, hours], from a regressor that was fitted on a `training_table`."""
    inputs, guess = day_inputs(windows)
    missed = predict(inputs.reshape(-1, inputs.shape[-1]))
    return to_mw(guess + np.reshape(missed, guess.shape), windows)
