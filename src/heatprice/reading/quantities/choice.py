"""Choosing a value column and its unit, or refusing to guess."""

import re

import numpy as np

from heatprice.core.errors import InputError
from heatprice.reading.errors import quoted
from heatprice.reading.quantities import units
from heatprice.reading.quantities.units import MeasureUnit
from heatprice.reading.source import Source
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.numbers import Numbers
from heatprice.reading.tables.table import Column, Table


def sole(source: Source, tiers: list[list[Column]], what: str, hint: str) -> Column | None:
    """The one column of the first tier that has any."""
    columns = next(filter(None, tiers), [])
    if len(columns) > 1:
        names = [f'"{column.name}"' for column in columns[:6]]
        raise InputError(
            f"{source.name}: {', '.join(names[:-1])} and {names[-1]} could "
            f"{'both' if len(names) == 2 else 'all'} be the {what}. "
            f"Choose one with {source.key}.{hint}={quoted(columns[0].name)}."
        )
    return columns[0] if columns else None


def unit_column(source: Source, column: Column) -> Column | None:
    """The column of units that is nearest to a column of values."""
    columns = source.table.columns
    beside = [c for c in columns[:60] if c.name not in source.used and _holds_units(c)]
    return min(beside, key=lambda c: abs(columns.index(c) - columns.index(column) - 0.5), default=None)


def heat_rows(table: Table) -> Table:
    """Without the rows of volume, flow or temperature, where a meter's registers share one column."""
    beside = [column for column in table.columns[:60] if column.name in vocabulary.UNIT]
    if len(beside) != 1:
        return table
    codes, names = beside[0].encoded()
    heat = np.array([bool(units.exactly(name, units.HEAT)) for name in names])
    other = np.array([units.is_unit(name) and name != "-" for name in names]) & ~heat
    return table.keep(~other[codes]) if heat.any() else table


def has_heat_unit(source: Source, column: Column) -> bool:
    """Whether the next column says that it is heat, whatever its own name says."""
    after = source.table.columns[source.table.columns.index(column) + 1 :][:1]
    cells = [cell for each in after if each.name in vocabulary.UNIT for cell in each.sample]
    return bool(cells) and all(units.exactly(cell, units.HEAT) for cell in cells)


def unit_texts(source: Source, column: Column, numbers: Numbers, cells: list[str] | None = None) -> list[str]:
    """Where a file may name a column's unit, the nearest first: cells, unit row, name, unit column.

    `cells` are those of the unit column, if only some of its rows count.
    """
    if cells is None:
        beside = unit_column(source, column)
        cells = beside.encoded()[1] if beside else []
    named = sorted(filter(units.is_unit, cells))
    if len({text.lower() for text in named}) > 1:
        raise InputError(
            f'{source.name}: "{column.name}" is in both {named[0]} and {named[1]}. '
            f"Use one unit, or keep the rows of one with {source.key}.select={named[0]}."
        )
    texts = (numbers.unit, column.unit, column.name, *named, source.request.hints.select)
    return [text for text in texts if text]


def unit_in_file(source: Source, texts: list[str], known: tuple[MeasureUnit, ...]) -> MeasureUnit | None:
    """The first unit that the texts name; else the only one in the titles. "50 MW plant" names none."""
    for text in texts:
        if unit := units.exactly(text, known) or units.named_in(text, known):
            return unit
    lines = [re.sub(r"\d\s?[^\W\d]+|\b[A-Z]$", "", line) for line in source.table.preamble.splitlines()]
    found = {unit for line in lines if (unit := units.named_in(line, known))}
    return found.pop() if len(found) == 1 else None


def heat_unit(source: Source, column: Column, texts: list[str]) -> MeasureUnit | None:
    """As `unit_in_file`. A volume is refused, unless the user has said what it is."""
    volumes = [text for text in texts if re.fullmatch(r"(m3|l)(/[hs])?", units.plain(text))]
    if volumes and volumes != [column.name] and not source.request.hints.unit:
        raise InputError(
            f'{source.name}: "{column.name}" is in {volumes[0]}, which is no heat. '
            f"Export the energy, or name its column with {source.key}.column=NAME."
        )
    return unit_in_file(source, texts, units.HEAT)


def _holds_units(column: Column) -> bool:
    cells = column.sample
    heat = bool(cells) and all(len(cell) > 1 and units.exactly(cell, units.HEAT) for cell in cells)
    return heat or column.name in vocabulary.UNIT
