"""The sliding windows that the models train on."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import Self

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from heatprice.core.clock import local_day
from heatprice.core.formats import StoredFormat
from heatprice.core.schema import Schema
from heatprice.forecast.features.timeline import Timeline, lay_out
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import History
from heatprice.forecast.spec import ForecastSpec
from heatprice.forecast.storage import pack, prefixed, under, unpack

_FORMAT = StoredFormat("set of supervectors")


class _Header(Schema):
    until: datetime
    first_day: date
    spec: ForecastSpec
    window_hours: int | None
    zscore: ZScore


@dataclass(frozen=True)
class Supervectors:
    """The training period's windows, for all datasets at once.

    Windows overlap, so each series is kept once, beside the windows' origins: the first hour that each one
    is to forecast. They are cut and z-scored when a model asks for them.
    """

    until: pd.Timestamp
    timeline: Timeline
    zscore: ZScore
    window_hours: int | None  # None for a day-ahead window
    origins: np.ndarray

    def in_windows_of(self, hours: int | None) -> Self:
        """The same series, in the windows of another model."""
        if hours == self.window_hours:
            return self
        return replace(self, window_hours=hours, origins=find_origins(self.timeline, hours))

    def to_bytes(self) -> bytes:
        """A line of JSON, then safetensors."""
        line = self.timeline
        header = _Header(
            until=self.until,
            spec=line.spec,
            first_day=line.first_day,
            window_hours=self.window_hours,
            zscore=self.zscore,
        )
        series = {"demand_mw": line.demand_mw, "actual_mw": line.actual_mw, "day_kind": line.day_kind}
        arrays = {"origins": self.origins, **prefixed("weather", line.weather)}
        return b"\n".join(pack(_FORMAT, header, series | arrays))

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        """The reverse of `to_bytes`."""
        text, _, body = content.partition(b"\n")
        header, arrays = unpack(_FORMAT, _Header, text, body)
        weather = under("weather", arrays)
        line = Timeline(
            header.spec,
            header.first_day,
            arrays["demand_mw"],
            arrays["actual_mw"],
            weather,
            arrays["day_kind"],
        )
        until = pd.Timestamp(header.until).tz_convert("UTC")
        return cls(until, line, header.zscore, header.window_hours, arrays["origins"])


def build_supervectors(
    history: History, zscore: ZScore, window_hours: int | None, until: pd.Timestamp
) -> Supervectors:
    """The windows of everything before `until`."""
    timeline = lay_out(history, [local_day(until, history.timezone) + timedelta(days=2)], until)
    return Supervectors(until, timeline, zscore, window_hours, find_origins(timeline, window_hours))


def find_origins(timeline: Timeline, window_hours: int | None) -> np.ndarray:
    """The slots from which there is something to learn.

    A day-ahead window moves by one hour, and needs half of the last day's demand and a target. That of
    Li, Wallin and Song moves by half its length, and neither it nor its target spans a gap.
    """
    has_weather = np.isfinite(timeline.weather["temperature"])
    inputs, targets = np.isfinite(timeline.demand_mw), np.isfinite(timeline.actual_mw) & has_weather
    if window_hours is None:
        return np.flatnonzero(
            (_count(inputs, 24, 0) >= 12) & (_count(targets, 0, timeline.spec.ahead_hours) > 0)
        )
    step = window_hours // 2
    whole = (_count(inputs & has_weather, window_hours, 0) == window_hours) & (
        _count(targets, 0, step) == step
    )
    return np.flatnonzero(whole[::step]) * step


def _count(flags: np.ndarray, before: int, after: int) -> np.ndarray:
    """How many flags are set among the `before` slots up to each slot and the `after` from it on."""
    return sliding_window_view(np.pad(flags, (before, after)), before + after).sum(axis=1)[: len(flags)]
