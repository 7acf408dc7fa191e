"""The energy signature as a member of the blend. Every window carries it, so there is nothing more to fit."""

import numpy as np

from heatprice.forecast.features.hourly import first_guess, signature_features, to_mw
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.interface import Fitted, Training
from heatprice.forecast.settings import SignatureSettings
from heatprice.forecast.storage import Arrays


def fit(training: Training, settings: SignatureSettings) -> Fitted:
    return Fitted({})


def predict(weights: Arrays, windows: Windows) -> np.ndarray:
    return to_mw(first_guess(signature_features(windows, 24)), windows)
