"""The day-ahead Elman model: a few networks that run over the known hours and on to the end of the day."""

import math
from typing import Self

import numpy as np

from heatprice.core.schema import Positive
from heatprice.forecast.features.hourly import (
    error_weights,
    hourly_features,
    signature_features,
    stack,
    to_mw,
    to_relative,
)
from heatprice.forecast.features.windows import Windows, known_hours
from heatprice.forecast.models.member import Count, Member, Model, NetworkTraining, Training
from heatprice.forecast.storage import Arrays

_MAX_WINDOWS = 3000
_BATCH = 16
_RUN_UP_HOURS = 8  # of known demand. More add time and no accuracy, as the inputs hold the days before
_FULL_HISTORY_DAYS = 365  # a shorter one gets fewer steps, or it would be learned by heart
_REFIT_SHARE = 0.5  # of the steps, when training goes on from earlier weights


class ElmanKeys(NetworkTraining, Model):
    hidden_units: Count = 32
    networks: Count = 4
    memory_days: Positive = 90

    @property
    def calibration_days(self) -> float:
        return self.memory_days


class Elman(ElmanKeys, Member):
    name: str = "elman"

    def fit(self, training: Training) -> Self:
        from heatprice.forecast.models import loop
        from heatprice.forecast.models.networks import ElmanNetworks

        windows, actual_mw = training.examples(training.nearest_issue_time(_MAX_WINDOWS))
        target, (inputs, from_signature) = to_relative(actual_mw, windows), _inputs(windows)
        # Every other network goes without the signature. They then err differently, and their mean errs less.
        seen = ~np.outer(np.arange(self.networks) % 2 == 1, from_signature)
        with loop.seeded(training.seed):
            network = ElmanNetworks(self, seen, training.progress)
        network.hold(inputs=inputs, target=np.nan_to_num(target), weight=error_weights(target, windows))
        share = min(len(training.supervectors.origins) / 24 / _FULL_HISTORY_DAYS, 1) ** 0.5
        if self._weights:
            network.start_from(self._weights)
            share *= _REFIT_SHARE
        shape = math.ceil(share * self.steps), self.networks, _BATCH
        batches = np.random.default_rng(training.seed).integers(len(target), size=shape)
        weights, training.curves["loss"] = loop.run(network, batches, self.accelerator)
        return self.load(weights)

    def predict(self, windows: Windows) -> np.ndarray:
        outputs = run_networks(self._weights, _inputs(windows)[0], windows.spec.horizon_hours)
        return to_mw(outputs.mean(axis=0), windows)


def run_networks(weights: Arrays, inputs: np.ndarray, ahead: int) -> np.ndarray:
    """`ElmanNetworks.forward` in numpy: from [origins, hours, features] to [networks, origins, ahead]."""
    networks, units, _ = weights["context"].shape
    state, outputs = np.zeros((networks, len(inputs), units)), []
    for hour, now in enumerate(inputs.astype(float).swapaxes(0, 1), start=ahead - inputs.shape[1]):
        state = np.tanh(now @ weights["drive"] + state @ weights["context"])
        if hour >= 0:
            head = np.maximum(now @ weights["head_inputs"] + state @ weights["head_state"], 0)
            outputs.append(head @ weights["output"] + now @ weights["direct"])
    return np.concatenate(outputs, axis=-1)


def _inputs(windows: Windows) -> tuple[np.ndarray, np.ndarray]:
    """The stacked features, and which of them come from the signature."""
    spec = windows.spec
    hours = (_RUN_UP_HOURS if spec.features_version > 1 else known_hours(spec)) + spec.ahead_hours
    signature = signature_features(windows, hours)
    features = hourly_features(windows, hours) | signature | {"bias": np.ones(1)}
    return stack(features), np.isin(list(features), list(signature))
