"""Amazon's Chronos-2, a pretrained model that reads a network's history and is not trained on it."""

import hashlib
from dataclasses import dataclass, field
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import AfterValidator, Field

from heatprice.forecast.features.calendar import SATURDAY
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.models.member import Member, MemberUnavailable, Training

_WEIGHTS_FILE = "model.safetensors"
_FILES = ["config.json", _WEIGHTS_FILE]  # neither can hold code


def _absolute_if_folder(source: str) -> str:
    """A stored model is used from other folders too."""
    path = Path(source).expanduser()
    return str(path.resolve()) if path.is_dir() or source.startswith((".", "~")) else source


class Chronos(Member):
    name: str = "chronos"
    source: Annotated[str, Field(min_length=1), AfterValidator(_absolute_if_folder)] = "amazon/chronos-2"
    revision: str = "main"
    context_days: Annotated[int, Field(ge=2, le=341)] = 84  # it reads 8,192 hours at most

    costly: ClassVar[bool] = True

    def fit(self, training: Training) -> Self:
        """All that it keeps is which weights it had."""
        return self.load({"revision": np.frombuffer(self._pretrained().revision.encode(), np.uint8)})

    def predict(self, windows: Windows) -> np.ndarray:
        pretrained, hours = self._pretrained(), 24 * self.context_days
        series = windows.context(hours)
        series["free_day"] = series.pop("day_kind") >= SATURDAY
        forecasts = []
        for origin, demand_mw in enumerate(series["demand_mw"]):
            if not (known := np.isfinite(demand_mw)).any():  # the meter is silent, so the signature speaks
                forecasts.append(windows.expected_mw[origin, windows.past :])
                continue
            rows = {
                name: values[origin, known.argmax() :].astype(np.float32) for name, values in series.items()
            }
            forecasts.append(pretrained.median_mw(rows, windows.spec.ahead_hours))
        return np.array(forecasts)[:, windows.spec.horizon]

    def predict_days(self, windows: Windows) -> np.ndarray:
        return self.predict(windows)

    def _pretrained(self) -> "_Pretrained":
        pinned = self._weights["revision"].tobytes().decode() if self._weights else None
        is_folder = Path(self.source).is_absolute()
        if find_spec("chronos") is None:
            raise MemberUnavailable("Chronos-2 is not installed. Run `pip install 'heatprice[chronos]'`.")
        try:
            loaded = (
                _from_folder(self.source) if is_folder else _from_hub(self.source, pinned or self.revision)
            )
        except Exception as error:  # the hub, the files and torch each fail in their own ways
            raise MemberUnavailable(
                f"Chronos-2 cannot be loaded ({type(error).__name__}). Check the connection and its "
                f"revision, or set its source to a folder with {' and '.join(_FILES)}."
            ) from error
        if pinned not in (None, loaded.revision):
            raise MemberUnavailable("Chronos-2's weights have changed since the training. Train again.")
        return loaded


@dataclass(frozen=True, eq=False)
class _Pretrained:
    revision: str  # the hub's commit, or the SHA-256 of a folder's weights
    pipeline: Any
    _done: dict[bytes, np.ndarray] = field(default_factory=dict)  # a backtest asks for each day several times

    def median_mw(self, rows: dict[str, np.ndarray], ahead: int) -> np.ndarray:
        """One origin at a time, so that a day's forecast does not depend on the others in a batch."""
        key = hashlib.sha256(repr((ahead, *rows)).encode() + b"".join(map(bytes, rows.values()))).digest()
        if key not in self._done:
            past = len(rows["demand_mw"])
            inputs = {name: row for name, row in rows.items() if name != "demand_mw"}
            task = {
                "target": rows["demand_mw"],
                "past_covariates": {name: row[:past] for name, row in inputs.items()},
                "future_covariates": {name: row[past:] for name, row in inputs.items() if len(row) > past},
            }
            _, [median] = self.pipeline.predict_quantiles([task], ahead, quantile_levels=[0.5])
            self._done[key] = median[0].numpy().astype(float)
        return self._done[key]


@cache
def _from_folder(folder: str) -> _Pretrained:
    with Path(folder, _WEIGHTS_FILE).open("rb") as file:
        return _loaded(Path(folder), hashlib.file_digest(file, "sha256").hexdigest())


@cache
def _from_hub(name: str, revision: str) -> _Pretrained:
    """The hub is asked only for what is not in its cache."""
    from huggingface_hub import snapshot_download, try_to_load_from_cache

    cached = [try_to_load_from_cache(name, file, revision=revision) for file in _FILES]
    if all(isinstance(path, str) for path in cached):
        folder = Path(str(cached[0])).parent
    else:
        folder = Path(snapshot_download(name, revision=revision, allow_patterns=_FILES))
    return _loaded(folder, folder.name)


@cache
def _loaded(folder: Path, revision: str) -> _Pretrained:
    from chronos.chronos2 import Chronos2Model, Chronos2Pipeline
    from transformers.utils.logging import disable_progress_bar

    disable_progress_bar()
    model = Chronos2Model.from_pretrained(folder, use_safetensors=True, local_files_only=True)
    return _Pretrained(revision, Chronos2Pipeline(model))
