"""Forecasts of many series as the rows of a Parquet file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import parquet

from heatprice.forecast.calibration.record import on_real_hours
from heatprice.workflows.meters.schedule import IssueDays


@dataclass(frozen=True, eq=False)
class RealHours:
    """The 23, 24 or 25 hours of some days, and where each is among the replayed days' 24."""

    hours: pd.DataFrame  # `issued` and `slot`
    timezone: str

    @classmethod
    def of(cls, schedule: IssueDays, wanted: list[date]) -> Self:
        days, rows = schedule.days, [schedule.days.dates[place] for place in schedule.replayed]
        slots = {"slot": np.arange(24 * len(rows)).reshape(-1, 24)}
        hours = on_real_hours(slots, rows, wanted or rows[:1], 1, days.spec, days.timezone)
        return cls(hours if wanted else hours[:0], days.timezone)

    @property
    def times(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(self.hours.index)

    def take(self, by_day: np.ndarray) -> np.ndarray:
        """[series, replayed days, 24] as [series, hours]."""
        return by_day.reshape(len(by_day), -1)[:, self.hours["slot"].to_numpy()]

    def table(self, key: str, names: Sequence[str], columns: Mapping[str, np.ndarray]) -> pa.Table:
        """A row for each series and hour, from columns of [series, hours]."""
        series, hour = np.indices((len(names), len(self.hours))).reshape(2, -1)
        local = pa.timestamp("us", self.timezone)
        return pa.table(
            {
                key: pa.array(list(names), pa.string()).take(series),
                "time": pa.array(self.times).cast(local).take(hour),
                "issued": pa.array(self.hours["issued"]).cast(local).take(hour),
                **{name: pa.array(values.ravel(), from_pandas=True) for name, values in columns.items()},
            }
        )


def parquet_bytes(table: pa.Table) -> bytes:
    parquet.write_table(table, sink := pa.BufferOutputStream())
    return sink.getvalue().to_pybytes()


def join_files(pieces: Iterable[Path], path: Path) -> None:
    """One piece is in memory at a time."""
    first, *_ = pieces = list(pieces)
    with parquet.ParquetWriter(path, parquet.read_schema(first)) as writer:
        for piece in pieces:
            writer.write_table(parquet.ParquetFile(piece).read())
