"""The latest known demand at that hour of day."""

import numpy as np

from heatprice.core.clock import ISSUE_HOUR
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.interface import Fitted, Training
from heatprice.forecast.settings import NaiveSettings
from heatprice.forecast.storage import Arrays


def fit(training: Training, settings: NaiveSettings) -> Fitted:
    return Fitted({})


def predict(weights: Arrays, windows: Windows) -> np.ndarray:
    return np.roll(windows.latest_mw, ISSUE_HOUR, axis=1)
