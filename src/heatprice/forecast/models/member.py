"""The one interface that every model stands behind."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, ClassVar, Literal, Self, TypeVar

import numpy as np
from pydantic import Field, PrivateAttr, model_validator

from heatprice.core.errors import HeatpriceError
from heatprice.core.progress import Progress, no_progress
from heatprice.core.schema import Positive, Schema
from heatprice.forecast.features.signature import Signature
from heatprice.forecast.features.supervectors import Supervectors
from heatprice.forecast.features.windows import Windows, cut_windows, filled_weather
from heatprice.forecast.spec import ForecastSpec
from heatprice.forecast.storage import Arrays
from heatprice.forecast.weather.noise import as_forecast

ResultT = TypeVar("ResultT")
Count = Annotated[int, Field(ge=1)]
Accelerator = Literal["cpu", "gpu", "cuda", "mps", "auto"]


class MemberUnavailable(HeatpriceError):
    """Raised by `fit` or `predict` of a member that cannot be loaded. A blend goes on without it."""


@dataclass(frozen=True)
class Training:
    """What a member is fitted on."""

    supervectors: Supervectors
    spec: ForecastSpec
    seed: int
    progress: Progress = no_progress
    weather_errors: Arrays = field(default_factory=dict)  # [days, ahead], of the forecasts so far
    curves: dict[str, list[float]] = field(default_factory=dict)  # for its losses along the way

    @cached_property
    def signature(self) -> Signature:
        data = self.supervectors
        return Signature.fit(data.timeline, filled_weather(data.timeline, self.spec, data.zscore))

    def examples(self, origins: np.ndarray, noise: bool = True) -> tuple[Windows, np.ndarray]:
        """The windows at these origins, and their targets in MW: [origins, ahead], NaN where unknown.

        Some of them have the weather that was forecast then, or with `noise` a synthetic forecast.
        """
        data = self.supervectors
        windows = cut_windows(data.timeline, origins, self.spec, data.zscore, self.signature)
        if self.weather_errors:
            windows = as_forecast(windows, origins, self.weather_errors, self.seed, noise)
        actual_mw = data.timeline.actual_mw[origins[:, None] + np.arange(self.spec.ahead_hours)]
        return windows, np.where(windows.weather_known, actual_mw, np.nan)

    def issue_times(self) -> np.ndarray:
        """The origins at the hour of issue."""
        origins = self.supervectors.origins
        return origins[origins % 24 == self.spec.issue_hour]

    def sample(self, at_most: int) -> np.ndarray:
        """A seeded choice among the origins, so that a long history costs no more than a short one."""
        return np.sort(self._shuffled_origins()[:at_most])

    def nearest_issue_time(self, at_most: int) -> np.ndarray:
        """Like `sample`, but origins that are nearer to the hour of issue come first."""
        origins = self._shuffled_origins()
        return np.sort(origins[np.argsort(abs(origins % 24 - self.spec.issue_hour), kind="stable")[:at_most]])

    def _shuffled_origins(self) -> np.ndarray:
        return np.random.default_rng(self.seed).permutation(self.supervectors.origins)


class NetworkTraining(Schema):
    """The keys that every neural network takes."""

    steps: Count = 500
    learning_rate: Positive = 0.008
    accelerator: Accelerator = "cpu"


class Model(Schema):
    """What `model=` chooses. Its fields are the keys of its file in conf/model/."""

    name: str

    @model_validator(mode="before")
    @classmethod
    def _named_by_import_path(cls, keys: Any) -> Any:
        if isinstance(keys, dict) and cls.model_fields["name"].is_required():
            return {"name": f"{cls.__module__}.{cls.__qualname__}"} | keys
        return keys

    @property
    def members(self) -> "list[Member]":
        raise NotImplementedError

    @property
    def calibration_days(self) -> float | None:
        """How long an error counts in the members' weights and in the correction. None: no correction."""
        return None

    @property
    def supervector_hours(self) -> int | None:
        """None for a day-ahead window."""
        return None


class Member(Model):
    """One way to forecast. It gets bands, validation and storage from the `Forecaster` that holds it.

    Only `fit` should import heavy libraries, so that a forecast starts quickly.
    """

    costly: ClassVar[bool] = False  # it takes seconds an origin, so it is not run for a report's sake
    _weights: Arrays = PrivateAttr(default_factory=dict)

    @property
    def members(self) -> "list[Member]":
        return [self]

    def fit(self, training: Training) -> Self:
        """A fitted copy. One that is fitted already has seen a part of the same data, and may start there."""
        return self

    def predict(self, windows: Windows) -> np.ndarray:
        """The demand in MW over the horizon, [origins, hours], from windows at issue times."""
        raise NotImplementedError

    def predict_days(self, windows: Windows) -> np.ndarray | None:
        """Like `predict`, for a horizon of several days. None: each day is fed back to `predict`."""
        return None

    def save(self) -> Arrays:
        """All that it has learnt."""
        return self._weights

    def load(self, weights: Arrays) -> Self:
        """A copy that has learnt this."""
        loaded = self.model_copy()
        loaded._weights = weights
        return loaded


def each_available(
    members: list[Member], call: Callable[[Member], ResultT]
) -> tuple[dict[str, ResultT], dict[str, str]]:
    """By name: what each member gives, and why the others cannot be loaded. One at least must answer."""
    results, reasons = {}, {}
    for member in members:
        try:
            results[member.name] = call(member)
        except MemberUnavailable as error:
            reasons[member.name] = str(error)
            if len(reasons) == len(members):
                raise
    return results, reasons
