"""Many meters in one table: a column each, or in long form with a column that names the customer."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from pathlib import Path

import numpy as np

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoSuchColumn
from heatprice.reading.quantities import units
from heatprice.reading.quantities.choice import heat_unit, unit_column, unit_in_file, unit_texts
from heatprice.reading.quantities.heat import Meter, Metered, heat_column, is_row_number
from heatprice.reading.quantities.units import MeasureUnit
from heatprice.reading.request import ReadRequest
from heatprice.reading.source import Source
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.keys import is_measured, key_column
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time import time_columns

_NO_CUSTOMER = vocabulary.Words(
    "^((grand )?(total|totalt|sum|summa|summe|gesamt|yhteensa|i alt)( [kmg] ?wh?)?|"
    "weekday|day of week|week|day|month|year|hour|veckodag|ugedag|wochentag|(spot )?price)$"
)
_ROW_NUMBER = vocabulary.Words("^(column|unnamed|index|row|id|nr)", "^$")
_NO_NAME = vocabulary.HEAT | vocabulary.ENERGY | vocabulary.ONLY_VALUE


@dataclass
class Meters:
    """Each customer's series is read when asked for, so that thousands need little memory."""

    source: Source
    readers: dict[str, Callable[[], Meter]]
    form: str

    def read(self, name: str) -> Metered:
        meter = self.readers[name]()
        kind = "counter" if meter.may_be_idle_counter and self._mostly_counters else None
        return meter.read(units.KW, kind, keep_hours=True)

    @cached_property
    def _mostly_counters(self) -> bool:
        some = islice(self.readers.values(), 0, None, 1 + len(self.readers) // 20)
        moving = [meter for reader in some if len(np.unique((meter := reader()).values)) > 10]
        counting = sum(meter.read(units.KW).kind == "counter" for meter in moving)
        return counting > len(moving) / 2


def find_meters(table: Table, request: ReadRequest) -> Meters | None:
    known = request.knowing(table)
    key = known.hinted_column(table, "customer") or _customer_column(table, known)
    source = Source(table, request, series=key)
    if not len(source.utc):
        return None
    return _long(source, key) if key else _wide(source)


def named_by_file(files: list[Meters]) -> list[Meters]:
    """Files or sheets that each hold one nameless meter for the same period are a customer each."""
    names = {name for file in files for name in file.readers}
    name = next(iter(names))
    if len(files) < 2 or len(names) > 1 or not (name in _NO_NAME or units.is_unit(name)):
        return files
    starts, ends = np.array([(file.source.utc.min(), file.source.utc.max()) for file in files]).T
    tables = [file.source.table for file in files]
    sheets = len({table.sheet for table in tables}) == len(tables)
    own = [table.sheet or "" if sheets else Path(table.source).stem for table in tables]
    if ends.min() - starts.max() < 0.8 * (ends.max() - starts.min()) or len(set(own)) < len(own):
        return files
    form = f"named as the {'sheet' if sheets else 'file'}"
    return [replace(f, readers={n: f.readers[name]}, form=form) for f, n in zip(files, own, strict=True)]


def _customer_column(table: Table, request: ReadRequest) -> Column | None:
    """In long form, times repeat and one column explains why; or a column of names is headed as such."""
    if len(table.columns) > 30:
        return None
    times = time_columns.find_time(table, request.hints, request.key)
    used = {column.name for time in times for column in time.columns}
    moments = np.zeros(len(table.rows), np.int64)
    for column in times[0].columns:
        codes, cells = column.encoded()
        moments = moments * len(cells) + codes
    if key := key_column(table, moments, used):
        return key
    for column in table.columns:
        plain = len(vocabulary.words(column.name).split()) <= 2 and not any(map(str.isdigit, column.name))
        if column.name in vocabulary.KEY and plain and column.name not in used and column.sample:
            few = len(set(column.sample)) <= len(column.sample) / 5 + 1 and not is_measured(column)
            numbered = few and column.name in vocabulary.ONLY_KEY and len(table.columns) - len(used) > 1
            if column.look() is Look.TEXT or numbered:
                return column
    return None


def _long(source: Source, key: Column) -> Meters:
    column = heat_column(source, "customers' use")
    numbers = source.numbers(column)
    beside = unit_column(source, column)
    unit_codes, unit_names = beside.encoded() if beside else (None, [])
    assert source.series is not None
    order = np.argsort(source.series, kind="stable")
    starts = np.flatnonzero(np.r_[True, np.diff(source.series[order]) > 0])

    def read(name: str, places: np.ndarray) -> Meter:
        cells = [] if unit_codes is None else [unit_names[code] for code in np.unique(unit_codes[places])]
        unit = heat_unit(source, column, unit_texts(source, column, numbers, cells))
        timeline = source.timeline_of(places)
        values = source.per_time(timeline, numbers.values[places], name)
        return Meter(source, timeline, values, column.name, unit, owner=name)

    readers: dict[str, Callable[[], Meter]] = {}
    for places in np.split(order, starts[1:]):
        if not (name := source.series_names[source.series[places[0]]]):
            raise InputError(f'{source.table.at(places[0])}: "{key.name}" is empty. Name the customer.')
        readers[name] = partial(read, name, places)
    return Meters(source, readers, f'named in "{key.name}" with "{column.name}"')


def _wide(source: Source) -> Meters:
    edge = source.table.edge_columns
    unit_cells = [cell for column in edge if column.name in vocabulary.UNIT for cell in column.sample[:1]]
    file_unit = unit_in_file(source, unit_cells, units.HEAT)

    def read(column: Column, unit: MeasureUnit | None) -> Meter:
        numbers = source.numbers(column)
        if text := numbers.unit or column.unit:
            unit = units.named_in(f"({text})", units.HEAT) or unit
        values = source.per_time(source.timeline, numbers.values, column.name)
        return Meter(source, source.timeline, values, column.name, unit or file_unit)

    readers: dict[str, Callable[[], Meter]] = {}
    for column in source.table.columns:
        if column.name in source.used or (column in edge and _is_no_customer(source, column)):
            continue
        name, unit = units.split_unit(column.name)
        if column.namesake or name in readers:
            raise InputError(
                f'{source.name}: two columns are named "{name.removesuffix(" #2")}". Rename one.'
            )
        readers[name] = partial(read, column, unit)
    if not readers:
        raise NoSuchColumn(f"{source.name}: no column of numbers. Add one for each customer.")
    return Meters(source, readers, "a column each")


def _is_no_customer(source: Source, column: Column) -> bool:
    if column.name in _ROW_NUMBER and is_row_number(source, column):
        return True
    if column.look() is Look.TEXT and not column.sampled_numbers():
        reason = "holds no numbers"
    elif "°" in column.label or column.name in _NO_CUSTOMER | vocabulary.ONLY_TEMPERATURE:
        reason = "is named like no customer"
    else:
        return False
    source.warn(f'"{column.name}" {reason}; it was left out.')
    return True
