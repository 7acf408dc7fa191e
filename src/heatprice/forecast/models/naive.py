"""The latest known demand at that hour of day."""

import numpy as np

from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.member import Member


class Naive(Member):
    name: str = "naive"

    def predict(self, windows: Windows) -> np.ndarray:
        return np.roll(windows.latest_mw, windows.spec.issue_hour, axis=1)
