"""Which columns tell the time."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoTable, too_coarse
from heatprice.reading.hints import FileHints
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time import stamps
from heatprice.reading.time.zones import zone_named

_CLOCK = re.compile(r"\d\d?[ab]?(:\d\d.*| ?[-–] ?\d\d?[ab]?| ?[ap]m)|\d\d?\.\d\d ?[-–] ?\d\d?\.\d\d", re.I)
_TIME_OF_DAY = re.compile(r"\d[:h]\d|\d[ T_]\d\d?(\.\d\d|\d\d)*( ?-.*| ?[AP]M)?$")
_YEAR = "year"
_PARTS = {_YEAR: (vocabulary.YEAR, 2200), "month": (vocabulary.MONTH, 12), "day": (vocabulary.DAY, 31)}
_CENTURY, _MONTH = r"(19|20)\d\d", r"(0?[1-9]|1[012]|[^\W\d]{3,10}\.?)"
_PERIODS = {
    "monthly": rf"{_CENTURY}[-/. M]?{_MONTH}|{_MONTH}[-/. ]{_CENTURY}|[^\W\d]{{3}}[- ]\d\d",
    "weekly": rf"{_CENTURY}[- ]?[WwVv]\d\d?",
    "quarterly": rf"{_CENTURY}[- ]?[QK][1-4]|[QK][1-4][- ]{_CENTURY}",
    "yearly": _CENTURY,
}
MIDNIGHT = r"[ T]0?0:00(:00(\.0+)?)?(Z|[-+]\d\d:?\d\d)?$"
EXCEL_DAY_ZERO = r"^(1899-12-3\d|30\.12\.1899|1900-01-00)[ T]"


@dataclass(frozen=True)
class TimeColumns:
    date: tuple[Column, ...]  # one column, or year, month and day
    clock: tuple[Column, ...] = ()  # none, the time of day, or hour and minute

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.date + self.clock

    @property
    def label(self) -> str:
        return " + ".join(column.label for column in self.columns)


def dated_columns(table: Table) -> list[Column]:
    """Every column of dates or stamps. Numbers count if their name says so, or if nothing else does."""
    columns = table.edge_columns
    stamped = [c for c in columns if c.look() is Look.STAMP and not re.match(EXCEL_DAY_ZERO, c.sample[0])]
    counted = [
        column
        for column in columns
        if column.name in vocabulary.TIME and column.name not in vocabulary.HEAT | vocabulary.ENERGY
        if counts_time(column) and (not stamped or _is_sorted(column))
    ]
    dated = [column for column in columns if column in stamped + counted]
    return dated or [column for column in columns[:1] if counts_time(column) and _is_sorted(column)]


def find_time(table: Table, hints: FileHints, key: str, besides: Column | None = None) -> list[TimeColumns]:
    """The ways in which the table tells the time, the most trustworthy first."""
    if hints.time:
        return [_hinted(table, hints.time, f"{key}.time")]
    found = [with_clock(table, (column,)) for column in dated_columns(table) if column is not besides]
    if not any(map(has_clock, found)) and (date := _year_month_day(table)):
        found.insert(0, with_clock(table, date))
    if not found:
        _refuse_periods(table)
        raise NoTable(f"{table.source}: no column holds dates and times. Name it with {key}.time=NAME.")
    return sorted(found, key=rank)


def with_year(table: Table, year: int | None, key: str) -> Table:
    """A typical year has months, days and hours, and is placed in the year that the user names."""
    if len(_calendar(table)) != 2 or _YEAR in _calendar(table) or dated_columns(table):
        return table
    if year is None:
        raise InputError(
            f"{table.source}: the rows have a month and a day, but no year, as in a typical year. That is "
            f"not the weather that your meter saw. To place it in a year all the same, set {key}.year=2024."
        )
    return replace(table, columns=[Column.of(_YEAR, [year] * len(table.rows)), *table.columns])


def end_of(table: Table, times: list[TimeColumns]) -> TimeColumns | None:
    """The columns that say when each step ends, beside the first of `times`, which says when it starts."""
    if names_end(start := times[0]):
        return None
    others = [column for column in table.edge_columns if start.clock and column not in start.columns]
    same_day = [TimeColumns(start.date, (column,)) for column in others if is_clock(column)]
    return next((time for time in times + same_day if names_end(time) and has_clock(time)), None)


def range_ends(time: TimeColumns) -> TimeColumns | None:
    """The second halves of cells such as "00 - 06", or of two whole stamps."""
    column = time.columns[-1]
    if not (time.clock or re.search(r" [-–] .{12}", "".join(column.sample[:1]))):
        return None
    ends = pc.replace_substring_regex(column.text(), r"^[^-–]*[-–] ?" if time.clock else r"^.*? [-–] ", "")
    columns = (replace(column, cells=ends),)
    return TimeColumns(time.date, columns) if time.clock else TimeColumns(columns)


def rank(time: TimeColumns) -> tuple[bool, ...]:
    """Lower is better: of the measurement, not daily, the step's start, and sure of its zone."""
    first = time.date[0]
    never_moves = not time.clock and len(first.sample) > 5 and len(set(first.sample)) == 1
    return (
        first.name in vocabulary.BOOKKEEPING or first.name in vocabulary.ISSUED or never_moves,
        not has_clock(time),
        names_end(time),
        not (_is_unix(first) or re.search(r":\d\d(\.\d+)?(Z|[-+]\d\d:?\d\d)$", "".join(first.sample[:1]))),
        zone_named(time.label) != "UTC",
    )


