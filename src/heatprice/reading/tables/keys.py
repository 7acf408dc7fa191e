"""The column that tells several meters, stations or price areas in one table apart."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from heatprice.reading.errors import NoTable
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.table import Column, Table

_ENOUGH_ROWS = 200_000


def key_column(table: Table, times: np.ndarray, used: set[str]) -> Column | None:
    """The column of names or numbers that best explains why times repeat."""
    moments = pd.factorize(times)[0]
    some = moments % (1 + len(moments) // _ENOUGH_ROWS) == 0
    part, moments = table.keep(some), moments[some]
    repeats = len(moments) - len(pd.unique(moments))
    found = []
    for place, column in enumerate(part.edge_columns):
        named = column.name in vocabulary.KEY
        if column.name in used or not (named or (repeats >= len(moments) / 4 and not is_measured(column))):
            continue
        codes, names = column.encoded()
        left = len(moments) - len(pd.unique(moments * len(names) + codes))
        if 1 < len(names) <= len(moments) / 2 and left < (0.7 if named else 0.1) * repeats:
            found.append((not named, left, place))
    return table.edge_columns[min(found)[2]] if found else None


def is_measured(column: Column) -> bool:
    """Names and meter numbers have no decimals."""
    return column.look() is Look.NUMBER and any(value % 1 for value in column.sampled_numbers())


def selected(table: Table, wanted: str | None, key: str) -> Table:
    """The rows of the one series that `wanted` names."""
    if wanted is None:
        return table
    for column in sorted(table.edge_columns, key=lambda column: column.name not in vocabulary.KEY):
        rows = pc.equal(pc.utf8_lower(column.text()), wanted.strip().lower()).to_numpy()
        if rows.any():
            return table.keep(rows)
    if table.convention and (area := table.named(rf"{re.escape(wanted.strip())}( price.*)?")):
        hints = {**table.convention.hints, "column": area.name}  # an exchange has a column for each area
        return replace(table, convention=replace(table.convention, hints=hints))
    raise NoTable(f'{table.source}: no row holds "{wanted}". Correct or remove {key}.select.')
