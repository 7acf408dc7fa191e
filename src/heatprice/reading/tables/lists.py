"""Lists that may hold no number or date to tell a row from a header by. The caller knows the header."""

import csv
import io
from collections.abc import Callable
from pathlib import Path

import numpy as np

from heatprice.reading.tables.cells import cell_at, is_comment, trim
from heatprice.reading.tables.containers import PARQUET_MARK, read_tables
from heatprice.reading.tables.sheets import WORKBOOK_MARKS, Rows, sheet_rows
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.tables.text import as_utf8, read_bytes

IsHeader = Callable[[list[str]], bool]


def read_list(path: Path, is_header: IsHeader) -> Table | None:
    """The rows below the first header. None without one, or if a row has more cells than it."""
    content = read_bytes(path)
    if content.startswith(PARQUET_MARK):
        return read_tables(path)[0]
    if content.startswith(WORKBOOK_MARKS):
        sheets = sheet_rows(content, str(path), None)
        return next(filter(None, (_below(is_header, rows, source, None) for _, source, rows in sheets)), None)
    text = as_utf8(content, path)[0].decode()
    tables = [_below(is_header, _split(text, delimiter), str(path), delimiter) for delimiter in ",;\t|"]
    return max(filter(None, tables), key=lambda table: len(table.columns), default=None)


def _split(text: str, delimiter: str) -> Rows:
    try:
        return list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return []


def _below(is_header: IsHeader, rows: Rows, source: str, delimiter: str | None) -> Table | None:
    top = next((number for number, row in enumerate(rows) if is_header([*map(trim, row)])), None)
    if top is None:
        return None
    names, body = [*map(trim, rows[top])], {}
    for number, row in enumerate(rows[top + 1 :], start=top + 2):
        cells = [*map(trim, row)]
        if any(cells) and cells != names and not (is_comment(cells) and not any(cells[1:])):
            body[number] = cells
    if not body or any(any(row[len(names) :]) for row in body.values()):
        return None
    columns = [Column.of(name, [cell_at(row, n) for row in body.values()]) for n, name in enumerate(names)]
    return Table(source, columns, np.array([*body]), delimiter=delimiter)