def names_end(time: TimeColumns) -> bool:
    name = (time.clock or time.date)[0].label
    return name in vocabulary.STEP_END and name not in vocabulary.STEP_START


def _hinted(table: Table, names: str | tuple[str, ...], key: str) -> TimeColumns:
    if isinstance(names, str):
        whole = any(column.name == names for column in table.columns)
        names = (names,) if whole else tuple(names.split(","))
    columns = tuple(table.find(name, key) for name in names)
    if len(columns) == 1:
        return with_clock(table, columns)
    dates = 3 if len(columns) > 3 else 1
    return TimeColumns(columns[:dates], columns[dates : dates + 2])


def with_clock(table: Table, date: tuple[Column, ...]) -> TimeColumns:
    if has_clock(TimeColumns(date)):
        return TimeColumns(date)
    others = [column for column in table.edge_columns if column not in date]
    clocks = sorted(filter(is_clock, others), key=lambda column: column.name in vocabulary.STEP_END)
    if clocks:
        after = [c for c in clocks if table.columns.index(c) == table.columns.index(date[-1]) + 1]
        return TimeColumns(date, tuple((after or clocks)[:1]))
    named = [column for column in others if column.name in vocabulary.HOUR]
    hours = [c for c in named if _within(c, 0, 25)]
    hours = hours or [c for c in named if _is_military(c) or _within(c, 1, 100)]
    minutes = [c for c in others if c.name in vocabulary.MINUTE and " " not in c.name and _within(c, 0, 59)]
    return TimeColumns(date, tuple(hours[:1] + minutes[:1]) if hours else ())


def _year_month_day(table: Table) -> tuple[Column, ...]:
    found = _calendar(table)
    return tuple(found.values()) if len(found) == 3 else ()


def _calendar(table: Table) -> dict[str, Column]:
    """What there is of columns for the year, the month and the day."""
    chosen: dict[str, Column] = {}
    plain = [c for c in table.edge_columns if c.name not in vocabulary.HOUR and "week" not in c.name.lower()]
    for part, (names, highest) in _PARTS.items():
        fitting = [
            c for c in plain if c not in chosen.values() and c.name in names and _within(c, 1, highest)
        ]
        if fitting:
            chosen[part] = min(fitting, key=lambda column: len(column.name))
    return chosen


def _refuse_periods(table: Table) -> None:
    named = any(c.name in vocabulary.MONTH and c.look() is Look.TEXT for c in table.columns[:3])
    if named or set(_calendar(table)) - {_YEAR} == {"month"}:
        raise NoTable(too_coarse(table.source, "monthly"))
    for step, pattern in _PERIODS.items():
        spelled = any(
            column.sample and np.mean([bool(re.fullmatch(pattern, cell)) for cell in column.sample]) > 0.8
            for column in table.columns[:3]
        )
        if spelled:
            raise NoTable(too_coarse(table.source, step))


def has_clock(time: TimeColumns) -> bool:
    if time.clock or len(time.date) > 1:
        return bool(time.clock)
    column = time.date[0]
    if column.look() is Look.NUMBER:
        return any(value % 1 or value > 1e8 for value in column.sampled_numbers())
    days = [re.sub(MIDNIGHT, "", cell) for cell in column.sample]
    return any(_TIME_OF_DAY.search(day) for day in days if len(day) > 9)


def is_clock(column: Column) -> bool:
    sample = [re.sub(EXCEL_DAY_ZERO, "", cell) for cell in column.sample]
    return sum(bool(_CLOCK.fullmatch(cell)) for cell in sample) > len(sample) / 2


def is_compact(column: Column) -> bool:
    return all(stamps.is_compact(cell.removesuffix(".0")) for cell in column.sample if cell[0].isdigit())


def _within(column: Column, low: float, high: float) -> bool:
    values = column.sampled_numbers()
    return bool(values) and low <= min(values) and max(values) <= high


def _is_military(column: Column) -> bool:
    return _within(column, 0, 2400) and all(n % 100 < 60 and n % 5 == 0 for n in column.sampled_numbers())


def _is_unix(column: Column) -> bool:
    values = column.sampled_numbers()
    return bool(values and stamps.ticks_per_second(float(np.median(values))) and not is_compact(column))


def counts_time(column: Column) -> bool:
    if not (values := column.sampled_numbers()):
        return False
    return _is_unix(column) or stamps.is_excel_serial(float(np.median(values))) or is_compact(column)


def _is_sorted(column: Column) -> bool:
    return abs(np.sign(np.diff(column.sampled_numbers())).sum()) > 0.6 * len(column.sample)
