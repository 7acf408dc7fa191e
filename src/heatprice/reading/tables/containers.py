"""Any container (delimited text, JSON, a web page, a workbook, Parquet) to tables."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoTable
from heatprice.reading.tables.cells import cell_at, trim
from heatprice.reading.tables.delimited import split_text
from heatprice.reading.tables.layout import HEAD_ROWS, Layout, check_head, find_layout
from heatprice.reading.tables.records import is_json, json_table, parse_json
from heatprice.reading.tables.sheets import WORKBOOK_MARKS, page_rows, sheet_rows
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.tables.text import as_utf8, check_cells, read_bytes

PARQUET_MARK = b"PAR1"


def read_tables(
    path: Path,
    sheet: str | None = None,
    encoding: str | None = None,
    parse: Callable[[bytes, str], Table | None] | None = None,
) -> list[Table]:
    """The tables of a file, of which only a workbook has several. The content decides, not the suffix.

    `parse` takes the place of `text_table`.
    """
    content = read_bytes(path)
    if content.startswith(PARQUET_MARK):
        tables: list[Table | None] = [_parquet(content, str(path))]
    elif content.startswith(WORKBOOK_MARKS):
        sheets = (
            (name, _sheet(rows, source)) for name, source, rows in sheet_rows(content, str(path), sheet)
        )
        tables = [table and replace(table, sheet=name) for name, table in sheets]
    else:
        content, code_page = as_utf8(content, path, encoding)
        table = (parse or text_table)(content, str(path))
        tables = [table and replace(table, code_page=code_page)]
    if not (filled := [table for table in tables if table and len(table.rows)]):
        raise NoTable(f"{path}: no rows of data. Export it again, with a header and a row a step.")
    return filled


def text_table(content: bytes, source: str) -> Table | None:
    """None without rows of data."""
    if is_json(content):
        return json_table(parse_json(content, source), source)
    if content[:200].lstrip().startswith(b"<") and (rows := page_rows(content.decode(), source)):
        return _sheet(rows, source)
    if content[:200].lstrip().startswith((b"{", b"<?xml", b"<html", b"<!", b"%PDF")):
        raise InputError(f"{source}: this is not a table. Export it as CSV, JSON, xlsx or Parquet.")
    middle = content[content.rfind(b"\n", 0, len(content) // 2) + 1 : content.find(b"\n", len(content) // 2)]
    width = 1 + (middle.count(b"\t") or middle.count(b";") or middle.count(b","))
    check_cells(source, content.count(b"\n"), width)
    if not (split := split_text(content, source)):
        return None
    layout, cells, numbers, delimiter = split
    return Table(source, _named(layout, cells), numbers, layout.preamble, delimiter)


def _named(layout: Layout, cells: list[pa.ChunkedArray]) -> list[Column]:
    columns, seen = [], Counter[str]()
    for place, column in enumerate(cells):
        name, unit = cell_at(layout.names, place), cell_at(layout.units, place)
        if not name and not Column("", column).sample:
            continue
        name = name or f"column {place + 1}"
        seen[name] += 1
        unique = name if seen[name] == 1 else f"{name} #{seen[name]}"
        columns.append(Column(unique, column, unit.strip("[]() "), namesake=seen[name] > 1))
    return columns


def _parquet(content: bytes, source: str) -> Table:
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(pa.py_buffer(content))
        check_cells(source, file.metadata.num_rows, file.metadata.num_columns)
        table = file.read(use_threads=False)
    except (pa.ArrowException, OSError):
        raise InputError(f"{source}: the Parquet file is damaged. Export or copy it again.") from None
    names, cells = [], []
    for name, column in zip(table.column_names, table.columns, strict=True):
        if pa.types.is_dictionary(column.type):
            column = column.cast(column.type.value_type)
        if not (pa.types.is_nested(column.type) or "binary" in str(column.type)):
            names.append("" if name.startswith("__index_level") else trim(name))
            cells.append(column)
    return Table(source, _named(Layout(0, names, [], ""), cells), np.arange(1, table.num_rows + 1))


def _sheet(rows: list[list[str]], source: str) -> Table | None:
    if rows and len(rows[-1]) == 1 and re.search(r"[;\t]|:\d\d,", rows[-1][0]):  # a CSV that was never split
        return text_table("".join(f"{row[0]}\n" for row in rows).encode(), source)
    if len(rows) > HEAD_ROWS:
        check_head(rows[:HEAD_ROWS], rows[-20:], source)
    if not (layout := find_layout(rows[:HEAD_ROWS])):
        return None
    cells = [pa.chunked_array([column]) for column in zip(*rows[layout.first_row :], strict=True)]
    return Table(source, _named(layout, cells), np.arange(layout.first_row, len(rows)) + 1, layout.preamble)
