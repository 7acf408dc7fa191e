"""Boosted trees on what the energy signature misses: grown by LightGBM, then kept as plain arrays."""

from typing import Self

import numpy as np

from heatprice.forecast.features.tabular import predict_table, training_table
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.member import Count, Member, Training
from heatprice.forecast.models.trees import flatten, walk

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

        inputs, target, weights = training_table(training)
        examples = lightgbm.Dataset(inputs, target, weight=weights)
        parameters = _PARAMETERS | {"learning_rate": min(20 / self.trees, 0.5), "seed": training.seed % 2**31}
        return self.load(flatten(lightgbm.train(parameters, examples, self.trees).model_to_string()))

    def predict(self, windows: Windows) -> np.ndarray:
        return predict_table(windows, lambda inputs: walk(self._weights, inputs))
