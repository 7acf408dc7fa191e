"""One LightGBM for all meters. It learns what each meter's own signature misses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, Self

import numpy as np

from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.formats import StoredFormat
from heatprice.core.schema import Schema
from heatprice.forecast.meters.features import MeterDays
from heatprice.forecast.spec import ForecastSpec
from heatprice.forecast.storage import pack, unpack

SAMPLE_METERS, SAMPLE_HOURS = 300, 400_000
FILES = ("meters.json", "meters.safetensors")
_FORMAT = StoredFormat("model of the meters")
_TREES, _HOURS_A_TREE = 200, 200  # a small sample gets fewer
_BATCH_HOURS = 200_000
_PARAMETERS = {
    "objective": "huber",  # with this small a corner, as good as absolute error and three times as quick
    "alpha": 0.1,
    "learning_rate": 0.22,
    "num_leaves": 63,
    "min_data_in_leaf": 100,
    "max_bin": 63,
    "feature_fraction": 0.5,
    "deterministic": True,
    "force_col_wise": True,
    "num_threads": 1,
    "verbosity": -1,
}

Examples = tuple[np.ndarray, np.ndarray, np.ndarray]  # inputs, targets and weights


class MeterCard(Schema):
    """How a model was made."""

    spec: ForecastSpec
    timezone: str
    country: str | None
    first_day: date  # training ended at this day's issue time
    meters: int
    hours: int
    synthetic: bool


@dataclass(frozen=True, eq=False)
class MeterModel:
    card: MeterCard
    trees: str  # in LightGBM's text format

    def to_files(self) -> dict[str, bytes]:
        arrays = {"trees": np.frombuffer(self.trees.encode(), np.uint8)}
        return dict(zip(FILES, pack(_FORMAT, self.card, arrays), strict=True))

    @classmethod
    def from_files(cls, files: Mapping[str, bytes]) -> Self:
        if missing := [name for name in FILES if name not in files]:
            raise HeatpriceError(f"The stored {_FORMAT.name} lacks {missing[0]}. Train again.")
        card, arrays = unpack(_FORMAT, MeterCard, *(files[name] for name in FILES))
        return cls(card, arrays["trees"].tobytes().decode())

    def predict_kw(self, meters: MeterDays, days: np.ndarray) -> np.ndarray:
        """The median, [meters, days, 24], for the days at these places."""
        count = len(meters.use_kw)
        batches = np.array_split(np.arange(count), min(count, 1 + count * len(days) * 24 // _BATCH_HOURS))
        forecasts_kw = []
        for batch in batches:
            at = meter, day, _ = np.ix_(batch, days, np.arange(24))
            missed = self._booster.predict(_table(meters, at)).reshape(len(batch), len(days), 24)
            forecast_kw = meters.first_guess_kw(*at) + missed * meters.scale_kw[meter, day]
            forecasts_kw.append(forecast_kw.clip(0, meters.ceiling_kw[meter, day]))
        return np.concatenate(forecasts_kw)

    @cached_property
    def _booster(self) -> Any:
        import lightgbm

        return lightgbm.Booster(model_str=self.trees)


def draw_examples(meters: MeterDays, actual_kw: np.ndarray, hours: int, seed: int) -> Examples:
    """At most so many of the hours that have an actual. Large meters in cold weeks are drawn more often."""
    usable = ~np.isnan(actual_kw) & (meters.ceiling_kw > 0)[..., None]
    meter, day, hour = np.nonzero(usable)
    size = meters.scale_kw[meter, day]
    size = np.sqrt(np.minimum(size, np.quantile(size, 0.98))) if len(size) else size  # none may rule alone
    drawn = np.sort(np.argsort(np.random.default_rng(seed).exponential(size=len(size)) / size)[:hours])
    at = meter[drawn], day[drawn], hour[drawn]
    target = (actual_kw[at] - meters.first_guess_kw(*at)) / meters.scale_kw[at[:2]]
    return _table(meters, at), target, np.sqrt(size[drawn])


def grow_trees(examples: Iterable[Examples], seed: int) -> tuple[str, int]:
    """The trees, and the number of hours that they learnt from."""
    import lightgbm

    inputs, target, weights = map(np.concatenate, zip(*examples, strict=True))
    if not len(target):
        raise InputError(
            "data.customers: no meter has two days of use before the test period. "
            "Give a longer history, or a later split.test_start."
        )
    table = lightgbm.Dataset(inputs, target, weight=weights / weights.mean())
    trees = min(_TREES, 1 + len(target) // _HOURS_A_TREE)
    return lightgbm.train(_PARAMETERS | {"seed": seed}, table, trees).model_to_string(), len(target)


def _table(meters: MeterDays, at: tuple[np.ndarray, ...]) -> np.ndarray:
    inputs = meters.inputs(*at)
    table = np.empty((len(inputs), *np.broadcast(*at).shape), np.float32)
    for place, values in enumerate(inputs.values()):
        table[place] = values
    return np.ascontiguousarray(table.reshape(len(inputs), -1).T)
