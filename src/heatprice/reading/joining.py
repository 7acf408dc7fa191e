"""Several files, or sheets, to one series on the hours of the network's clock."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoSuchColumn, NoTable
from heatprice.reading.formats.sources import read_known
from heatprice.reading.hints import DemandHints, ElectricityHints, FileHints, WeatherHints
from heatprice.reading.quantities import counters
from heatprice.reading.quantities.choice import heat_rows
from heatprice.reading.quantities.heat import Metered
from heatprice.reading.quantities.totals import check_counter
from heatprice.reading.request import ReadRequest
from heatprice.reading.source import Source
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.keys import selected
from heatprice.reading.tables.pivots import by_quantity, side_by_side, unpivoted
from heatprice.reading.tables.table import Table
from heatprice.reading.time.checks import MAX_YEARS
from heatprice.reading.time.stamps import HOUR_S
from heatprice.reading.time.steps import Steps, overlay
from heatprice.reading.time.time_columns import with_year

Paths = str | Path | Iterable[str | Path]
T = TypeVar("T")

_EMPTY_ENDS_S = 3 * HOUR_S


def read_each(paths: Paths, request: ReadRequest, read: Callable[[Table], T | None]) -> list[T]:
    """What `read` makes of every table. It returns None for one that was not yet known."""
    files = [Path(path) for path in ([paths] if isinstance(paths, str | Path) else paths)]
    if not files:
        raise InputError(f"data.{request.key.removeprefix('read.')}: the list is empty. Name a file.")
    parts = [part for path in dict.fromkeys(files) for part in _read_file(path, request, read)]
    if not (known := [part for part in parts if part is not None]):
        fault = "no row has a valid time"
        if request.until < np.inf:
            fault = f"no row is from before {request.spell(request.until)}"
        raise InputError(f"{files[0]}: {fault}. Choose a later day, or add earlier data.")
    return known


def read_sources(paths: Paths, request: ReadRequest, read: Callable[[Source], T]) -> list[tuple[Source, T]]:
    """As `read_each`, for tables of one series."""

    def read_source(table: Table) -> tuple[Source, T] | None:
        source = Source(table, request)
        return (source, read(source)) if len(source.utc) else None

    return read_each(paths, request, read_source)


def _read_file(path: Path, request: ReadRequest, read: Callable[[Table], T | None]) -> list[T | None]:
    """Sheets without the series are passed over."""
    parts: list[T | None] = []
    refusals, hints = [], request.hints
    for sheet in read_known(path, hints.sheet, hints.encoding):
        before = len(parts)
        for table in _beside(sheet, hints):
            try:
                parts.append(read(_tidy(table, request)))
            except (NoSuchColumn, NoTable) as refusal:
                refusals.append(refusal)
        if len(parts) == before:
            request.passed_over.append(f'{path}, sheet "{sheet.sheet}"')
    if not parts:
        raise min(refusals, key=lambda refusal: not isinstance(refusal, NoSuchColumn))
    return parts


def _beside(sheet: Table, hints: FileHints) -> list[Table]:
    """Of tables side by side, those that name the heat or the price, if any does."""
    if len(tables := [sheet] if sheet.convention else side_by_side(sheet)) == 1 or hints.column:
        return tables
    tiers = {
        DemandHints: [vocabulary.HEAT, vocabulary.ENERGY],
        ElectricityHints: [vocabulary.PRICE],
    }.get(type(hints), [])
    naming = ([t for t in tables if any(column.name in words for column in t.columns[1:])] for words in tiers)
    return next(filter(None, naming), tables)


def _tidy(table: Table, request: ReadRequest) -> Table:
    """The rows that were asked for, as a row a step and a column a series."""
    hints = request.hints
    table = selected(table, hints.select, request.key)
    if isinstance(hints, WeatherHints):
        named = hints.temperature or hints.column or ""
        table = with_year(
            table if named in vocabulary.ONLY_VALUE else by_quantity(table), hints.year, request.key
        )
    elif isinstance(hints, DemandHints):
        table = heat_rows(table)
    return unpivoted(table)


def join(parts: list[tuple[Source, Steps]], name: str) -> Steps:
    """Where files overlap, the one that reaches furthest wins: a later export holds the corrections."""
    parts = sorted(parts, key=lambda part: part[1].end[-1] if len(part[1]) else 0)
    upper, joined = parts.pop()
    for source, steps in reversed(parts):
        shortest = min(len(joined), len(steps))
        joined, shared, differing = overlay(joined, steps)
        both = f"{source.name} and {upper.table.source}"
        if differing > 0.5 * shared and shared > 0.8 * shortest:
            cure = f"choose one with {source.key}.sheet" if source.table.sheet else "give one"
            raise InputError(
                f"{both} cover the same time with different values of {name}. "
                f"Files are joined, not added: {cure}."
            )
        if differing:
            source.warnings.append(
                f"{both} give different values of {name} for {differing:,} step(s). The second was used."
            )
    return joined


def join_meters(parts: list[tuple[Source, Metered]], name: str, factor: float) -> Steps:
    """As power in the unit that `factor` turns into MW."""
    _check_units(parts, name)
    joined = [(source, part.scaled(factor)) for source, part in parts if part.kind != "counter"]
    if registers := [(source, part) for source, part in parts if part.kind == "counter"]:
        last, register = registers[-1]  # it rolls over in its own unit
        readings = join([(source, part.scaled(register.factor)) for source, part in registers], name)
        power = counters.to_power(readings)
        check_counter(last, readings, power, name)
        joined.append((last, replace(register, steps=power).scaled(factor)))
    return join(joined, name)


def _check_units(parts: list[tuple[Source, Metered]], name: str) -> None:
    """A file that names no unit may well share that of the others."""
    for source, part in parts:
        if others := [other for _, other in parts if part.assumed and other.factor != part.factor]:
            raise InputError(
                f"{source.name}: no unit is named for {name}, while another file has "
                f"{others[0].how}. Name it in the header, or for all files with {source.key}.unit."
            )


def span(steps: Steps) -> tuple[int, int] | None:
    """From the first to the last step. Long empty ends, such as rows that wait for values, do not count."""
    if np.isnan(steps.value).all():
        return None
    filled = ~np.isnan(steps.value) | (steps.flag > 0)
    start, end = steps.start[np.argmax(filled)], steps.end[-1 - np.argmax(filled[::-1])]
    return (
        int(steps.start[0] if start - steps.start[0] <= _EMPTY_ENDS_S else start),
        int(steps.end[-1] if steps.end[-1] - end <= _EMPTY_ENDS_S else end),
    )


def hours_of(spans: Iterable[tuple[int, int] | None], source: Source, what: str) -> pd.DatetimeIndex:
    """The local hours that hold the spans and have ended by `until`."""
    known = [each for each in spans if each]
    if not known:
        raise InputError(
            f"{source.name}: no usable value of {what}: all are empty, impossible or too late. "
            f"Check the column and its sign, or name another with {source.key}.column=NAME."
        )
    start, end = min(start for start, _ in known), max(end for _, end in known)
    if end - start > MAX_YEARS * 8766 * HOUR_S:
        raise InputError(f"{source.name}: the files span over {MAX_YEARS} years. Check their dates.")
    offset = pd.Timestamp(start, unit="s", tz=source.request.timezone).utcoffset().total_seconds()
    start -= int(start + offset) % HOUR_S
    hours = min(np.ceil((end - start) / HOUR_S), max(np.floor((source.request.until - start) / HOUR_S), 1))
    first = pd.Timestamp(start, unit="s", tz="UTC")
    return pd.date_range(first, periods=int(hours), freq="h", name="time", unit="us")
