"""The stamps that the columns of the time make together."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatprice.core.errors import InputError
from heatprice.reading.hints import FileHints
from heatprice.reading.tables.cells import Look, spell
from heatprice.reading.tables.numbers import NumberReader
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time import stamps
from heatprice.reading.time.dates import AmbiguousDatesError
from heatprice.reading.time.stamps import DAY_S, HOUR_S, Stamps
from heatprice.reading.time.time_columns import (
    EXCEL_DAY_ZERO,
    MIDNIGHT,
    TimeColumns,
    has_clock,
    is_clock,
    is_compact,
)

_PERIODS_AN_HOUR = {48: 2, 50: 2, 96: 4, 100: 4}  # by the number of a day's last period


def parse(table: Table, time: TimeColumns, hints: FileHints, key: str) -> tuple[Stamps, np.ndarray | None]:
    """The stamps; and each row's hour, if hours are numbered from 1."""
    numbers = NumberReader.hinted(table, hints.decimal, key)
    try:
        days = _dates(time, numbers, hints.day_first)
    except AmbiguousDatesError as error:
        raise InputError(
            f'{table.source}: {error} in "{time.label}" could have the day or the month first. '
            f"Set {key}.day_first=true or {key}.day_first=false."
        ) from None
    if not time.clock:
        return stamps.with_late_midnights(days), None
    clock, numbered = _clock(time.clock, numbers)
    latest = np.maximum.accumulate(np.where(np.isnan(days.wall), 0, np.arange(len(days.wall))))
    blank = pc.equal(time.date[-1].text(), "").to_numpy()  # a date may stand on its first row only
    midnight = np.where(blank, days.wall[latest], days.wall)
    return stamps.with_late_midnights(replace(clock, wall=midnight + clock.wall, order=days.order)), numbered


def _dates(time: TimeColumns, numbers: NumberReader, day_first: bool | None) -> Stamps:
    first = time.date[0]
    if len(time.date) == 3:
        fields = [pc.replace_substring_regex(column.text(), r"[.,]0*$", "") for column in time.date]
        return stamps.from_text(pc.binary_join_element_wise(*fields, "-"), day_first=False)
    if pa.types.is_timestamp(first.cells.type) and not time.clock:
        return stamps.from_typed(first.cells)
    if first.look() is Look.NUMBER and not (is_compact(first) and all(map(str.isdigit, first.sample))):
        values = numbers.read(first).values
        if np.mean([stamps.is_compact(spell(value)) for value in values[:: 1 + len(values) // 97]]) < 0.9:
            return stamps.from_numbers(values)
        first = Column.of(first.name, values)  # 2024013123 as a spreadsheet writes it is no Unix time
    cells = pc.replace_substring_regex(first.text(), MIDNIGHT, "") if time.clock else first.text()
    if day_first is None and not has_clock(time):
        day_first = _first_of_each_month(first.sample)
    return stamps.from_text(cells, day_first)


def _first_of_each_month(dates: list[str]) -> bool | None:
    """Whether the day comes first, if the dates are a log like 01.01, 01.02, 01.03 with no time of day."""
    fields = [re.findall(r"\d+", date) for date in dates if re.match(r"\d\d?\D\d\d?\D\d", date)]
    first, second = ({int(each[place]) for each in fields} for place in (0, 1))
    if {1} in (first, second) and 2 < len(first | second) <= max(first | second) <= 12:
        return first == {1}
    return None


def _clock(columns: tuple[Column, ...], numbers: NumberReader) -> tuple[Stamps, np.ndarray | None]:
    """Seconds since midnight, from 13:30, 13.30, 1330, a share of the day, or hours and minutes."""
    sample = columns[0].sample
    if is_clock(columns[0]) or all(re.fullmatch(r"\d\d?\.[0-5]\d(\.\d\d)?", cell) for cell in sample):
        cells = pc.replace_substring_regex(columns[0].text(), EXCEL_DAY_ZERO, "")
        dated = pc.if_else(pc.equal(cells, ""), "", pc.binary_join_element_wise("1970-01-01", cells, " "))
        clock = stamps.from_text(dated, None)
        return replace(clock, hour_24=clock.hour_24 and clock.wall[0] != DAY_S), None
    hours = numbers.read(columns[0]).values
    largest = np.nanmax(hours, initial=0)
    if len(columns) == 2:
        hours = hours + numbers.read(columns[1]).values / 60
    elif largest in _PERIODS_AN_HOUR and np.nanmin(hours) == 1:
        hours = hours / _PERIODS_AN_HOUR[largest]
        return Stamps(hours * HOUR_S, hour_24=True), hours
    elif largest >= 100:
        hours = np.where(hours % 100 < 60, hours // 100 + hours % 100 / 60, np.nan)
    elif largest <= 1 and (hours % 1 > 0).any():
        hours = hours * 24
    elif largest >= 24 and not (hours == 0).any() and not (hours % 1 > 0).any():
        return Stamps(np.where(hours <= 25, hours * HOUR_S, np.nan), hour_24=True), hours
    seconds = np.where((hours >= 0) & (hours < 25), hours * HOUR_S, np.nan)
    return Stamps(seconds, hour_24=24 in hours[1:]), None
