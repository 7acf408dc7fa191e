"""Heat among a table's columns, whether power, energy a step or a counter, to steps."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from heatprice.core.errors import InputError
from heatprice.core.flags import Flag
from heatprice.reading.errors import NoSuchColumn
from heatprice.reading.hints import DemandHints
from heatprice.reading.quantities import counters, units
from heatprice.reading.quantities.choice import has_heat_unit, heat_unit, sole, unit_texts
from heatprice.reading.quantities.sentinels import HEAT_CODES, is_code
from heatprice.reading.quantities.totals import check_repeats, day_totals
from heatprice.reading.quantities.units import MeasureUnit
from heatprice.reading.source import Source
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.table import Column
from heatprice.reading.time.stamps import DAY_S, HOUR_S
from heatprice.reading.time.steps import RowTimes, Steps, split_at_hours

_RISING_S = 20 * HOUR_S  # no heat load rises for this long without a fall
_KINDS = {"power": "power", "energy": "energy a step", "counter": "a counter"}
_HUGE_MW = 2000
_CALENDAR = vocabulary.YEAR | vocabulary.MONTH | vocabulary.DAY | vocabulary.HOUR | vocabulary.MINUTE
_NOT_HEAT = vocabulary.WEATHER | vocabulary.NOT_HEAT


@dataclass(frozen=True)
class Metered:
    steps: Steps  # a counter's are its readings, since files are joined before they are differenced
    kind: str
    factor: float  # to MW or MWh
    assumed: bool  # no unit is named
    how: str

    def scaled(self, factor: float) -> Steps:
        """In the unit that `factor` turns into MW or MWh."""
        if self.factor == factor:
            return self.steps
        return replace(self.steps, value=self.steps.value * (self.factor / factor))


@dataclass(frozen=True)
class Meter:
    """One reading a time, in the file's unit."""

    source: Source
    timeline: RowTimes
    values: np.ndarray
    name: str
    named: MeasureUnit | None
    owner: str = ""  # the customer, if the column holds several

    def read(self, default: MeasureUnit, kind: str | None = None, keep_hours: bool = False) -> Metered:
        """`default` is the unit of power if none is named. `keep_hours` lets hourly sentinels stand."""
        request, timeline, unit = self.source.request, self.timeline, self._unit
        hints = request.hints
        assert isinstance(hints, DemandHints)
        kind = hints.kind or kind or self._kind()
        if unit and hints.unit and unit.summed == (kind == "power") and not timeline.hourly:
            raise InputError(f"{request.key}.unit={unit.name} does not fit the kind {kind}. Change one.")
        assumed = f"{default.name}{'h' * (kind != 'power')} (assumed: no unit is named)"
        spelled = unit.name if unit else assumed
        values = self.values if kind == "counter" else timeline.ended(self.values, request.until)
        wrong = np.zeros(len(values), bool)
        if kind == "counter" or not (keep_hours and timeline.hourly):
            wrong = (values < 0) | is_code(values, HEAT_CODES)
        if kind == "counter":
            flag = wrong * np.uint8(Flag.COUNTER)
            read_at = timeline.end if self.source.from_to else timeline.times
            steps = Steps(read_at, read_at + 1, np.where(wrong, np.nan, values), flag)
            steps = steps[read_at <= request.until]
        elif kind == "power" and (held := self.source.held(timeline, self.values)):
            wrong = (self.values < 0) | is_code(self.values, HEAT_CODES)
            steps = split_at_hours(held.steps(self.values, wrong, False, np.inf))
            steps = steps[steps.end <= request.until]
        else:
            name = self.owner or self.name
            check_repeats(self.source, timeline, values, name, kind)
            wrong |= day_totals(self.source, timeline, np.where(wrong, np.nan, values), name, keep_hours)
            steps = timeline.steps(values, wrong, kind == "energy", request.until)
            steps.flag[(steps.end - steps.start > 1.5 * HOUR_S) & (steps.flag == 0)] = Flag.GAP
        return Metered(steps, kind, (unit or default).factor, unit is None, f"{_KINDS[kind]} in {spelled}")

    @property
    def may_be_idle_counter(self) -> bool:
        """A counter that hardly moves looks like steady use."""
        return (self._unit is None or self._unit.summed) and not (self._moves < 0).any()

    @cached_property
    def _readings(self) -> np.ndarray:
        """Without zeros, as counters drop to 0 for moments."""
        return self.values[self.values > 0]

    @cached_property
    def _moves(self) -> np.ndarray:
        return np.diff(self._readings)

    @property
    def _unit(self) -> MeasureUnit | None:
        hint = self.source.request.hints.unit
        return units.hinted(hint, units.HEAT, f"{self.source.key}.unit") if hint else self.named

    def _kind(self) -> str:
        unit, name = self._unit, self.name
        plain = "energy" if unit and unit.summed else "power"
        named_counter = (unit is None or unit.summed) and name in vocabulary.COUNTER
        rises, falls = np.count_nonzero(self._moves > 0), np.count_nonzero(self._moves < 0)
        if named_counter and falls <= 0.3 * rises + 1:
            return "counter"
        if rises < 2 or falls > 0.1 * rises or counters.is_sawtooth(self._readings):
            if unit is None and name in vocabulary.AMOUNT and not self.timeline.hourly:
                self._doubt("names no unit", plain, "the energy of each step", "energy")
            return plain
        seconds = self.timeline.times[-1] - self.timeline.times[0]
        named_power = name in vocabulary.POWER if unit is None else not unit.summed
        long = seconds >= _RISING_S and rises >= 10
        far_up = not falls and np.median(self._readings) > 200 * np.median(self._moves[self._moves > 0])
        if not named_power and (long or (unit and far_up)):
            return "counter"
        if unit is None or unit.summed or seconds > 5 * DAY_S:
            self._doubt("only rises", plain, "a running total", "counter")
        return plain

    def _doubt(self, sign: str, kind: str, other: str, other_kind: str) -> None:
        self.source.warn(
            f'"{self.owner or self.name}" {sign}, and was read as '
            f"{_KINDS[kind]}. If it is {other}, set {self.source.key}.kind={other_kind}."
        )


