"""Other layouts to a row a step and a column a series: a column an hour, long form, tables side by side."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time import time_columns
from heatprice.reading.time.dates import AmbiguousDatesError
from heatprice.reading.time.stamps import HOUR_S, from_text
from heatprice.reading.time.time_columns import TimeColumns, has_clock
from heatprice.reading.time.zones import zone_named

_ANOTHER_TIME = vocabulary.ISSUED | vocabulary.BOOKKEEPING | vocabulary.STEP_END | vocabulary.EXTREME
_HOUR = re.compile(r"(?:[^\W\d]{1,7}\.? ?_?)?(\d\d?(?::\d\d){0,2}(?: ?[-–] ?\d\d?(?::\d\d)?)?)(?: #2)?")


def unpivoted(table: Table) -> Table:
    """A row an hour, if the table has a column for each. Any other table is returned as it is."""
    if not 24 < len(table.columns) <= 110:
        return table
    hours = {column: match[1] for column in table.columns if (match := _HOUR.fullmatch(column.name))}
    rest = replace(table, columns=[column for column in table.columns if column not in hours])
    dated = [time_columns.with_clock(rest, (column,)) for column in time_columns.dated_columns(rest)]
    if len(hours) not in (24, 25, 48, 96) or not dated or any(map(has_clock, dated)):
        return table
    days, places = np.divmod(np.arange(len(table.rows) * len(hours)), len(hours))
    cells = pa.chunked_array([chunk for column in hours for chunk in column.text().chunks], pa.string())
    kept = [replace(c, cells=c.cells.take(days)) for c in rest.columns if c.name not in vocabulary.TOTAL]
    hour = Column("hour", pa.chunked_array([list(hours.values())]).take(places))
    value = Column("value", cells.take(places * len(table.rows) + days), next(iter(hours)).unit)
    long = replace(table, columns=[*kept, hour, value], rows=table.rows[days])
    return long.keep(pc.not_equal(value.cells, "").to_numpy())


def widened(table: Table, names: Column, values: Column, units: Column | None = None) -> Table:
    """A column for each of the `names`, from a table with a row for each time and name."""
    codes, labels = names.encoded()
    rest = [column for column in table.columns if column not in (names, values, units)]
    keys = [c for c in rest if c.look() is Look.STAMP or c.name in vocabulary.TIME | vocabulary.KEY]
    moments = pd.DataFrame({c.name: c.encoded()[0] for c in keys}, range(len(codes))).assign(_all=0)
    moment = moments.groupby(list(moments), sort=False).ngroup()
    visit = moment.groupby([moment, codes]).cumcount()  # the hour that repeats in autumn
    row = moment.groupby([moment, visit], sort=False).ngroup().to_numpy()
    firsts = np.unique(row, return_index=True)[1]
    columns = [replace(column, cells=column.cells.take(firsts)) for column in keys]
    for code, label in enumerate(labels):
        own, places = np.flatnonzero(codes == code), np.full(len(firsts), -1)
        places[row[own]] = own
        cells = values.text().take(pa.array(places, mask=places < 0)).fill_null("")
        columns += [Column(label, cells, units.text()[own[0]].as_py() if units else "")] if label else []
    return replace(table, columns=columns, rows=table.rows[firsts])


def by_quantity(table: Table) -> Table:
    """`widened`, if one column names the weather's quantities and another holds all their values."""
    values = next((c for c in table.edge_columns if c.name.rpartition(".")[2] in vocabulary.ONLY_VALUE), None)
    units = next((c for c in table.edge_columns if c.name in vocabulary.UNIT), None)
    for column in table.edge_columns if values else []:
        names = column.encoded()[1] if column is not units and column.look() is Look.TEXT else []
        if values and len(names) <= 100 and any(len(n) > 1 and n in vocabulary.WEATHER for n in names):
            return widened(table, column, values, units)
    return table


def side_by_side(table: Table) -> list[Table]:
    """The tables that stand beside each other, each with times of its own. Mostly there is just one."""
    dated = [c for c in time_columns.dated_columns(table) if c.name not in _ANOTHER_TIME]
    edges = [0]
    for before, column in pairwise(dated):
        start, place = table.columns.index(before), table.columns.index(column)
        apart = all(map(_has_values, (table.columns[start + 1 : place], table.columns[place + 1 :])))
        if apart and _is_alike(dated[0], column) and not column.cells.equals(dated[0].cells):
            edges.append(place)
    if len(edges) == 1:
        return [table]
    return [replace(table, columns=table.columns[a:b]) for a, b in pairwise([*edges, len(table.columns)])]


def _has_values(columns: list[Column]) -> bool:
    return any(column.look() is Look.NUMBER and column.name not in vocabulary.TIME for column in columns)


def _is_alike(first: Column, other: Column) -> bool:
    """Not the same moment on another clock, as with time_utc and time_local."""
    same_form = {len(cell) for cell in first.sample} & {len(cell) for cell in other.sample}
    same_clock = bool(same_form) and zone_named(first.label) == zone_named(other.label)
    return other.namesake or same_clock or _are_days_apart(first, other)


def _are_days_apart(first: Column, other: Column) -> bool:
    """Whether their first or their last times differ by more than a zone or a step can explain."""
    if not all(c.look() is Look.STAMP and has_clock(TimeColumns((c,))) for c in (first, other)):
        return False
    try:
        walls = [from_text(column.text(), None).wall for column in (first, other)]
    except AmbiguousDatesError:
        return False
    ends = [(np.nanmin(wall), np.nanmax(wall)) for wall in walls if not np.isnan(wall).all()]
    return len(ends) == 2 and bool(np.ptp(ends, axis=0).max() > 16 * HOUR_S)
