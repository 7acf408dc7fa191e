"""A list of customers and their areas."""

import csv
import io
from pathlib import Path

import pandas as pd

from heatprice.core.errors import InputError
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import spell, trim
from heatprice.reading.tables.containers import read_tables
from heatprice.reading.tables.text import as_utf8, read_bytes

_AREA = vocabulary.Words("^(area|group|district|zone|omrade|gebiet|alue)( name| id)?$")


def read_areas(path: Path) -> pd.Series:
    """The area by customer. Under a header, the columns `customer` and `area`, or else the only two."""
    header, *rows = [[trim(cell) for cell in row] for row in _rows(path)] or [[]]
    named = [place for place, name in enumerate(header) if name in _AREA]
    keys = [place for place, name in enumerate(header) if name in vocabulary.KEY and place not in named]
    if len(header) == 2:
        area = named[0] if named else 1
        customer = 1 - area
    elif named and keys:
        area, customer = named[0], min(keys, key=lambda place: header[place].casefold() != "customer")
    else:
        raise InputError(f"{path}: no columns of customer and area. Head them customer and area.")
    areas: dict[str, str] = {}
    for number, row in enumerate(rows, start=2):
        name, where = (row[place] if place < len(row) else "" for place in (customer, area))
        if name and where and areas.setdefault(name, where) != where:
            raise InputError(
                f'{path}, row {number}: "{name}" is in both {areas[name]} and {where}. Keep one.'
            )
    return pd.Series(areas, dtype="str", name="area")


def _rows(path: Path) -> list[list[str]]:
    """The reader of series looks for numbers to tell a table from its heading, and this one has none."""
    content = read_bytes(path)
    if content.startswith(b"PAR1"):
        columns = read_tables(path)[0].columns
        cells = zip(*(column.text().to_pylist() for column in columns), strict=True)
        return [[column.name for column in columns], *map(list, cells)]
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from python_calamine import CalamineError, CalamineWorkbook

        try:
            sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
        except CalamineError as error:
            raise InputError(f"{path}: cannot be opened ({error}). Save it again as xlsx.") from None
        return [[spell(cell) for cell in row] for row in sheet.to_python()]
    lines = as_utf8(content, path, None)[0].decode().strip().splitlines()
    return list(csv.reader(lines, delimiter=max(",;\t", key="".join(lines[:1]).count)))
