"""One file or sheet with its rows placed in time, and the record of how it was read."""

from functools import cached_property

import numpy as np

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoTable, quoted, too_coarse
from heatprice.reading.hints import CustomerHints, ElectricityHints
from heatprice.reading.request import ReadRequest
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.keys import key_column
from heatprice.reading.tables.numbers import NumberReader, Numbers
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time import lasting, time_columns
from heatprice.reading.time.stamps import DAY_S, HOUR_S
from heatprice.reading.time.steps import RowTimes
from heatprice.reading.time.time_columns import TimeColumns
from heatprice.reading.time.timing import Timing, time_rows

_STEPS = {1: "daily", 7: "weekly", 365: "yearly"} | dict.fromkeys(range(28, 32), "monthly")
_RARE = 0.02  # share of times with conflicting values up to which they count as faults


class Source:
    """Only the rows that were known at `request.until` are kept, before any value is looked at."""

    def __init__(self, table: Table, request: ReadRequest, series: Column | None = None) -> None:
        """`series` is the column that tells several series in one table apart."""
        self.given, request = request.hints, request.knowing(table)
        self.request, self.key, self.name = request, request.key, table.source
        self.content = ""  # which columns were read as what, for the summary
        self.times = time_columns.find_time(table, request.hints, request.key, besides=series)
        codes, self.series_names = series.encoded() if series else (None, [])
        timing = time_rows(table, self.times[0], request.hints, request.key, request.timezone, codes)
        self.notes, self.warnings = timing.notes, timing.warnings
        self.at_end, self.zone, self.zone_assumed = timing.at_end, timing.zone, timing.zone_assumed
        self.day_first = timing.day_first
        self.from_to = timing.ranges or any(map(time_columns.names_end, self.times))
        self.warnings += _compare_clocks(table, self.times, timing, request, codes)
        known = timing.utc <= request.until
        self.used = {column.name for time in self.times for column in time.columns}
        self.used |= {series.name} if series else set()
        self.table = table.keep(known)
        self.utc = timing.utc[known].astype(np.int64)
        self._logged_until = min(np.nanmax(timing.utc), request.until)
        ends = None if series or self.at_end else _stated_ends(table, self.times, timing, request)
        self._ends = None if ends is None else ends[known]
        self.series = None if codes is None else codes[known]
        self.steps_seen: set[str] = set()
        self.taken: set[str] = set()  # the columns whose numbers were read
        self._numbers = NumberReader.hinted(self.table, request.hints.decimal, request.key)
        if table.convention and table.convention.warning:
            self.warn(table.convention.warning)
        if table.code_page:
            self.notes.append(f"text taken as {table.code_page}")
        if timing.step > HOUR_S and len(self.utc):
            self._check_step(self.timeline)

    @cached_property
    def value_columns(self) -> list[Column]:
        """The columns of numbers that are not part of the time."""
        return [c for c in self.table.columns if c.name not in self.used and c.look() is Look.NUMBER]

    @cached_property
    def timeline(self) -> RowTimes:
        return self.timeline_of(slice(None))

    def timeline_of(self, places: np.ndarray | slice) -> RowTimes:
        timeline = RowTimes(self.utc[places], self.at_end)
        if self._ends is not None:
            timeline = lasting.with_stated_ends(timeline, self._ends[places])
        self.steps_seen.add(timeline.step_name)
        return timeline

    def held(self, timeline: RowTimes, values: np.ndarray) -> RowTimes | None:
        """The steps of a level, such as power or temperature, that is logged only when it changes."""
        if (
            self.at_end
            or self.from_to
            or not (self._on_change or lasting.logs_changes(timeline.times, values))
        ):
            return None
        longest_s = lasting.HELD_S if self._on_change else lasting.HELD_IF_GUESSED_S
        if (
            note := f"each value held until the next, for up to {longest_s // HOUR_S} hours"
        ) not in self.notes:
            self.notes.append(note)
        return lasting.held(timeline, longest_s, self._logged_until)

    @property
    def _on_change(self) -> bool:
        return bool(self.table.convention and self.table.convention.on_change)

    def numbers(self, column: Column) -> Numbers:
        numbers = self._numbers.read(column)
        self.taken.add(column.name)
        if numbers.assumed and not any(".decimal" in note for note in self.notes):
            self.notes.append(f"{numbers.assumed} (else set {self.key}.decimal)")
        if len(numbers.unreadable):
            first = numbers.unreadable[0]
            self.warnings.append(
                f'{self.table.at(first)}: "{column.text()[first].as_py():.40}" in "{column.name}" is no '
                f"number and counts as missing ({len(numbers.unreadable):,} such cell(s))."
            )
        return numbers

    def per_time(self, timeline: RowTimes, values: np.ndarray, name: str) -> np.ndarray:
        """One value a time. Rows that repeat are harmless; rows that disagree are not."""
        self._check_step(timeline)
        values, conflicts = timeline.collapse(values)
        if not len(conflicts):
            return values
        moment = self.request.spell(conflicts[0])
        if self.series is None:
            self._refuse_several_series()
        if len(conflicts) > max(2, _RARE * len(values)):
            cure = f"Keep one series with {self.key}.select=NAME"
            if isinstance(self.request.hints, CustomerHints):
                cure = f"Name the column that tells the meters apart with {self.key}.customer=NAME"
            raise InputError(
                f'{self.name}: "{name}" has different values for {len(conflicts):,} times, first '
                f"{moment}. {cure}, or name all the columns of the time with {self.key}.time=[DATE,HOUR]."
            )
        self.warn(
            f'"{name}" has different values for {moment}, so it counts as missing '
            f"({len(conflicts):,} such time(s)). Remove the wrong rows."
        )
        return values

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.name}: {message}")

    def summary(self) -> str:
        steps = "steps of several lengths" if len(self.steps_seen) > 1 else "".join(self.steps_seen)
        parts = [
            self.content,
            f'time "{self.times[0].label}" in {self.zone}',
            f"{steps}, stamped at the {'end' if self.at_end else 'start'}",
            f"{self.request.spell(self.utc.min())} to {self.request.spell(self.utc.max())}",
            *self.notes,
        ]
        known = f"{self.table.convention.publisher}'s format; " if self.table.convention else ""
        return f"{self.name}: {known}{'; '.join(parts)}"

    def _check_step(self, timeline: RowTimes) -> None:
        if not (hours := timeline.coarse_step_h):
            return
        in_blocks = self._ends is not None and isinstance(self.given, ElectricityHints)
        if hours < 23 and (in_blocks or self._on_change):
            return
        days = round(hours / 24)
        step = f"{hours:g} hours apart" if hours < 23 else _STEPS.get(days, f"{days} days apart")
        cure = f" If the hour has a column of its own, set {self.key}.time=[DATE,HOUR]." if days <= 1 else ""
        raise NoTable(too_coarse(self.name, step) + cure)

    def _refuse_several_series(self) -> None:
        if column := key_column(self.table, self.utc, self.used):
            names = column.encoded()[1]
            raise InputError(
                f'{self.name}: "{column.name}" tells {len(names):,} series apart '
                f"({', '.join(names[:5])}). Choose one with {self.key}.select={quoted(names[0])}."
            )


