"""Tables with a row a day and a column an hour, as spreadsheets and power exchanges lay them out."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time import time_columns

_HOUR = re.compile(r"(?:[^\W\d]{1,7}\.? ?_?)?(\d\d?(?::\d\d){0,2}(?: ?[-–] ?\d\d?(?::\d\d)?)?)(?: #2)?")


def unpivoted(table: Table) -> Table:
    """A row an hour, if the table has a column for each. Any other table is returned as it is."""
    if not 24 < len(table.columns) <= 110:
        return table
    hours = {column: match[1] for column in table.columns if (match := _HOUR.fullmatch(column.name))}
    rest = replace(table, columns=[column for column in table.columns if column not in hours])
    dated = [time_columns.with_clock(rest, (column,)) for column in time_columns.dated_columns(rest)]
    if len(hours) not in (24, 25, 48, 96) or not dated or any(map(time_columns.has_clock, dated)):
        return table
    days, places = np.divmod(np.arange(len(table.rows) * len(hours)), len(hours))
    cells = pa.chunked_array([chunk for column in hours for chunk in column.text().chunks], pa.string())
    kept = [replace(c, cells=c.cells.take(days)) for c in rest.columns if c.name not in vocabulary.TOTAL]
    hour = Column("hour", pa.chunked_array([list(hours.values())]).take(places))
    value = Column("value", cells.take(places * len(table.rows) + days), next(iter(hours)).unit)
    long = replace(table, columns=[*kept, hour, value], rows=table.rows[days])
    return long.keep(pc.not_equal(value.cells, "").to_numpy())
