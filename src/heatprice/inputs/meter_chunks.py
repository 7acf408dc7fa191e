"""Customers' readings, kept on disk a chunk of meters at a time. No process needs them all at once."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import time
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError
from heatprice.core.files import write_atomically
from heatprice.core.notices import Notices
from heatprice.reading.hints import CustomerHints
from heatprice.reading.parquet_parts import Part, split_meters
from heatprice.reading.series import read_customers

Map = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]  # as the built-in, here or on a cluster
_MOST_WARNINGS = 10


@dataclass(frozen=True, eq=False)
class Chunk:
    path: Path  # of a [meters, hours] array
    hours: pd.DatetimeIndex
    first_reading: pd.Series  # by meter

    @classmethod
    def store(cls, readings: pd.DataFrame, path: Path) -> Self:
        np.save(content := io.BytesIO(), np.ascontiguousarray(readings.to_numpy(float).T))
        write_atomically(path, content.getvalue())
        known = readings.notna()
        return cls(path, pd.DatetimeIndex(readings.index), known.idxmax().where(known.any()))

    @property
    def names(self) -> pd.Index:
        return self.first_reading.index

    def read(self, names: pd.Index) -> pd.DataFrame:
        rows = np.flatnonzero(self.names.isin(names))
        return pd.DataFrame(np.load(self.path, mmap_mode="r")[rows].T, self.hours, self.names[rows])


@dataclass(frozen=True, eq=False)
class Chunks:
    chunks: list[Chunk] = field(default_factory=list)

    @cached_property
    def first_reading(self) -> pd.Series:
        return pd.concat(chunk.first_reading for chunk in self.chunks)

    @cached_property
    def hours(self) -> pd.DatetimeIndex:
        first, last = min(each.hours[0] for each in self.chunks), max(each.hours[-1] for each in self.chunks)
        return pd.date_range(first, last, freq="h", name="time")

    def holding(self, names: pd.Index) -> Self:
        return type(self)([chunk for chunk in self.chunks if chunk.names.isin(names).any()])

    def read(self, names: pd.Index, hours: pd.DatetimeIndex) -> pd.DataFrame:
        """NaN for meters and hours that are not there."""
        tables = [chunk.read(names).reindex(hours) for chunk in self.holding(names).chunks]
        return pd.concat([pd.DataFrame(index=hours), *tables], axis=1).reindex(columns=names).astype(float)


@dataclass(frozen=True, eq=False)
class _Read:
    chunks: list[Chunk]
    total: pd.Series
    summaries: list[str]
    warnings: list[str]
    refusal: str | None = None


def store_chunks(readings: pd.DataFrame, meters: int, stem: Path) -> list[Chunk]:
    return [
        Chunk.store(readings.iloc[:, first : first + meters], Path(f"{stem}-{first}.npy"))
        for first in range(0, readings.shape[1], meters)
    ]


def read_chunks(
    files: Sequence[Path],
    hints: CustomerHints,
    timezone: str,
    meters: int,
    folder: Path,
    each: Map,
    notices: Notices,
    issue_time: time | None = None,
) -> tuple[Chunks, pd.Series]:
    """Also gives the sum of the readings. Only Parquet is read by parts."""
    parts = split_meters(files, hints, meters, folder) or [Part({file: file for file in files}, hints)]
    read = partial(_read_part, timezone=timezone, meters=meters, folder=folder, issue_time=issue_time)
    chunks: list[Chunk] = []
    total, warnings, refusals = pd.Series(dtype=float), [], []
    for result in (map if len(parts) == 1 else each)(read, enumerate(parts)):
        if result.refusal:
            refusals.append(result.refusal)
            continue
        if not chunks:
            first_of = f" (the first of {len(parts):,} parts)" * (len(parts) > 1)
            notices.note(*(line + first_of for line in result.summaries))
        total = total.add(result.total, fill_value=0) if chunks else result.total
        chunks += result.chunks
        warnings += result.warnings
    if not chunks:
        raise InputError(refusals[0])
    warnings = [
        *(f"A part is left out, with its meters. {why}" for why in refusals),
        *dict.fromkeys(warnings),
    ]
    notices.warn(*warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        notices.warn(f"{files[0]}: {len(warnings) - _MOST_WARNINGS:,} more warnings like these.")
    return Chunks(chunks), total


def _read_part(
    numbered: tuple[int, Part], timezone: str, meters: int, folder: Path, issue_time: time | None
) -> _Read:
    number, part = numbered

    def renamed(line: str) -> str:
        for piece, source in part.files.items():
            if piece != source:  # whose row numbers differ
                line = str(source).join(re.split(rf"{re.escape(str(piece))}(?:, row \d+)?", line))
        return line

    try:
        reading = read_customers(
            list(part.files), part.hints, timezone, skip_faulty=True, issue_time=issue_time
        )
    except InputError as error:
        return _Read([], pd.Series(), [], [], renamed(str(error)))
    assert reading.interpolated is not None
    readings = reading.table.mask(reading.interpolated)  # such an hour may owe its value to a later reading
    return _Read(
        store_chunks(readings, meters, folder / f"chunk-{number}"),
        readings.sum(axis=1, min_count=1),
        list(map(renamed, reading.summaries)),
        list(map(renamed, reading.warnings)),
    )
