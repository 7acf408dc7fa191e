"""Which of a table's columns holds the heat."""

import re

from heatprice.reading.errors import NoSuchColumn
from heatprice.reading.quantities import units
from heatprice.reading.quantities.choice import sole
from heatprice.reading.source import Source
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.table import Column

_CALENDAR = vocabulary.YEAR | vocabulary.MONTH | vocabulary.DAY | vocabulary.HOUR | vocabulary.MINUTE
_NOT_HEAT = vocabulary.WEATHER | vocabulary.NOT_HEAT


def heat_column(source: Source, what: str = "heat demand") -> Column:
    """A sole column named for heat wins, then a sole one of power or energy, then the only one left."""
    if hinted := source.request.hinted_column(source.table, "column"):
        return hinted
    columns = [column for column in source.value_columns if not _is_something_else(column)]
    columns = [column for column in columns if column.name not in vocabulary.ESTIMATE] or columns
    heat = [c for c in columns if c.name in vocabulary.HEAT and c.name not in vocabulary.PART_OF_HEAT]
    named = vocabulary.HEAT | vocabulary.ENERGY | vocabulary.COUNTER
    energy = [c for c in columns if c.name in named or units.named_in(c.label, units.HEAT)]
    rest = [column for column in columns if not _is_label(source, column)]
    rest = [column for column in rest if len(set(column.sample)) > 1] or rest
    empty = [column for column in source.table.columns if column.look() is Look.EMPTY]
    if any(column.name in vocabulary.HEAT for column in empty) and not heat:
        energy = rest = []  # what is left is not the heat
    if column := sole(source, [heat, energy, rest], what, "column"):
        return column
    names = ", ".join(column.name for column in source.table.columns[:12])
    found = f'"{empty[0].name}" is empty' if empty else f"it has {names}"
    raise NoSuchColumn(
        f"{source.name}: no column of numbers looks like the {what} ({found}). "
        f"Name it with {source.key}.column=NAME."
    )


def is_row_number(source: Source, column: Column) -> bool:
    first = column.text()[:3].to_pylist() if column is source.table.columns[0] else []
    return first in (["0", "1", "2"], ["1", "2", "3"])


def _is_something_else(column: Column) -> bool:
    name = column.label
    if name in vocabulary.PRICE or re.search(r"m3|m³|%", name) or units.is_per_heat(name):
        return True
    if units.named_in(name, units.HEAT):
        return name in vocabulary.NOT_HEAT and name not in vocabulary.HEAT_ITSELF
    return "°" in name or name in _NOT_HEAT or bool(units.named_in(name, units.SOLAR))


def _is_label(source: Source, column: Column) -> bool:
    """A row number, a meter's number or a part of the date."""
    if column.name in vocabulary.KEY and len(set(column.sample)) <= len(column.sample) / 10 + 1:
        return True
    if " " not in vocabulary.words(column.name) and column.name in _CALENDAR:
        return True
    return is_row_number(source, column)
