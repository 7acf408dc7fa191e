"""A ridge regression for each hour of the day, on what the energy signature misses."""

from typing import Self

import numpy as np

from heatprice.core.schema import Positive
from heatprice.forecast.features.hourly import day_inputs, error_weights, to_mw, to_relative
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.member import Member, Training

_NEIGHBOUR_WEIGHT = 0.5  # an hour's regression also learns from the hours around it


class Ridge(Member):
    name: str = "ridge"
    penalty: Positive = 3.0

    def fit(self, training: Training) -> Self:
        # It is linear, so it could not tell noisy windows from the others.
        windows, actual_mw = training.examples(training.issue_times(), noise=False)
        inputs, guess = day_inputs(windows)
        target = to_relative(actual_mw[:, windows.spec.horizon], windows) - guess
        weighted = inputs * error_weights(target, windows)[..., None]
        hours = np.arange(target.shape[1])
        sharing = _NEIGHBOUR_WEIGHT ** np.abs(np.subtract.outer(hours, hours))
        grams = np.tensordot(sharing, weighted.transpose(1, 2, 0) @ inputs.transpose(1, 0, 2), axes=1)
        moments = sharing @ np.einsum("ohf,oh->hf", weighted, np.nan_to_num(target))
        penalty = self.penalty * np.eye(inputs.shape[-1])
        return self.load({"coefficients": np.linalg.solve(grams + penalty, moments[..., None])[..., 0]})

    def predict(self, windows: Windows) -> np.ndarray:
        inputs, guess = day_inputs(windows)
        return to_mw(guess + np.einsum("ohf,hf->oh", inputs, self._weights["coefficients"]), windows)