def _stated_ends(
    table: Table, times: list[TimeColumns], timing: Timing, request: ReadRequest
) -> np.ndarray | None:
    in_cells = timing.ranges and isinstance(request.hints, ElectricityHints)
    if not (time := time_columns.range_ends(times[0]) if in_cells else time_columns.end_of(table, times)):
        return None
    try:
        ends = time_rows(
            table,
            time,
            request.hints.model_copy(update={"stamp": "end"}),
            request.key,
            request.timezone,
            None,
        ).utc
    except InputError:
        return None
    if time.date == times[0].date:  # a block may end on the next day, and 24:00 is often written 00:00
        ends = np.where(ends < timing.utc - HOUR_S, ends + DAY_S, ends)
    return ends + (-ends % 300 <= 60) * (-ends % 300) * (timing.step >= 300)  # 00:59 ends the hour


def _compare_clocks(
    table: Table, times: list[TimeColumns], timing: Timing, request: ReadRequest, series: np.ndarray | None
) -> list[str]:
    """A second time column that is as good as the first must tell the same time. Returns warnings."""
    ranks = [time_columns.rank(time) for time in times]
    known = timing.utc <= request.until
    if len(times) < 2 or ranks[0][:3] != ranks[1][:3] or not known.any():
        return []
    try:
        theirs = time_rows(table, times[1], request.hints, request.key, request.timezone, series).utc
    except InputError:
        return []
    if np.mean(np.abs(theirs - timing.utc)[known] >= HOUR_S / 2) <= 0.1:
        return []
    fault = f'{table.source}: "{times[0].label}" and "{times[1].label}" tell different times.'
    if ranks[0] == ranks[1] and times[0].label not in vocabulary.STEP_START:
        raise InputError(f"{fault} Choose one with {request.key}.time={quoted(times[0].date[0].name)}.")
    return [f"{fault} The first was used; {request.key}.time chooses another."]
