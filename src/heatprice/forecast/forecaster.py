"""A trained model, with all that it needs to forecast, and its stored form."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from pydantic import Field

from heatprice.core.clock import wall_clock
from heatprice.core.errors import HeatpriceError
from heatprice.core.formats import Document, StoredFormat
from heatprice.core.schema import Schema
from heatprice.forecast.calibration.bands import with_bands
from heatprice.forecast.calibration.record import Record
from heatprice.forecast.calibration.stacking import stacked
from heatprice.forecast.calibration.weights import blend_weights, corrected
from heatprice.forecast.features.signature import Signature
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.models.member import Member, Model
from heatprice.forecast.models.registry import stored_model
from heatprice.forecast.spec import ForecastSpec
from heatprice.forecast.storage import pack, prefixed, under, unpack

_HEADER_FILE, _ARRAYS_FILE = "model.json", "model.safetensors"


def _with_spec(header: Document) -> Document:
    """Format 1 knew one protocol."""
    inputs = {"A": [], "B": ["solar"], "C": ["wind"], "D": ["solar", "wind"]}[header["dataset"]]
    spec = {"issue_time": "14:00", "quantiles": [0.1, 0.9]}
    return header | {"spec": spec | {"inputs": ["temperature", *inputs], "features_version": 1}}


_FORMAT = StoredFormat("model", [_with_spec])  # stored weights are tied to the features, so those count too


class _ModelHeader(Schema):
    settings: dict[str, Any]
    spec: ForecastSpec
    dataset: str
    trained_until: datetime
    timezone: str
    zscore: ZScore
    curves: dict[str, list[float]]
    left_out: dict[str, str] = Field(default_factory=dict)


@dataclass(frozen=True, eq=False, repr=False)
class Forecaster:
    """A model that has seen no demand from `trained_until` on."""

    model: Model
    spec: ForecastSpec
    dataset: str
    trained_until: pd.Timestamp
    timezone: str
    zscore: ZScore
    signature: Signature
    members: list[Member]  # fitted
    record: Record  # of the validation days
    curves: dict[str, list[float]]
    later_records: list[Record] = field(default_factory=list)  # of the same, from two days ahead on
    left_out: dict[str, str] = field(
        default_factory=dict
    )  # a blend's members that could not be loaded, and why

    def __repr__(self) -> str:
        return f"Forecaster({self.name}, dataset {self.dataset}, trained until {self.trained_until})"

    @property
    def name(self) -> str:
        return self.model.name

    @property
    def members_alone(self) -> dict[str, Self]:
        """A blend's members, each as if it had been trained alone. Any other model has none."""
        return {
            member.name: replace(
                self.with_members([member.name]),
                model=member,
                left_out={},
                curves={name: curve for name, curve in self.curves.items() if name.startswith(member.name)},
            )
            for member in self.members
            if member.name != self.name
        }

    def with_members(self, names: Collection[str]) -> Self:
        """Without the others, as if they had never been trained."""
        places = [place for place, member in enumerate(self.members) if member.name in names]
        return replace(
            self,
            members=[self.members[place] for place in places],
            record=self.record.of_members(places),
            later_records=[record.of_members(places) for record in self.later_records],
        )

    @cached_property
    def validation(self) -> pd.DataFrame:
        """A backtest on the validation days, made before the model was fitted on them too."""
        columns = {"actual_mw": self.record.actual_mw, **self.conclude(self.record, self.spec.quantiles)}
        frame = self.record.on_real_hours(columns, self.record.days, self.spec, self.timezone)
        repeated = wall_clock(frame.index, self.timezone).duplicated()  # only the first has its actual here
        return frame.assign(actual_mw=frame["actual_mw"].mask(repeated))

    def weights(self, record: Record) -> np.ndarray:
        """The members' weights on each day of a record, [days, members]."""
        if len(self.members) > 1 and (memory_days := self.model.calibration_days):
            return blend_weights(record, memory_days)
        return np.full(record.members_mw.shape[:2], 1 / len(self.members))

    def conclude(self, record: Record, levels: tuple[float, ...]) -> dict[str, np.ndarray]:
        """From the members' forecasts to the model's own and its quantiles, for each day of a record."""
        floor_mw = self.zscore.floor_mw
        forecast_mw = np.einsum("dm,dmh->dh", self.weights(record), record.members_mw)
        if memory_days := self.model.calibration_days:
            forecast_mw = corrected(record, forecast_mw, floor_mw, memory_days)
            if self.spec.features_version > 1:
                forecast_mw = stacked(record, forecast_mw, floor_mw, memory_days, self.spec.issue_hour)
        return with_bands(record, forecast_mw, floor_mw, levels)

    def to_files(self) -> dict[str, bytes]:
        """File names and contents: JSON and safetensors."""
        shared = {name: getattr(self, name) for name in _ModelHeader.model_fields.keys() - {"settings"}}
        header = _ModelHeader(settings=self.model.model_dump(mode="json"), **shared)
        arrays = prefixed("signature", asdict(self.signature)) | prefixed("record", self.record.arrays)
        for record in self.later_records:
            arrays |= prefixed(f"record_{record.days_ahead}", record.arrays)
        for member in self.members:
            arrays |= prefixed(member.name, member.save())
        return dict(zip([_HEADER_FILE, _ARRAYS_FILE], pack(_FORMAT, header, arrays), strict=True))

    @classmethod
    def from_files(cls, files: Mapping[str, bytes]) -> Self:
        """The reverse of `to_files`."""
        if missing := [name for name in (_HEADER_FILE, _ARRAYS_FILE) if name not in files]:
            raise HeatpriceError(f"The stored model lacks {missing[0]}. Train again.")
        header, arrays = unpack(_FORMAT, _ModelHeader, files[_HEADER_FILE], files[_ARRAYS_FILE])
        model = stored_model(header.settings)
        members = [member for member in model.members if member.name not in header.left_out]
        later = {days: under(f"record_{days}", arrays) for days in range(2, header.spec.days + 1)}
        return cls(
            model=model,
            spec=header.spec,
            dataset=header.dataset,
            trained_until=pd.Timestamp(header.trained_until).tz_convert("UTC"),
            timezone=header.timezone,
            zscore=header.zscore,
            signature=Signature(**under("signature", arrays)),
            members=[member.load(under(member.name, arrays)) for member in members],
            record=Record(**under("record", arrays), days_ahead=1),
            curves=header.curves,
            later_records=[Record(**own, days_ahead=days) for days, own in later.items()],
            left_out=header.left_out,
        )
