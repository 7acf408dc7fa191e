"""A trained model, with all that it needs to forecast, and its stored form."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.errors import HeatpriceError
from heatprice.core.formats import StoredFormat
from heatprice.core.schema import Schema
from heatprice.forecast.calibration.bands import bands
from heatprice.forecast.calibration.blend import blend, corrected
from heatprice.forecast.calibration.record import Record
from heatprice.forecast.features.signature import Signature
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.settings import BlendSettings, ElmanSettings, ModelSettings, members_of
from heatprice.forecast.storage import Arrays, pack, prefixed, under, unpack

_HEADER_FILE, _ARRAYS_FILE = "model.json", "model.safetensors"
_FORMAT = StoredFormat("model")  # a change of features is a new format too: stored weights are tied to them


class _ModelHeader(Schema):
    settings: ModelSettings
    dataset: str
    trained_until: datetime
    timezone: str
    zscore: ZScore
    curves: dict[str, list[float]]


@dataclass(frozen=True, eq=False, repr=False)
class Forecaster:
    """A model that has seen no demand from `trained_until` on."""

    settings: ModelSettings
    dataset: str
    trained_until: pd.Timestamp
    timezone: str
    zscore: ZScore
    signature: Signature
    weights: dict[str, Arrays]  # of each member
    record: Record  # of the validation days
    curves: dict[str, list[float]]

    def __repr__(self) -> str:
        return f"Forecaster({self.name}, dataset {self.dataset}, trained until {self.trained_until})"

    @property
    def name(self) -> str:
        return self.settings.name

    @property
    def members(self) -> dict[str, Self]:
        """A blend's members, each as if it had been trained alone. Any other model has none."""
        if not isinstance(self.settings, BlendSettings):
            return {}
        return {
            member.name: replace(
                self,
                settings=member,
                weights={member.name: self.weights[member.name]},
                record=replace(self.record, members_mw=self.record.members_mw[:, [place]]),
                curves={name: curve for name, curve in self.curves.items() if name.startswith(member.name)},
            )
            for place, member in enumerate(members_of(self.settings))
        }

    @cached_property
    def validation(self) -> pd.DataFrame:
        """A backtest on the validation days, made before the model was fitted on them too."""
        columns = {"actual_mw": self.record.actual_mw, **self.conclude(self.record)}
        frame = self.record.on_real_hours(columns, self.record.days, self.timezone)
        repeated = wall_clock(frame.index, self.timezone).duplicated()  # only the first has its actual here
        return frame.assign(actual_mw=frame["actual_mw"].mask(repeated))

    def conclude(self, record: Record) -> dict[str, np.ndarray]:
        """From the members' forecasts to the model's own and its band, for each day of a record."""
        floor_mw = self.zscore.floor_mw
        forecast_mw = record.members_mw[:, 0]
        if isinstance(self.settings, BlendSettings):
            forecast_mw = blend(record, self.settings.memory_days)
        if isinstance(self.settings, BlendSettings | ElmanSettings):
            forecast_mw = corrected(record, forecast_mw, floor_mw, self.settings.memory_days)
        p10_mw, p90_mw = bands(record, forecast_mw, floor_mw)
        return {"forecast_mw": forecast_mw, "p10_mw": p10_mw, "p90_mw": p90_mw}

    def to_files(self) -> dict[str, bytes]:
        """File names and contents: JSON and safetensors."""
        header = _ModelHeader(**{name: getattr(self, name) for name in _ModelHeader.model_fields})
        arrays = prefixed("signature", asdict(self.signature)) | prefixed("record", asdict(self.record))
        for name, weights in self.weights.items():
            arrays |= prefixed(name, weights)
        return dict(zip([_HEADER_FILE, _ARRAYS_FILE], pack(_FORMAT, header, arrays), strict=True))

    @classmethod
    def from_files(cls, files: Mapping[str, bytes]) -> Self:
        """The reverse of `to_files`."""
        if missing := [name for name in (_HEADER_FILE, _ARRAYS_FILE) if name not in files]:
            raise HeatpriceError(f"The stored model lacks {missing[0]}. Train again.")
        header, arrays = unpack(_FORMAT, _ModelHeader, files[_HEADER_FILE], files[_ARRAYS_FILE])
        return cls(
            settings=header.settings,
            dataset=header.dataset,
            trained_until=pd.Timestamp(header.trained_until).tz_convert("UTC"),
            timezone=header.timezone,
            zscore=header.zscore,
            signature=Signature(**under("signature", arrays)),
            weights={member.name: under(member.name, arrays) for member in members_of(header.settings)},
            record=Record(**under("record", arrays)),
            curves=header.curves,
        )
