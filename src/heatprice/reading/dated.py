"""A column that a plant or case file refers to, placed by its table's time, at any step up to a year."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoTable
from heatprice.reading.formats.columns import numbers_of
from heatprice.reading.hints import FileHints
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.table import Table
from heatprice.reading.time import time_columns
from heatprice.reading.time.periods import CALENDAR, with_periods_as_days
from heatprice.reading.time.stamps import DAY_S, HOUR_S
from heatprice.reading.time.time_columns import TimeColumns
from heatprice.reading.time.timing import Timing, time_rows

_DAY_AND_MONTH = re.compile(rf"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{{2,4}})(?:{time_columns.MIDNIGHT})?")
_REGULAR = 0.9  # share of equal steps from which a longer one is a gap


@dataclass(frozen=True)
class DatedRows:
    stamps_s: np.ndarray  # since 1970 in UTC, rising: when each value starts to hold
    values: np.ndarray
    by_row: np.ndarray  # as the file lists them, but turned round if it has the newest first
    summary: str
    warnings: list[str]


def read_dated(table: Table, name: str, hints: FileHints, key: str, timezone: str) -> DatedRows | None:
    """None if no column tells the time. `key` is where the hints are written."""
    column = table.find(name, "")
    others = with_periods_as_days(replace(table, columns=[c for c in table.columns if c is not column]))
    if (time := _time(others, hints, key)) is None:
        return None
    hints = hints.model_copy(update={"day_first": _day_first(others, time, hints, key)})
    timing, by_row = (
        time_rows(others, time, hints, key, timezone, None),
        numbers_of(table, name, hints.decimal),
    )
    utc = _starts(timing, table, time, key)
    timed = np.flatnonzero(~np.isnan(utc))
    order = timed[np.argsort(utc[timed], kind="stable")]
    stamps_s, values = utc[order], by_row[order]
    repeated = np.append(False, np.diff(stamps_s) == 0)
    for place in np.flatnonzero(repeated & (values != np.roll(values, 1))):
        raise InputError(
            f'{table.at(order[place])}: "{column.name}" has another value for the same time in row '
            f"{table.rows[order[place - 1]]}. Remove one, or name all the time's columns in {key}.time."
        )
    stamps_s, values = stamps_s[~repeated], values[~repeated]
    local = pd.to_datetime(stamps_s, unit="s", utc=True).tz_convert(timezone)
    told = [
        f'"{column.name}" placed by "{time.label}" in {timing.zone}',
        f"{len(values):,} values from {local[0]:%Y-%m-%d %H:%M} to {local[-1]:%Y-%m-%d %H:%M}",
        *timing.notes,
    ]
    newest_first = (np.diff(utc[timed]) <= 0).all()
    warnings = timing.warnings + [f"{table.source}: {doubt}" for doubt in _doubts(local, timing.step)]
    summary = f"{table.source}: {'; '.join(told)}"
    return DatedRows(stamps_s, values, by_row[::-1] if newest_first else by_row, summary, warnings)


def _time(table: Table, hints: FileHints, key: str) -> TimeColumns | None:
    """Numbers that look like a spreadsheet's dates may be a load in kW, so they need the name of a time."""
    try:
        found = time_columns.find_time(table, hints, key)
    except NoTable:
        if hints.time:
            raise
        return None
    sure = [t for t in found if hints.time or t.date[0].look() is Look.STAMP or t.date[0].name in CALENDAR]
    return sure[0] if sure else None


def _day_first(table: Table, time: TimeColumns, hints: FileHints, key: str) -> bool | None:
    """Hourly files show their order by days that follow each other. The firsts of months only seem to."""
    if hints.day_first is not None or time_columns.has_clock(time) or len(time.date) > 1:
        return hints.day_first
    dates = [found for cell in time.date[0].text().to_pylist() if (found := _DAY_AND_MONTH.fullmatch(cell))]
    left, right, years = ({int(found[group]) for found in dates} for group in (1, 3, 4))
    if not dates or max(left | right) > 12 or all(int(found[1]) == int(found[3]) for found in dates):
        return None
    if dates[0][2] == ".":
        return True  # nobody writes month.day.year
    if {1} in (left, right) and (len(years) > 1 or 12 in left | right or left | right == {1, 4, 7, 10}):
        return left == {1}
    raise InputError(
        f'{table.source}: {dates[-1][0]} in "{time.label}" could have the day or the month first. '
        f"Add day_first: true or day_first: false to {key}."
    )


def _starts(timing: Timing, table: Table, time: TimeColumns, key: str) -> np.ndarray:
    if timing.at_end and timing.step >= DAY_S:
        raise InputError(
            f'{table.source}: "{time.label}" seems to say when a value ends. Give the day from which each '
            f"holds, or add stamp: start to {key}."
        )
    return timing.utc - timing.step * timing.at_end


def _doubts(local: pd.DatetimeIndex, step_s: int) -> list[str]:
    if len(local) < 3:
        return []
    if local.is_month_end.all() and step_s > DAY_S:
        return [
            "each value holds from the last day of its month on. If it is that month's own, write 2025-03."
        ]
    gaps_s = np.diff(local.as_unit("s").asi8)
    if step_s > HOUR_S or np.mean(gaps_s == step_s) < _REGULAR or gaps_s.max() <= 2 * HOUR_S:
        return []
    return [
        f"rows are missing: the value for {local[gaps_s.argmax()]:%Y-%m-%d %H:%M} holds for "
        f"{gaps_s.max() / HOUR_S:g} hours. Add them."
    ]
