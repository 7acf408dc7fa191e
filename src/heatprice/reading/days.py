"""A list of days, such as a user's own holidays."""

import re
from datetime import date, timedelta
from pathlib import Path

from heatprice.core.errors import InputError
from heatprice.reading.tables.cells import COMMENT_MARKS, Look
from heatprice.reading.tables.containers import read_tables
from heatprice.reading.tables.table import Table
from heatprice.reading.time import time_columns
from heatprice.reading.time.dates import AmbiguousDatesError, day_numbers


def read_days(path: Path | str) -> list[date]:
    """The days in the first column of dates, in order. With an end column, each row is a range of days."""
    return sorted({day for table in read_tables(Path(path)) for day in _days(table)})


def _days(table: Table) -> list[date]:
    dated = [column for column in table.edge_columns if column.look() is Look.STAMP]
    if not (dated := dated or time_columns.dated_columns(table)):
        raise InputError(f"{table.source}: no column holds dates. Write a day a row, as 2024-12-24.")
    ends = [column for column in dated[1:] if time_columns.names_end(time_columns.TimeColumns((column,)))]
    firsts, lasts = (
        [re.sub(time_columns.MIDNIGHT, "", cell) for cell in column.text().to_pylist()]
        for column in (dated[0], (ends or dated)[0])
    )
    try:
        numbers = day_numbers(firsts + lasts, None)[0]
    except AmbiguousDatesError as error:
        raise InputError(
            f"{table.source}: {error} could have the day or the month first. Write days as 2024-12-24."
        ) from None
    days = []
    for place, (first, last) in enumerate(zip(firsts, lasts, strict=True)):
        if not first or first.startswith(COMMENT_MARKS):
            continue
        if wrong := [cell for cell in (first, last or first) if cell not in numbers]:
            raise InputError(f'{table.at(place)}: "{wrong[0]:.40}" is not a day. Write it as 2024-12-24.')
        if not 0 <= (length := numbers[last or first] - numbers[first]) <= 366:
            raise InputError(f"{table.at(place)}: {last} is not in the year after {first}. Correct the row.")
        days += [date(1970, 1, 1) + timedelta(numbers[first] + n) for n in range(length + 1)]
    return days
