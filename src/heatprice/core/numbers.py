"""Numbers as people read them."""

import math
from collections.abc import Iterable
from typing import Any

import pandas as pd


def readable(number: float | None, like: float | None = None) -> str:
    """About four significant digits, or the decimals that `like` would get, so that a column lines up.

    >>> [readable(number) for number in (1234567.8, 123.456, 5.678, 0.01234, 0.0, None)]
    ['1,234,568', '123.5', '5.68', '0.0123', '0', '–']
    """
    if number is None or not math.isfinite(number):
        return "–"
    size = abs(number if like is None else like)
    if size >= 1000 or size < 1e-9 or math.isinf(size):
        decimals = 0
    else:
        decimals = 1 if size >= 100 else max(2, 2 - math.floor(math.log10(size)))
    return f"{number:z,.{decimals}f}"


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "file"), counted(1200, "file")
    ('1 file', '1,200 files')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"


def readable_column(cells: Iterable[Any]) -> list[str]:
    """A table's column as text, with the same decimals all the way down.

    >>> readable_column([150.27, 2.5, float("nan")]), readable_column([8760, "all", True])
    (['150.3', '2.5', '–'], ['8760', 'all', 'yes'])
    """
    cells = list(cells)
    sizes = [abs(cell) for cell in cells if isinstance(cell, float) and math.isfinite(cell)]
    largest = max(sizes, default=0.0)

    def text(cell: Any) -> str:
        if isinstance(cell, bool):
            return "yes" if cell else "no"
        if isinstance(cell, float):
            return readable(cell, like=largest)
        return "–" if pd.isna(cell) else str(cell)

    return [text(cell) for cell in cells]
