"""A linear or mixed-integer programme that has the same rows and columns in every step."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from heatprice.plant.series import Array


@dataclass(frozen=True)
class Programme:
    """Minimise cost x, with lower <= x <= upper and row_lower <= matrix x <= row_upper.

    A term puts a column into a row `lag` steps later. If it is cyclic, the first step follows the last.
    """

    cost: Array  # this and the next two are [step, column]
    lower: Array
    upper: Array
    row_lower: Array  # this and the next are [step, row]
    row_upper: Array
    coefficients: Array  # [the row's step, term]
    terms: NDArray[np.int32]  # [term, (row, column, lag, is cyclic)]
    integer: NDArray[np.bool_]  # by column

    @property
    def steps(self) -> int:
        return len(self.cost)

    def matrix(self) -> sparse.csc_array:
        """All steps' coefficients. Rows and columns go step by step, as the raveled arrays do."""
        row, column, lag, is_cyclic = self.terms.T
        step = np.arange(self.steps, dtype=np.int32)[:, None]
        used = ((step >= lag) | (is_cyclic > 0)) & (self.coefficients != 0)
        rows = step * self.row_lower.shape[1] + row
        columns = (step - lag) % self.steps * self.cost.shape[1] + column
        shape = self.row_lower.size, self.cost.size
        return sparse.csc_array((self.coefficients[used], (rows[used], columns[used])), shape)

    def row_values(self, values: Array) -> Array:
        """What the columns add up to in each row, as [step, row]."""
        return (self.matrix() @ values.ravel()).reshape(self.row_lower.shape)

    def during(self, steps: slice) -> "Programme":
        """These steps alone, with nothing carried in from any other."""
        tables = self.cost, self.lower, self.upper, self.row_lower, self.row_upper, self.coefficients
        terms = self.terms.copy()
        terms[:, -1] = False
        cost, lower, upper, row_lower, row_upper, coefficients = (table[steps] for table in tables)
        return Programme(cost, lower, upper, row_lower, row_upper, coefficients, terms, self.integer)

    def chain_rows(self) -> NDArray[np.int32]:
        """The rows that only hold a column equal in all steps, as a size is."""
        rows, is_cyclic = self.terms[:, 0], self.terms[:, -1] > 0
        return rows[is_cyclic & (np.bincount(rows)[rows] == 2)]

    def with_columns(self, columns: list[int], **values: ArrayLike) -> "Programme":
        """A copy in which these columns have another `cost`, `lower` or `upper`."""
        changed = {name: getattr(self, name).copy() for name in values}
        for name, array in changed.items():
            array[:, columns] = values[name]
        return replace(self, **changed)

    def with_decisions(self, values: Array) -> "Programme":
        """The linear programme that is left once the integer columns are fixed at these values."""
        columns = np.flatnonzero(self.integer).tolist()
        decided = values[:, columns].round() + 0.0
        fixed = self.with_columns(columns, lower=decided, upper=decided)
        return replace(fixed, integer=np.zeros_like(self.integer))


class Builder:
    """Collects a step's rows and columns. A bound, cost or coefficient is a number, or one number a step."""

    def __init__(self, steps: int) -> None:
        self._steps = steps
        self._rows: list[tuple[ArrayLike, ...]] = []
        self._columns: list[tuple[ArrayLike, ...]] = []
        self._integer: list[bool] = []
        self._terms: list[tuple[int, int, int, bool]] = []
        self._coefficients: list[tuple[ArrayLike, ...]] = []

    def row(self, lower: ArrayLike, upper: ArrayLike, columns: Mapping[int, ArrayLike] | None = None) -> int:
        """Add a constraint, with its coefficients by column."""
        row = len(self._rows)
        self._rows.append((lower, upper))
        for column, coefficient in (columns or {}).items():
            self.term(row, column, coefficient)
        return row

    def column(
        self,
        rows: Mapping[int, ArrayLike],
        *,
        upper: ArrayLike,
        lower: ArrayLike = 0.0,
        cost: ArrayLike = 0.0,
        integer: bool = False,
    ) -> int:
        """Add a variable, with its coefficients by row."""
        column = len(self._columns)
        self._columns.append((cost, lower, upper))
        self._integer.append(integer)
        for row, coefficient in rows.items():
            self.term(row, column, coefficient)
        return column

    def term(self, row: int, column: int, coefficient: ArrayLike, lag: int = 0, cyclic: bool = False) -> None:
        """Put the column's value of `lag` steps before into the row. Before the first step it is 0."""
        self._terms.append((row, column, lag, cyclic))
        self._coefficients.append((coefficient,))

    def build(self) -> Programme:
        cost, lower, upper = self._tables(self._columns)
        (row_lower, row_upper), (coefficients,) = self._tables(self._rows), self._tables(self._coefficients)
        terms, integer = np.array(self._terms, dtype=np.int32), np.array(self._integer)
        return Programme(cost, lower, upper, row_lower, row_upper, coefficients, terms, integer)

    def _tables(self, items: list[tuple[ArrayLike, ...]]) -> list[Array]:
        return [
            np.stack([np.broadcast_to(series, self._steps) for series in table], axis=1, dtype=float)
            for table in zip(*items, strict=True)
        ]
