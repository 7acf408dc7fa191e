"""Plain columns of numbers, one row a step, as case files refer to them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal

import numpy as np
import pyarrow.compute as pc

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoTable
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look, is_comment, look
from heatprice.reading.tables.containers import read_tables
from heatprice.reading.tables.numbers import NumberReader
from heatprice.reading.tables.table import Table

_CURE = "Write the numbers with a decimal point and no thousands separator, between commas."


def column_names(path: Path | str) -> list[str]:
    return list(dict.fromkeys(column.name for table in read_tables(Path(path)) for column in table.columns))


def read_columns(path: Path | str, names: Iterable[str]) -> dict[str, np.ndarray]:
    """The named columns, in the file's order of rows. Every cell must hold a number."""
    tables = step_tables(Path(path))
    return {name: numbers_of(holding(tables, name), name) for name in names}


def step_tables(path: Path) -> list[Table]:
    """The tables of a file, with only the rows that are steps."""
    return [_steps(table) for table in read_tables(path)]


def holding(tables: list[Table], name: str) -> Table:
    """The one table that has a column."""
    found, refusals = [], []
    for table in tables:
        try:
            column = table.find(name, "")
        except NoTable as refusal:
            refusals.append(refusal)
        else:
            found += [table] * (1 + any(other.name == f"{column.name} #2" for other in table.columns))
    if len(found) > 1:
        raise InputError(f'{found[1].source}: a second column is named "{name}". Rename one of them.')
    if not found:
        raise refusals[0]
    return found[0]


def _steps(table: Table) -> Table:
    """Without comments, totals and empty rows. In a single column, an empty row is a gap."""
    filled = np.any([pc.not_equal(c.text(), "").to_numpy() for c in table.columns], axis=0)
    if len(table.columns) == 1:
        filled = np.logical_or.accumulate(filled[::-1])[::-1]
    first = table.columns[0].text()
    for place in pc.indices_nonzero(pc.match_substring_regex(first, r"^[^\d+-]")).to_pylist():
        cell = first[place].as_py()
        aside = is_comment([cell]) or cell in vocabulary.TOTAL or cell == table.columns[0].name
        filled[place] &= not (aside and look(cell) is Look.TEXT)
    return table.keep(filled)


def numbers_of(table: Table, name: str, decimal: Literal["point", "comma"] | None = None) -> np.ndarray:
    column = table.find(name, "")
    values = (
        (NumberReader.hinted(table, decimal, name) if decimal else NumberReader(table, None, _CURE))
        .read(column)
        .values
    )
    if np.isnan(values).any():
        place = int(np.argmax(np.isnan(values)))
        cell = column.text()[place].as_py()
        fault = f'holds "{cell:.40}", which is no number' if cell else "has a gap"
        raise InputError(f'{table.at(place)}: "{name}" {fault}. Give every step a number.')
    return np.array(values)
