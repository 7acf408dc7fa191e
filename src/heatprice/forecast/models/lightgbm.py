"""Boosted trees on what the energy signature misses: grown by LightGBM, then kept as plain arrays."""

from typing import Self

import numpy as np

from heatprice.forecast.features.hourly import day_inputs, error_weights, to_mw, to_relative
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.member import Count, Member, Training
from heatprice.forecast.models.trees import flatten, walk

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


class BoostedTrees(Member):
    name: str = "lightgbm"
    trees: Count = 200

    def fit(self, training: Training) -> Self:
        import lightgbm

        windows, actual_mw = training.examples(training.nearest_issue_time(_MAX_WINDOWS))
        inputs, guess = day_inputs(windows)
        target = to_relative(actual_mw[:, windows.spec.horizon], windows) - guess
        known = np.isfinite(target)
        weights = error_weights(target, windows)
        examples = lightgbm.Dataset(inputs[known], target[known], weight=weights[known])
        parameters = _PARAMETERS | {"learning_rate": min(20 / self.trees, 0.5), "seed": training.seed % 2**31}
        return self.load(flatten(lightgbm.train(parameters, examples, self.trees).model_to_string()))

    def predict(self, windows: Windows) -> np.ndarray:
        inputs, guess = day_inputs(windows)
        missed = walk(self._weights, inputs.reshape(-1, inputs.shape[-1]))
        return to_mw(guess + missed.reshape(guess.shape), windows)
