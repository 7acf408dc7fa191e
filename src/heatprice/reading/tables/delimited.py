"""Delimited text to columns of text."""

import csv
import io
import re
from collections import Counter
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from heatprice.core.errors import InputError
from heatprice.reading.tables.cells import Look, cell_at, is_comment, look
from heatprice.reading.tables.delimiters import cells_of, with_delimiter
from heatprice.reading.tables.layout import HEAD_ROWS, Layout, check_head, find_layout

_HEAD_BYTES = 2_000_000
_BLOCK_BYTES = 1 << 24


def split_text(text: bytes, source: str) -> tuple[Layout, list[pa.ChunkedArray], np.ndarray, str] | None:
    """The layout, the columns below the header, their row numbers and the delimiter. None without data."""
    if len(lines := _head(text)) == HEAD_ROWS:
        tail = text[-4000:].decode(errors="replace").strip().splitlines()[-20:]
        first, last = ([re.split(r"[,;\t|]", line, maxsplit=20) for line in part] for part in (lines, tail))
        check_head(first, last, source)
    text, delimiter = with_delimiter(text, lines)
    lines = _head(text)
    rows, starts = _records(lines, delimiter)
    layout = find_layout(rows)
    if layout is None:
        _check_quotes([pa.chunked_array([[cell for row in rows for cell in row]], pa.string())], None, source)
        return None
    skipped = starts[layout.first_row]
    body = pa.py_buffer(text).slice(sum(len(line.encode()) for line in lines[:skipped]))
    usual = Counter(len(row) for row in rows[layout.first_row :] if any(row)).most_common(1)[0][0]
    columns, numbers = _columns(body, delimiter, usual, len(layout.names) or usual, skipped + 1, source)
    if b'"' in text and text.count(b"\n") > skipped + len(numbers):
        _check_quotes(columns, numbers, source)
    return layout, columns, numbers, delimiter


def _head(text: bytes) -> list[str]:
    """Up to `HEAD_ROWS` lines. Long ones stop at `_HEAD_BYTES`, once there are more than 20."""
    file = io.BytesIO(text)
    lines = list(islice(file, 21))
    while len(lines) < HEAD_ROWS and file.tell() <= _HEAD_BYTES and (line := file.readline()):
        lines.append(line)
    return [line.decode() for line in lines]


def _records(lines: list[str], delimiter: str) -> tuple[list[list[str]], list[int]]:
    """Rows, and the line where each starts. A quoted cell may hold line breaks."""
    harmless = [
        "\n" if re.match(r'"?sep=', line) else line.replace('"', "") if line.startswith("#") else line
        for line in lines
    ]
    reader = csv.reader(harmless, delimiter=delimiter)
    rows, starts = [], [0]
    try:
        for row in reader:
            rows.append(row)
            starts.append(reader.line_num)
    except csv.Error:
        pass  # an endless cell; the rows before it are enough to go on
    return rows, starts


def _columns(
    body: pa.Buffer, delimiter: str, width: int, named: int, first_number: int, source: str
) -> tuple[list[pa.ChunkedArray], np.ndarray]:
    """Arrow reads the rows of the usual width. The others are padded or cut, and put back in their place."""
    odd: dict[int, list[str]] = {}

    def keep(row: arrow_csv.InvalidRow) -> str:
        odd[row.number - 1] = cells_of(row.text.replace("\n", " "), delimiter)
        if row.text.count("\n") > 1 and _holds_rows(row.text):
            swallowed.append(row.number - 1)
        return "skip"

    swallowed: list[int] = []
    names = [str(place) for place in range(width)]
    try:
        table = arrow_csv.read_csv(
            body,
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=_BLOCK_BYTES),
            arrow_csv.ParseOptions(
                delimiter=delimiter,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=keep,
            ),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        raise InputError(f"{source}: a line or a quoted cell never ends. Close the quote.") from None
    if swallowed:
        raise _open_quote(source, first_number + swallowed[0])
    count = table.num_rows + len(odd)
    numbers = np.arange(first_number, first_number + count, dtype=np.int32)
    usual = np.delete(np.arange(count), list(odd))
    for column in table.columns[named:]:
        if (place := pc.index(pc.match_substring_regex(column, r"\S"), True).as_py()) >= 0:
            raise _too_long(source, numbers[usual[place]])
    for place, row in odd.items():
        is_data = not is_comment(row) and any(look(cell) in (Look.NUMBER, Look.STAMP) for cell in row[:2])
        if is_data and any(map(str.strip, row[named:])):
            raise _too_long(source, numbers[place])
    blank = pa.chunked_array([pa.repeat("", table.num_rows if named > width else 0)])
    columns = table.columns[:named] + [blank] * (named - width)
    return (_with_rows(columns, odd, usual) if odd else columns), numbers


def _with_rows(columns: list[pa.ChunkedArray], odd: dict[int, list[str]], usual: np.ndarray) -> list:
    order = np.argsort(np.concatenate([usual, list(odd)]), kind="stable")
    in_order = min(odd) >= len(usual)
    for place, column in enumerate(columns):
        cells = pa.array([cell_at(row, place) for row in odd.values()], pa.string())
        column = pa.chunked_array([*column.chunks, cells])
        columns[place] = column if in_order else column.take(order)
    return columns


def _holds_rows(cell: str) -> bool:
    return bool(re.search(r"\n[^\n]*\d[^\n]*[,;\t|][^\n]*\d|\n[^\n]*[,;\t|] ?-?\d", cell))


def _check_quotes(columns: list[pa.ChunkedArray], numbers: np.ndarray | None, source: str) -> None:
    """A quote that is never closed swallows the rows after it."""
    for column in columns:
        for place in pc.indices_nonzero(pc.match_substring(column, "\n")).to_pylist():
            if _holds_rows(column[place].as_py()):
                raise _open_quote(source, 1 if numbers is None else numbers[place])


def _open_quote(source: str, number: int) -> InputError:
    return InputError(
        f"{source}, row {number}: a quote opens here and swallows the next rows. Close or remove it."
    )


def _too_long(source: str, number: int) -> InputError:
    return InputError(
        f"{source}, row {number}: more cells than the header has names. "
        "Name every column, and quote any cell that holds the delimiter, such as a decimal comma."
    )
