"""Named columns whose cells are not yet interpreted."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from heatprice.core.errors import suggest
from heatprice.reading.errors import NoTable
from heatprice.reading.tables.cells import Look, look, spell, trim
from heatprice.reading.tables.vocabulary import words


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: pa.ChunkedArray  # text, unless the container has types
    unit: str = ""  # from a row of units
    namesake: bool = False  # an earlier column had this name

    @classmethod
    def of(cls, name: str, values: Sequence[Any] | np.ndarray, unit: str = "") -> "Column":
        values = values.tolist() if isinstance(values, np.ndarray) else values
        return cls(name, pa.chunked_array([list(map(spell, values))], pa.string()), unit)

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit and self.unit != self.name else self.name

    def text(self) -> pa.ChunkedArray:
        return pc.utf8_trim(self.cells.cast(pa.string()).fill_null(""), " \t\n\xa0\u200b\"'=")

    def encoded(self) -> tuple[np.ndarray, list[str]]:
        """A number for each row, and the names that the numbers stand for."""
        cells = self.cells.cast(pa.string()).fill_null("").dictionary_encode().combine_chunks()
        codes, names = pd.factorize(np.array([trim(name) for name in cells.dictionary.to_pylist()], object))
        return codes.astype(np.int32)[cells.indices.to_numpy()], list(names)

    @cached_property
    def sample(self) -> list[str]:
        """Cells that are not empty, from all along the column."""
        cells = self.cells
        for _ in range(2):
            spread = np.linspace(0, len(cells) - 1, 60).astype(int)
            places = np.union1d(spread, np.arange(5))
            found = [trim(spell(cells[place].as_py())) for place in places if 0 <= place < len(cells)]
            if found := [cell for cell in found if look(cell) is not Look.EMPTY]:
                break
            cells = self.text()
            cells = cells.filter(pc.match_substring_regex(cells, r"\d"))
        return found

    def sampled_numbers(self) -> list[float]:
        """Roughly: a thousands separator is mistaken here."""
        cells = [cell.replace(",", ".") for cell in self.sample]
        return [float(cell) for cell in cells if re.fullmatch(r"-?\d+(\.\d*)?([eE][-+]?\d+)?", cell)]

    def look(self) -> Look:
        """What most of its cells are."""
        counts = Counter(map(look, self.sample))
        return max([Look.EMPTY, Look.STAMP, Look.NUMBER, Look.TEXT], key=counts.__getitem__)


@dataclass(frozen=True)
class Convention:
    """What a publisher documents about its files, and they leave unsaid. A user's hints come first."""

    publisher: str
    hints: Mapping[str, Any] = field(default_factory=dict)
    weather: Mapping[str, str] | None = None  # the column of each quantity. None: detect them
    preceding: frozenset[str] = frozenset()  # columns whose values are of the step before the stamp
    on_change: bool = False  # a row is written only when the value changes
    warning: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    source: str  # the file and sheet, as messages name them
    columns: list[Column]
    rows: np.ndarray  # the row numbers that the user sees
    preamble: str = ""
    delimiter: str | None = None
    code_page: str | None = None  # if it was a guess
    sheet: str | None = None
    convention: Convention | None = None  # if the source is a known one

    @classmethod
    def of(cls, source: str, columns: list[Column], preamble: str = "") -> "Table":
        """Of a document that has records in place of rows."""
        return cls(source, columns, np.arange(len(columns[0].cells) if columns else 0) + 1, preamble)

    def named(self, pattern: str) -> Column | None:
        """The first column whose whole name fits a regular expression, however it is cased and spaced."""
        spellings = ((c, name) for c in self.edge_columns for name in (c.name, c.name.replace(" ", "_")))
        return next(
            (column for column, name in spellings if re.fullmatch(pattern, name, re.IGNORECASE)), None
        )

    @property
    def edge_columns(self) -> list[Column]:
        """Where times and keys are looked for: a table may have thousands of columns of values."""
        return self.columns if len(self.columns) <= 60 else self.columns[:50] + self.columns[-10:]

    def find(self, name: str, key: str) -> Column:
        """The column that a user means, who may leave out its unit or mistake its letter case."""
        for form in (str, str.casefold, words):
            matches = [c for c in self.columns if form(trim(name)) in (form(c.name), form(c.label))]
            if len(matches) == 1:
                return matches[0]
        matches = [c for c in self.columns if words(c.name.replace("[", "(").split("(")[0]) == words(name)]
        if len(matches) == 1:
            return matches[0]
        areas = [c for c in self.columns if words(c.name).startswith(f"{words(name)} price")]
        if len(areas) == 1:
            return areas[0]
        names = [column.name for column in self.columns[:40]]
        raise NoTable(f'{self.source}: no column "{name}"{key and f" ({key})"}. {suggest(name, names)}')

    def keep(self, wanted: np.ndarray) -> "Table":
        """The rows where `wanted` is true."""
        places = np.flatnonzero(wanted)
        if len(places) == len(wanted):
            return self
        if len(places) and places[-1] - places[0] == len(places) - 1:  # a slice costs no memory
            columns = [replace(c, cells=c.cells.slice(places[0], len(places))) for c in self.columns]
        else:
            mask = pa.array(wanted)
            columns = [replace(column, cells=column.cells.filter(mask)) for column in self.columns]
        return replace(self, columns=columns, rows=self.rows[places])

    def at(self, place: int) -> str:
        return f"{self.source}, row {self.rows[place]}"
