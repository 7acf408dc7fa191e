"""The energy signature as a member of the blend. Every window carries it, so there is nothing more to fit."""

import numpy as np

from heatprice.forecast.features.hourly import first_guess, signature_features, to_mw
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.member import Member


class SignatureMember(Member):
    name: str = "signature"

    def predict(self, windows: Windows) -> np.ndarray:
        return to_mw(first_guess(signature_features(windows, windows.spec.horizon_hours)), windows)
