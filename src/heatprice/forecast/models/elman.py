"""The day-ahead Elman model: a few networks that run over the known hours and on to the end of the day."""

import math

import numpy as np

from heatprice.forecast.features.hourly import (
    error_weights,
    hourly_features,
    signature_features,
    stack,
    to_mw,
    to_relative,
)
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.interface import Fitted, Training
from heatprice.forecast.settings import ElmanSettings
from heatprice.forecast.storage import Arrays

_MAX_WINDOWS = 3000
_BATCH = 16
_FULL_HISTORY_DAYS = 365  # a shorter one gets fewer steps, or it would be learned by heart
_REFIT_SHARE = 0.5  # of the steps, when training goes on from earlier weights


def fit(training: Training, settings: ElmanSettings) -> Fitted:
    from heatprice.forecast.models import loop
    from heatprice.forecast.models.elman_network import ElmanNetworks

    windows, actual_mw = training.examples(training.nearest_issue_time(_MAX_WINDOWS))
    target, (inputs, from_signature) = to_relative(actual_mw, windows), _inputs(windows)
    # Every other network goes without the signature. They then err differently, and their mean errs less.
    seen = ~np.outer(np.arange(settings.networks) % 2 == 1, from_signature)
    with loop.seeded(training.seed):
        network = ElmanNetworks(settings, seen, training.progress)
    network.hold(inputs=inputs, target=np.nan_to_num(target), weight=error_weights(target, windows))
    share = min(len(training.supervectors.origins) / 24 / _FULL_HISTORY_DAYS, 1) ** 0.5
    if training.earlier:
        network.start_from(training.earlier)
        share *= _REFIT_SHARE
    shape = math.ceil(share * settings.steps), settings.networks, _BATCH
    batches = np.random.default_rng(training.seed).integers(len(target), size=shape)
    weights, curve = loop.run(network, batches, settings.accelerator)
    return Fitted(weights, {"loss": curve})


def predict(weights: Arrays, windows: Windows) -> np.ndarray:
    return to_mw(run_networks(weights, _inputs(windows)[0], ahead=24).mean(axis=0), windows)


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
    signature = signature_features(windows)
    features = hourly_features(windows) | signature | {"bias": np.ones(1)}
    return stack(features), np.isin(list(features), list(signature))
