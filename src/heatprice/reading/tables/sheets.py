"""Workbooks and web pages to rows of text, all of one width."""

import html
import io
import re
from collections.abc import Iterator

from heatprice.core.errors import InputError, suggest
from heatprice.reading.tables.cells import spell, trim
from heatprice.reading.tables.text import check_cells

Rows = list[list[str]]
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def sheet_rows(content: bytes, source: str, wanted: str | None) -> Iterator[tuple[str, str, Rows]]:
    """Each sheet's name, how messages call it, and its rows."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = workbook.sheet_names
        chosen = [name for name in names if wanted is None or name.strip().casefold() == wanted.casefold()]
        if not chosen:
            raise InputError(f'{source}: no sheet "{wanted}". {suggest(wanted or "", names)}')
        for name in chosen:
            sheet = workbook.get_sheet_by_name(name)
            check_cells(source, sheet.total_height, sheet.total_width)
            rows = [[spell(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
            yield name, f'{source}, sheet "{name}"' if len(names) > 1 else source, rows
    except CalamineError as error:
        raise InputError(
            f"{source}: the workbook cannot be opened ({error}). Save it again as xlsx."
        ) from None


def page_rows(page: str, source: str) -> Rows:
    """Of the page's longest table. Many an export that is named .xls is such a page."""
    table = max(re.split(r"(?i)</?table", page)[1:], key=lambda part: part.lower().count("<tr"), default="")
    rows: Rows = []
    for row in re.split(r"(?i)<tr\b", table)[1:]:
        parts = re.split(r"(?i)<t[dh]\b([^<>]*)>", row)
        rows.append([])
        for attributes, cell in zip(parts[1::2], parts[2::2], strict=True):
            span = re.search(r"(?i)colspan\W+(\d\d?)", attributes)
            rows[-1] += [trim(html.unescape(re.sub(r"<[^<>]*>", " ", cell)))]
            rows[-1] += [""] * (int(span[1]) - 1 if span else 0)
    width = max(map(len, rows), default=0)
    check_cells(source, len(rows), width)
    return [row + [""] * (width - len(row)) for row in rows] if width else []
