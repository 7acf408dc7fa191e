"""Months, quarters and years, however they are spelled, to the days on which they begin."""

import re
from dataclasses import replace

import pyarrow as pa

from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.table import Column, Table

_YEAR, _MONTH, _MONTH_NAME = (
    r"(?P<year>(?:19|20|21)\d\d)",
    r"(?P<month>0?[1-9]|1[012])",
    r"(?P<month>[^\W\d]{3,10})",
)
# The spellings of a month, a quarter or a year; and whether they could as well be numbers.
_PERIODS = {
    rf"{_YEAR}(?:[-/]| ?-?M){_MONTH}": False,
    rf"{_MONTH}[-/]{_YEAR}": False,
    rf"{_MONTH_NAME}\.?[-/ ]{_YEAR}": False,
    rf"{_YEAR}[-/ ]{_MONTH_NAME}\.?": False,
    rf"{_YEAR}[-/ ]?[QK](?P<quarter>[1-4])": False,
    rf"[QK](?P<quarter>[1-4])[-/ ]?{_YEAR}": False,
    rf"{_MONTH_NAME}[- ](?P<year>\d\d)": True,
    rf"{_YEAR}[. ]?{_MONTH}": True,
    rf"{_MONTH}[. ]{_YEAR}": True,
    _YEAR: True,
}
CALENDAR = vocabulary.TIME | vocabulary.MONTH | vocabulary.YEAR


def with_periods_as_days(table: Table) -> Table:
    """Months, quarters and years, respelled as their first day."""
    if any(column.look() is Look.STAMP and not _first_days(column) for column in table.edge_columns):
        return table
    year, month, day = (
        next((c for c in table.edge_columns if c.name in names and c.look() is not Look.EMPTY), None)
        for names in (vocabulary.YEAR, vocabulary.MONTH, vocabulary.DAY)
    )
    if day and day not in (year, month) and not _first_days(day):
        return table
    candidates = [(column, column) for column in table.edge_columns if column is not year]
    if year and month and month is not year:
        cells = zip(year.text().to_pylist(), month.text().to_pylist(), strict=True)
        candidates.append((year, replace(year, cells=pa.chunked_array([[f"{y}-{m}" for y, m in cells]]))))
    elif year and len(set(year.sample)) > len(year.sample) / 2:  # else it labels the rows of one year
        candidates.append((year, year))
    for column, spelled in candidates:
        if days := _first_days(spelled):
            dated = replace(column, cells=pa.chunked_array([days]))
            return replace(table, columns=[dated if each is column else each for each in table.columns])
    return table


def _first_days(column: Column) -> list[str] | None:
    for pattern, needs_name in _PERIODS.items():
        form = re.compile(pattern, re.IGNORECASE)
        fitting = sum(bool(form.fullmatch(cell)) for cell in column.sample)
        if fitting > len(column.sample) / 2 and (column.name in CALENDAR or not needs_name):
            cells = column.text().to_pylist()
            return [_first_day(**found.groupdict()) if (found := form.fullmatch(c)) else c for c in cells]
    return None


def _first_day(year: str, month: str = "1", quarter: str | None = None) -> str:
    month = str(3 * int(quarter) - 2) if quarter else month
    return f"{year}-{month:0>2}-01" if month.isdigit() else f"1 {month} {year}"
