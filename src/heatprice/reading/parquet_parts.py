"""Parquet files of many meters, cut into files of a few without ever holding the whole."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import parquet

from heatprice.core.errors import InputError
from heatprice.reading.hints import CustomerHints
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.containers import PARQUET_MARK, read_tables
from heatprice.reading.tables.keys import is_measured
from heatprice.reading.tables.table import Column
from heatprice.reading.time.time_columns import find_time

_WIDEST_LONG_FORM = 30
_HEAD_ROWS, _BATCH_ROWS, _HELD_ROWS = 200, 500_000, 8_000_000


@dataclass(frozen=True)
class Part:
    """Some meters' readings, for `read_customers`."""

    files: dict[Path, Path]  # each with the user's file that it was cut from
    hints: CustomerHints


def split_meters(paths: Sequence[Path], hints: CustomerHints, meters: int, folder: Path) -> list[Part] | None:
    """Parts of at most so many meters. None unless all files are Parquet, and either wide or in long form."""
    if not all(map(_is_parquet, paths)):
        return None
    part_of: dict[str, int] = {}
    parts, keys = defaultdict[int, dict[Path, Path]](dict), set()

    def place(name: str) -> int:
        return part_of.setdefault(name, len(part_of) // meters)

    folder.mkdir(parents=True, exist_ok=True)
    for number, path in enumerate(dict.fromkeys(paths)):
        try:
            file = parquet.ParquetFile(path, buffer_size=1 << 16, pre_buffer=False)
            if not (layout := _layout(file, hints, folder / "head.parquet")):
                return None
            key, times = layout
            keys.add(key)
            pieces = _long(file, key, place, folder) if key else _wide(file, times, place)
            for part, table in pieces:
                parts[part][piece := folder / f"{part}-{number}.parquet"] = path
                parquet.write_table(table, piece, use_dictionary=[key] if key else False)
        except (pa.ArrowException, OSError) as error:
            raise InputError(f"{path}: cannot be read by parts ({error}). Export or copy it again.") from None
    # A part may hold a single customer, whose column would no longer show itself as the key.
    hints = hints.model_copy(update={"customer": keys.pop()}) if len(keys) == 1 else hints
    return [Part(parts[part], hints) for part in sorted(parts)]


def _is_parquet(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(4) == PARQUET_MARK
    except OSError:
        return False


def _layout(
    file: parquet.ParquetFile, hints: CustomerHints, scratch: Path
) -> tuple[str | None, list[str]] | None:
    """The column that names the customer, or else those that every part of a wide file needs."""
    names = file.schema_arrow.names
    if not file.metadata.num_rows or len(set(names)) < len(names) or hints.select:
        return None
    edge = names if len(names) <= 60 else names[:50] + names[-10:]
    head = next(file.iter_batches(_HEAD_ROWS, columns=edge))
    parquet.write_table(pa.Table.from_batches([head]), scratch)
    try:
        table = read_tables(scratch)[0]
        times = {column.name for time in find_time(table, hints, "") for column in time.columns}
    except InputError:
        return None  # the reader will say why, in the file's own name
    if hints.customer or len(names) <= _WIDEST_LONG_FORM:
        keys = [
            column.name
            for column in table.columns
            if (column.name == hints.customer if hints.customer else column.name in vocabulary.KEY)
            and column.name not in times
            and not is_measured(column)
        ]
        return (
            (keys[0], [])
            if len(keys) == 1 and keys[0] in names and _names_meters(table.find(keys[0], ""), hints)
            else None
        )
    shared = times | {column.name for column in table.columns if column.name in vocabulary.UNIT}
    return None, [name for name in edge if name.strip() in shared or name.startswith("__index_level")]


def _names_meters(column: Column, hints: CustomerHints) -> bool:
    """A column headed "meter 1" may as well hold that meter's use."""
    return bool(hints.customer) or column.look() is Look.TEXT or not any(map(str.isdigit, column.name))


def _wide(
    file: parquet.ParquetFile, times: list[str], place: Callable[[str], int]
) -> Iterator[tuple[int, pa.Table]]:
    columns = defaultdict(list)
    for name in file.schema_arrow.names:
        if name not in times:
            columns[place(name.strip())].append(name)
    for part, names in columns.items():
        yield part, file.read([*times, *names], use_threads=False).replace_schema_metadata()


def _long(
    file: parquet.ParquetFile, key: str, place: Callable[[str], int], folder: Path
) -> Iterator[tuple[int, pa.Table]]:
    """The rows may be in any order. They are sorted into parts in one pass, and set down now and then."""
    held, stored = defaultdict[int, list[pa.RecordBatch]](list), defaultdict[int, list[Path]](list)

    def set_down() -> None:
        for part, batches in held.items():
            stored[part].append(path := folder / f"rows-{part}-{len(stored[part])}.parquet")
            parquet.write_table(pa.Table.from_batches(batches), path, use_dictionary=[key])
        held.clear()

    for number, batch in enumerate(file.iter_batches(_BATCH_ROWS, use_threads=False), start=1):
        codes, names = Column(key, pa.chunked_array([batch[key]])).encoded()
        part_of_row = np.array([place(name) for name in names])[codes]
        order = np.argsort(part_of_row, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(part_of_row[order])) + 1):
            held[int(part_of_row[rows[0]])].append(batch.take(rows))
        if number % (_HELD_ROWS // _BATCH_ROWS) == 0:
            set_down()
    set_down()
    for part, paths in stored.items():
        yield part, pa.concat_tables(parquet.ParquetFile(path).read(use_threads=False) for path in paths)
        for path in paths:
            path.unlink()
