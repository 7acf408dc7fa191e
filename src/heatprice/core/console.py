"""Tables and progress bars in the terminal."""

from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd
from rich import box
from rich.console import Console
from rich.progress import BarColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bars
from rich.table import Table

from heatprice.core.numbers import readable_column
from heatprice.core.progress import Progress


def print_table(title: str, rows: pd.DataFrame) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name, cells in rows.items():
        justify = "right" if pd.api.types.is_numeric_dtype(cells) else "left"
        table.add_column(str(name), justify=justify, overflow="fold")  # type: ignore[arg-type]
    for row in zip(*(readable_column(cells) for _, cells in rows.items()), strict=True):
        table.add_row(*row)
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 200  # a log file has no edge to wrap at
    console.print(f"\n{title}", style="bold")
    console.print(table)


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    """A bar in a terminal, and nothing in a log file."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description:<24}", markup=False), BarColumn(), TaskProgressColumn()
    with Bars(*columns, TimeElapsedColumn(), console=console, disable=not console.is_terminal) as bars:
        task = bars.add_task(title, total=1.0)
        yield lambda done: bars.update(task, completed=done)
        bars.update(task, completed=1.0)
