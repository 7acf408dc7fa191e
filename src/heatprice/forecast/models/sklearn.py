"""Any regressor with `fit` and `predict`, on what the energy signature misses. It is stored with skops."""

import base64
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self
from zipfile import ZIP_DEFLATED

import numpy as np
from pydantic import Field, PrivateAttr, field_serializer

from heatprice.core.errors import HeatpriceError, InputError
from heatprice.forecast.features.tabular import predict_table, training_table
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.member import Count, Member, Training
from heatprice.forecast.models.trust import imported, require_allowed
from heatprice.forecast.storage import Arrays


class Regressor(Member):
    name: str = "sklearn"
    estimator: str = "sklearn.ensemble.HistGradientBoostingRegressor"
    params: dict[str, Any] = Field(default_factory=dict)
    windows: Count = 730
    unfitted: Any = Field(None, repr=False)  # one from Python, in place of `params`; stored as text

    _fitted: Any = PrivateAttr(None)
    _spread: float = PrivateAttr(1.0)  # estimators' defaults suit a target of unit variance

    def fit(self, training: Training) -> Self:
        from sklearn.utils.validation import has_fit_parameter

        (inputs, target, weight), fitted = training_table(training, self.windows), self.model_copy()
        fitted._fitted, fitted._spread = self._new(training.seed), float(target.std()) or 1.0
        takes_weights = has_fit_parameter(fitted._fitted, "sample_weight")
        weights = {"sample_weight": weight} if takes_weights else {}
        with _told_as(InputError, f"model.estimator: {self.estimator} could not be fitted", "model.params"):
            fitted._fitted.fit(inputs.astype(float), target / fitted._spread, **weights)
        return fitted

    def predict(self, windows: Windows) -> np.ndarray:
        with _told_as(HeatpriceError, f"{self.estimator} could not forecast", "its package's version"):
            return predict_table(
                windows, lambda rows: self._spread * self._fitted.predict(rows.astype(float))
            )

    def save(self) -> Arrays:
        stored = np.frombuffer(self._dumped(self._fitted), np.uint8)
        return {"skops": stored, "spread": np.array([self._spread])}

    def load(self, weights: Arrays) -> Self:
        loaded = self.model_copy()
        loaded._fitted, loaded._spread = self._loaded(weights["skops"].tobytes()), float(weights["spread"][0])
        return loaded

    @field_serializer("unfitted", when_used="json-unless-none")
    def _as_text(self, unfitted: Any) -> str:
        return unfitted if isinstance(unfitted, str) else base64.b64encode(self._dumped(unfitted)).decode()

    def _new(self, seed: int) -> Any:
        """The user's own object is never fitted. A `random_state` that is unset gets the seed."""
        from sklearn.base import clone

        if isinstance(self.unfitted, str):
            estimator = self._loaded(base64.b64decode(self.unfitted))
        elif self.unfitted is not None:
            estimator = clone(self.unfitted, safe=False)
        else:
            kind = imported(self.estimator, "model.estimator")
            if not (isinstance(kind, type) and hasattr(kind, "fit") and hasattr(kind, "predict")):
                raise InputError(
                    f"model.estimator: {self.estimator} is not a regressor. Name a class with fit and "
                    "predict, such as sklearn.linear_model.HuberRegressor."
                )
            with _told_as(InputError, f"model.params: {self.estimator} cannot be made", "its arguments"):
                estimator = kind(**self.params)
        params = estimator.get_params() if hasattr(estimator, "get_params") else {}
        unset = [key for key, value in params.items() if key.endswith("random_state") and value is None]
        return estimator.set_params(**dict.fromkeys(unset, seed)) if unset else estimator

    def _dumped(self, estimator: Any) -> bytes:
        from skops import io

        with _told_as(InputError, f"model.estimator: skops cannot store {self.estimator}", "what it holds"):
            return io.dumps(estimator, compression=ZIP_DEFLATED)

    def _loaded(self, stored: bytes) -> Any:
        from skops import io

        with _told_as(
            HeatpriceError, f"The stored {self.estimator} cannot be loaded", "its package's version"
        ):
            needed = io.get_untrusted_types(data=stored)
            require_allowed(needed, parts_of=self.estimator)
            return io.loads(stored, trusted=needed)


@contextmanager
def _told_as(kind: type[HeatpriceError], what: str, suspect: str) -> Iterator[None]:
    """Other people's estimators fail in their own ways. Tell them all in one line."""
    try:
        yield
    except HeatpriceError:
        raise
    except Exception as error:
        raise kind(f"{what} ({' '.join(str(error).split()):.300}). Check {suspect}.") from error
