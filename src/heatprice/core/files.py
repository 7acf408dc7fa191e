"""Writing results so that a reader finds the old file or the new one, never a part."""

import json
import math
import os
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from heatprice.core.clock import iso_local
from heatprice.core.errors import InputError

_MANY_CELLS = 200_000
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write under a temporary name, flush to disk, then rename."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.name}.{uuid.uuid4().hex}.tmp")
    try:
        with temporary.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def staged_folder(folder: Path, replaces: Iterable[str] = ()) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` only if the block succeeds.

    Files in `folder` that match a glob of `replaces` and were not written anew are removed, so that
    results of two runs never mix.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = TemporaryDirectory(prefix=".staging-", dir=folder, ignore_cleanup_errors=True)
    except (FileExistsError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"{folder}: cannot write here ({error.strerror}). Choose another folder.") from None
    with staging:
        yield (scratch := Path(staging.name))
        written = {path.relative_to(scratch) for path in scratch.rglob("*") if path.is_file()}
        earlier = {path.relative_to(folder) for glob in replaces for path in folder.glob(glob)}
        for name in sorted(written):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / name).replace(folder / name)
        for name in earlier - written:
            (folder / name).unlink()
            if name.parent.name and not any((folder / name).parent.iterdir()):
                (folder / name).parent.rmdir()


def csv_text(table: pd.DataFrame, timezone: str = "UTC") -> str:
    """A result table. A time index becomes the first column, `time`; any other index is left out."""
    columns = list(table.reset_index(drop=True).items())
    if is_timed := isinstance(table.index, pd.DatetimeIndex):
        columns.insert(0, ("time", pd.Series(table.index)))
    cells = pd.DataFrame({place: _cells(column, timezone) for place, (_, column) in enumerate(columns)})
    header = [_as_text(name) for name, _ in columns]
    if cells.size > _MANY_CELLS and is_timed and (table.dtypes == "float64").all():
        return cells[:0].to_csv(index=False, header=header, lineterminator="\n") + _plain_rows(cells)
    return cells.to_csv(index=False, header=header, lineterminator="\n")


def json_text(values: Mapping[str, Any]) -> str:
    """Strict JSON: numpy's numbers become plain ones, and NaN becomes null."""
    return json.dumps(_plain(values), indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _plain_rows(cells: pd.DataFrame) -> str:
    """Arrow writes numbers many times faster than pandas. Times and numbers need no quotes."""
    import pyarrow as pa
    from pyarrow import csv

    rows, options = pa.BufferOutputStream(), csv.WriteOptions(include_header=False, quoting_style="none")
    csv.write_csv(pa.Table.from_pandas(cells.rename(columns=str), preserve_index=False), rows, options)
    return rows.getvalue().to_pybytes().decode()


def _cells(column: pd.Series, timezone: str) -> pd.Series:
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        codes, moments = pd.factorize(column)
        return pd.Series(np.array([*iso_local(pd.DatetimeIndex(moments), timezone), ""])[codes])
    if pd.api.types.is_float_dtype(column):
        rounded = column.round(9) + 0.0  # adding zero turns -0.0 into 0.0
        return rounded.astype(object) if rounded.dtype == float else rounded  # Python prints them faster
    if pd.api.types.is_numeric_dtype(column):
        return column
    if isinstance(column.dtype, pd.StringDtype):  # long tables repeat few names
        codes, names = pd.factorize(column)
        return pd.Series(np.array([*map(_as_text, names), ""], dtype=object)[codes], dtype=object)
    return column.astype(object).map(_as_text)


def _as_text(cell: Any) -> Any:
    """Keep a spreadsheet from running a user's name as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value
