"""What the readers of known sources share."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal
from xml.etree import ElementTree

import numpy as np
import pyarrow.compute as pc

from heatprice.core.errors import InputError
from heatprice.reading.tables.containers import text_table
from heatprice.reading.tables.numbers import NumberReader
from heatprice.reading.tables.records import MAX_JSON_BYTES
from heatprice.reading.tables.table import Column, Convention, Table

HEAD_BYTES = 50_000  # in which a source shows itself


@dataclass(frozen=True)
class Variable:
    """A column as its publisher documents it."""

    quantity: Literal["temperature", "solar", "wind"]
    pattern: str  # of its name
    unit: str = ""  # unless the file names one
    preceding: bool = False  # it is the mean or sum of the step before the stamp


def published(
    table: Table, publisher: str, variables: Iterable[Variable] = (), warning: str = "", **hints: Any
) -> Table:
    """The table with its convention. Of a quantity's variables, the first that is there serves."""
    weather: dict[str, str] = {}
    preceding, columns = set(), {column: column for column in table.columns}
    for variable in variables:
        if column := table.named(variable.pattern):
            weather.setdefault(variable.quantity, column.name)
            columns[column] = replace(column, unit=column.unit or variable.unit)
            preceding |= {column.name} if variable.preceding else set()
    convention = Convention(publisher, hints, weather, frozenset(preceding), warning=warning)
    return replace(table, columns=list(columns.values()), convention=convention)


def below(header: bytes, text: bytes, source: str) -> Table | None:
    """The table that starts at the line which fits `header`. Its rows keep their numbers."""
    if not (found := re.search(rb"(?m)^" + header, text[:HEAD_BYTES])):
        return None
    above, table = text[: found.start()], text_table(text[found.start() :], source)
    return table and replace(table, rows=table.rows + above.count(b"\n"), preamble=above.decode())


def numbers(table: Table, column: Column) -> np.ndarray:
    return NumberReader(table, None, "Save the file as it was published.").read(column).values


def typical(column: Column) -> float:
    return float(np.median(column.sampled_numbers() or [np.nan]))


def with_column(table: Table, column: Column) -> Table:
    """In place of the column of that name, or else last."""
    return replace(table, columns=list(({c.name: c for c in table.columns} | {column.name: column}).values()))


def respelled(table: Table, column: Column, pattern: str, replacement: str) -> Table:
    cells = pc.replace_substring_regex(column.text(), pattern, replacement)
    return with_column(table, replace(column, cells=cells))


def rows_with(table: Table, column: Column | None, wanted: Collection[str]) -> Table:
    """The rows whose cell is one of `wanted`; or all, if none is."""
    if column is None:
        return table
    codes, names = column.encoded()
    rows = np.array([name in wanted for name in names])[codes]
    return table.keep(rows) if rows.any() else table


def xml_root(text: bytes, source: str, mark: bytes) -> ElementTree.Element | None:
    """The document without its namespaces, if it is XML and `mark` is in its head."""
    if not text[:200].lstrip().startswith(b"<") or mark not in text[:HEAD_BYTES]:
        return None
    if len(text) > MAX_JSON_BYTES or b"<!DOCTYPE" in text:
        raise InputError(
            f"{source}: XML is read up to {MAX_JSON_BYTES >> 20} MB, and without a DOCTYPE. Export CSV."
        )
    try:
        root = ElementTree.fromstring(text.decode().strip())
    except ElementTree.ParseError as error:
        raise InputError(f"{source}: the XML is broken or cut off ({error}). Export it again.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
