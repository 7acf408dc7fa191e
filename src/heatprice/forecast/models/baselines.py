"""The members that have nothing to fit."""

import numpy as np

from heatprice.forecast.features.hourly import first_guess, signature_features, to_mw
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.member import Member


class Naive(Member):
    """The latest known demand at that hour of day."""

    name: str = "naive"

    def predict(self, windows: Windows) -> np.ndarray:
        return np.roll(windows.latest_mw, windows.spec.issue_hour, axis=1)


class SignatureMember(Member):
    """The energy signature as a member of the blend. Every window carries it."""

    name: str = "signature"

    def predict(self, windows: Windows) -> np.ndarray:
        return to_mw(first_guess(signature_features(windows, windows.spec.horizon_hours)), windows)
