"""The one interface that every model stands behind."""

from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any, Protocol

import numpy as np

from heatprice.core.clock import ISSUE_HOUR
from heatprice.core.progress import Progress, no_progress
from heatprice.forecast.features.signature import Signature
from heatprice.forecast.features.supervectors import Supervectors
from heatprice.forecast.features.windows import AHEAD, Windows, cut_windows, filled_weather
from heatprice.forecast.storage import Arrays


@dataclass(frozen=True)
class Training:
    """What a model is fitted on. `earlier` holds weights from a part of the same data, to start from."""

    supervectors: Supervectors
    dataset: str
    seed: int
    earlier: Arrays | None = None
    progress: Progress = no_progress

    @cached_property
    def signature(self) -> Signature:
        data = self.supervectors
        return Signature.fit(data.timeline, filled_weather(data.timeline, self.dataset, data.zscore))

    def examples(self, origins: np.ndarray) -> tuple[Windows, np.ndarray]:
        """The windows at these origins, and their targets in MW: [origins, AHEAD], NaN where unknown."""
        data = self.supervectors
        windows = cut_windows(data.timeline, origins, self.dataset, data.zscore, self.signature)
        actual_mw = data.timeline.actual_mw[origins[:, None] + np.arange(AHEAD)]
        return windows, np.where(windows.weather_known, actual_mw, np.nan)

    def sample(self, at_most: int) -> np.ndarray:
        """A seeded choice among the origins, so that a long history costs no more than a short one."""
        return np.sort(self._shuffled_origins()[:at_most])

    def nearest_issue_time(self, at_most: int) -> np.ndarray:
        """Like `sample`, but origins that are nearer to the hour of issue come first."""
        origins = self._shuffled_origins()
        return np.sort(origins[np.argsort(abs(origins % 24 - ISSUE_HOUR), kind="stable")[:at_most]])

    def _shuffled_origins(self) -> np.ndarray:
        return np.random.default_rng(self.seed).permutation(self.supervectors.origins)


@dataclass(frozen=True)
class Fitted:
    """A model's weights, and its losses along the way."""

    weights: Arrays
    curves: dict[str, list[float]] = field(default_factory=dict)


class Model(Protocol):
    """A module of this package. Only `fit` may import heavy libraries: a forecast needs numpy alone."""

    def fit(self, training: Training, settings: Any) -> Fitted: ...

    def predict(self, weights: Arrays, windows: Windows) -> np.ndarray:
        """The next day's demand in MW from windows at issue times, [origins, 24]."""


def model_named(name: str) -> Model:
    """The module of a model."""
    module: Any = import_module(f"heatprice.forecast.models.{'enn' if name == 'fusion' else name}")
    return module