def metered_demand(source: Source) -> Metered:
    column = heat_column(source)
    numbers = source.numbers(column)
    unit = heat_unit(source, column, unit_texts(source, column, numbers))
    values = source.per_time(source.timeline, numbers.values, column.name)
    metered = Meter(source, source.timeline, values, column.name, unit).read(units.MW)
    if metered.assumed and (known := source.table.convention) and known.on_change:
        source.warn(f"{known.publisher} names no unit, and seldom logs in MW. Set {source.key}.unit.")
    elif metered.assumed and metered.kind != "counter" and np.mean(values > _HUGE_MW) > 0.5:
        source.warn(
            f'"{column.name}" is mostly above {_HUGE_MW:,}, which is huge for MW. '
            f"If it is kW, set {source.key}.unit=kW."
        )
    source.content = f'heat "{column.name}" as {metered.how}'
    return metered


def heat_column(source: Source, what: str = "heat demand") -> Column:
    """A sole column named for heat wins, then a sole one of power or energy, then the only one left."""
    if hinted := source.request.hinted_column(source.table, "column"):
        return hinted
    columns = [column for column in source.value_columns if not _is_something_else(column)]
    if not any(column.name in vocabulary.HEAT | vocabulary.ENERGY for column in columns):
        amounts = [c for c in source.value_columns[:60] if c.name not in vocabulary.PRICE | vocabulary.KEY]
        columns = [column for column in amounts if has_heat_unit(source, column)] or columns
    columns = [column for column in columns if column.name not in vocabulary.ESTIMATE] or columns
    heat = [c for c in columns if c.name in vocabulary.HEAT and c.name not in vocabulary.PART_OF_HEAT]
    named = vocabulary.HEAT | vocabulary.ENERGY | vocabulary.COUNTER
    energy = [c for c in columns if c.name in named or units.named_in(c.label, units.HEAT)]
    rest = [column for column in columns if not is_label(source, column)]
    rest = [column for column in rest if len(set(column.sample)) > 1] or rest
    empty = [column for column in source.table.columns if column.look() is Look.EMPTY]
    if any(column.name in vocabulary.HEAT for column in empty) and not heat:
        energy = rest = []  # what is left is not the heat
    if column := sole(source, [heat, energy, rest], what, "column"):
        return column
    names = ", ".join(column.name for column in source.table.columns[:12])
    found = f'"{empty[0].name}" is empty' if empty else f"it has {names}"
    raise NoSuchColumn(
        f"{source.name}: no column of numbers looks like the {what} ({found}). "
        f"Name it with {source.key}.column=NAME."
    )


def is_row_number(source: Source, column: Column) -> bool:
    first = column.text()[:3].to_pylist() if column is source.table.columns[0] else []
    return first in (["0", "1", "2"], ["1", "2", "3"])


def _is_something_else(column: Column) -> bool:
    name = column.label
    if name in vocabulary.PRICE or re.search(r"m3|m³|%", name) or units.is_per_heat(name):
        return True
    if units.named_in(name, units.HEAT):
        return name in vocabulary.NOT_HEAT and name not in vocabulary.HEAT_ITSELF
    return "°" in name or name in _NOT_HEAT or bool(units.named_in(name, units.SOLAR))


def is_label(source: Source, column: Column) -> bool:
    """A row number, a meter's number or a part of the date."""
    if column.name in vocabulary.KEY and len(set(column.sample)) <= len(column.sample) / 10 + 1:
        return True
    if " " not in vocabulary.words(column.name) and column.name in _CALENDAR:
        return True
    return is_row_number(source, column)
