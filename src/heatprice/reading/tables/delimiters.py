"""What sets the cells of a text file apart."""

import csv
import re
from itertools import product

from heatprice.reading.tables.cells import Look, look

_DELIMITERS = "\t;|,"  # the comma is last, since it may be a decimal mark


def with_delimiter(text: bytes, lines: list[str]) -> tuple[bytes, str]:
    """The text as a CSV parser needs it, and its delimiter, judged from its first `lines`."""
    delimiter = _delimiter(lines)
    if delimiter is None:
        return _single_or_aligned(text, lines), "\t"
    if _wrapped_in_quotes(lines, delimiter):
        text = re.sub(rb'(?m)^"(.*)"$', rb"\1", text).replace(b'""', b'"')
    if any(f'{delimiter} "' in line for line in lines):
        text = re.sub(re.escape(delimiter.encode()) + rb' +"', delimiter.encode() + b'"', text)
    return text, delimiter


def cells_of(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _delimiter(lines: list[str]) -> str | None:
    if lines and (declared := re.match(r'"?sep=(.)', lines[0])):
        return declared[1]
    lines = [line for line in lines if line.strip() and not line.startswith("#")]
    body = [line for line in lines if re.search(r"\d", line)][-40:]
    for kind, delimiter in product((Look.NUMBER, Look.STAMP), _DELIMITERS):
        rows = [cells_of(line, delimiter) for line in body]
        data = [row for row in rows if len(row) > 1 and kind in map(look, row[:20])]
        if len(data) >= max(0.5 * len(body), 1) and not _is_decimal_comma(lines, delimiter):
            return delimiter
    return next((delimiter for delimiter in _DELIMITERS if _wrapped_in_quotes(lines, delimiter)), None)


def _is_decimal_comma(lines: list[str], delimiter: str) -> bool:
    """Whether the commas are inside numbers: in a single column, or in columns set apart by spaces."""
    titles = [
        line for line in lines if look(cells_of(line, ",")[0]) is Look.TEXT and look(line) is not Look.STAMP
    ]
    body = [line for line in lines if line not in titles]
    if delimiter != "," or not titles or any("," in title for title in titles):
        return False
    return all(not re.search(r"(?<!\d),|,(?!\d)|:\d\d,", line) for line in body)


def _wrapped_in_quotes(lines: list[str], delimiter: str) -> bool:
    """A spreadsheet that expected another delimiter saves each whole line as one cell."""
    rows = [cells_of(line, delimiter) for line in lines if line.strip()]
    return bool(rows) and all(len(row) == 1 and delimiter in row[0] for row in (rows[0], rows[-1]))


def _single_or_aligned(text: bytes, lines: list[str]) -> bytes:
    """Columns set apart by spaces get tabs. The space between a date and its time stays."""
    last = next((line.strip() for line in reversed(lines) if line.strip()), "")
    if look(last) is Look.NUMBER and len(lines[0].split()) != len(last.split()):
        return text
    if re.search(r"\S {2,}\S", last):
        return re.sub(rb"(?m)(?<=\S) {2,}(?=\S)", b"\t", text)
    if look(last) is Look.NUMBER and " " not in last:
        return text
    return re.sub(rb"(?<=\S) +(?=\S)(?!\d\d?:\d\d|[AP]M\b|[(\[])", b"\t", text)
