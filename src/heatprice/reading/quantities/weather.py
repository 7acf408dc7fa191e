"""Outdoor temperature, irradiance and wind speed among a table's columns."""

from dataclasses import dataclass

import numpy as np

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoSuchColumn
from heatprice.reading.quantities import doubts, units
from heatprice.reading.quantities.choice import sole, unit_in_file, unit_texts
from heatprice.reading.quantities.sentinels import WEATHER_CODES, is_code
from heatprice.reading.quantities.units import MeasureUnit
from heatprice.reading.source import Source
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.table import Column
from heatprice.reading.time.steps import RowTimes, Steps


@dataclass(frozen=True)
class Quantity:
    name: str
    unit_hint: str
    known_units: tuple[MeasureUnit, ...]
    default_unit: str
    lowest: float
    highest: float


TEMPERATURE = Quantity("temperature", "unit", units.TEMPERATURE, "°C", -70, 58)
SOLAR = Quantity("solar", "solar_unit", units.SOLAR, "W/m²", -30, 1600)
WIND = Quantity("wind", "wind_unit", units.WIND, "m/s", 0, 75)
QUANTITIES = (TEMPERATURE, SOLAR, WIND)


@dataclass(frozen=True)
class Measured:
    """One quantity in one table, row by row and in the file's unit."""

    quantity: Quantity
    column: Column
    values: np.ndarray
    unit: MeasureUnit
    how: str
    preceding: bool  # it is of the step before the stamp, whatever the other columns are

    def steps(self, source: Source, timeline: RowTimes, places: np.ndarray | slice = slice(None)) -> Steps:
        key, quantity = source.key, self.quantity
        raw = source.per_time(timeline, self.values[places], self.column.name)
        if self.preceding:
            timeline = RowTimes(timeline.times, at_end=True)
        elif not self.unit.summed:
            timeline = source.held(timeline, raw) or timeline
        raw = timeline.ended(raw, source.request.until)
        values = raw * self.unit.factor + self.unit.offset
        means = values * 3600 / (timeline.end - timeline.start) if self.unit.summed else values
        # Clouds make irradiance leap, so there 99 may be true whatever its neighbours.
        # In tenths of a degree, 99 is a mild day.
        codes = WEATHER_CODES[:0] if quantity is SOLAR or self.unit.name[0].isdigit() else WEATHER_CODES
        sentinel = (means < quantity.lowest) | (means > quantity.highest) | is_code(raw, codes)
        if sentinel.sum() > 0.5 * np.count_nonzero(np.nan_to_num(raw)) and len(np.unique(raw[sentinel])) > 3:
            raise InputError(
                f'{source.name}: "{self.column.name}" has values like {np.median(raw[sentinel]):g}, '
                f"which cannot be {quantity.name} in {self.unit.name}. Set {key}.{quantity.unit_hint}, "
                f"or name another column with {key}.{quantity.name}."
            )
        return timeline.steps(values, sentinel, self.unit.summed, source.request.until)


def weather_steps(source: Source) -> dict[str, Steps]:
    steps = {each.quantity.name: each.steps(source, source.timeline) for each in measure(source)}
    if count := sum(np.count_nonzero(each.flag) for each in steps.values()):
        source.notes.append(f"{count:,} impossible value(s) left out")
    return steps


def measure(source: Source) -> list[Measured]:
    """What there is of temperature, sun and wind. Stations often export a file for each."""
    found, hints, convention = [], source.request.hints, source.table.convention
    known = convention.weather if convention else None
    for quantity, choose in zip(QUANTITIES, (_temperature, _solar, _wind), strict=True):
        name = getattr(hints, quantity.name) or (hints.column if quantity is TEMPERATURE else None)
        if known is not None and not (name := name or known.get(quantity.name)):
            continue
        if column := source.table.find(name, f"{source.key}.{quantity.name}") if name else choose(source):
            found.append(_measured(source, quantity, column, getattr(hints, quantity.unit_hint)))
    if not found:
        raise no_temperature(source)
    if found[0].unit.name == "°F" and found[-1].quantity is WIND and found[-1].how.endswith("(assumed)"):
        source.warn(f'"{found[-1].column.name}" stands beside °F. If it is mph, set {source.key}.wind_unit.')
    source.content = ", ".join(each.how for each in found)
    return found


def no_temperature(source: Source) -> NoSuchColumn:
    return NoSuchColumn(
        f"{source.name}: no column looks like the outdoor temperature. "
        f"Name it with {source.key}.temperature=NAME."
    )


def _measured(source: Source, quantity: Quantity, column: Column, hint: str | None) -> Measured:
    numbers = source.numbers(column)
    key = f"{source.key}.{quantity.unit_hint}"
    if hint:
        named: MeasureUnit | None = units.hinted(hint, quantity.known_units, key)
    else:
        named = unit_in_file(source, unit_texts(source, column, numbers), quantity.known_units)
    unit = named or units.hinted(quantity.default_unit, quantity.known_units, key)
    if not named:
        _check_default(source, quantity, column, numbers.values)
    convention = source.table.convention
    preceding = bool(convention and column.name in convention.preceding and not source.given.stamp)
    how = f'{quantity.name} "{column.name}" in {unit.name}{"" if named else " (assumed)"}'
    how += " of the step before the stamp" * preceding
    return Measured(quantity, column, numbers.values, unit, how, preceding)


def _check_default(source: Source, quantity: Quantity, column: Column, values: np.ndarray) -> None:
    """Hold the unit that was assumed against the values and their season."""
    sound = (values > -90) & (values < (np.inf if quantity is SOLAR else 90))
    if not sound.any():
        return
    values, utc = values[sound], source.utc[sound]
    if quantity is TEMPERATURE:
        doubt = doubts.too_warm(values, utc, source.request.timezone)
    else:
        doubt = doubts.too_windy(values) if quantity is WIND else doubts.too_dim(values, utc)
    if doubt:
        source.warn(f'"{column.name}" {doubt}, set {source.key}.{quantity.unit_hint}.')


def _temperature(source: Source) -> Column | None:
    candidates = [
        column
        for column in _measurements(source)
        if (column.name in vocabulary.TEMPERATURE or "°" in column.label or column.name in vocabulary.OUTDOOR)
        and column.name not in vocabulary.NOT_OUTDOOR
        and column.name not in vocabulary.WIND | vocabulary.SOLAR | vocabulary.OTHER_WEATHER
        and not units.named_in(column.label, units.HEAT)
        and not _is_hot_water(column)
    ]
    outdoor = [column for column in candidates if column.name in vocabulary.OUTDOOR]
    named = [column for column in candidates if column.name in vocabulary.TEMPERATURE]
    tiers = [[column for column in outdoor if column in named], outdoor, named, candidates]
    means = [_in_one_unit(_means(tier), TEMPERATURE) for tier in tiers]
    return sole(source, means + tiers, "outdoor temperature", TEMPERATURE.name)


def _solar(source: Source) -> Column | None:
    columns = [column for column in _measurements(source) if column.name not in vocabulary.NOT_SOLAR]
    named = _means([c for c in columns if c.name in vocabulary.SOLAR or units.named_in(c.label, units.SOLAR)])
    overall = [column for column in named if column.name in vocabulary.GLOBAL]
    power = [column for column in named if "energ" not in column.name.lower()]
    column = sole(source, [overall, power, named], "irradiance", SOLAR.name)
    if column and not units.named_in(column.label, units.SOLAR):
        values = source.numbers(column).values
        if len(np.unique(values)) > 1 and doubts.never_dark(values, source.utc):
            source.warn(
                f'"{column.name}" does not fall at night, so it is no irradiance and was left out. '
                f"Name the right column with {source.key}.solar=NAME."
            )
            return None
    return column


def _wind(source: Source) -> Column | None:
    columns = [column for column in _measurements(source) if column.name not in vocabulary.NOT_WIND]
    named = [c for c in columns if c.name in vocabulary.WIND and "°" not in c.label]
    return sole(source, [_in_one_unit(_means(named), WIND)], "wind speed", WIND.name)


def _measurements(source: Source) -> list[Column]:
    return [column for column in source.value_columns if column.name not in vocabulary.SIDE_NOTE]


def _means(columns: list[Column]) -> list[Column]:
    """Without extremes; and only those measured near the ground, if there are any."""
    means = [column for column in columns if column.name not in vocabulary.EXTREME]
    return [column for column in means if column.name not in vocabulary.ESTIMATE | vocabulary.ALOFT] or means


def _in_one_unit(columns: list[Column], quantity: Quantity) -> list[Column]:
    """Of tempC and tempF, or any columns that differ in their unit alone, one is enough."""
    named = [units.named_in(column.label, quantity.known_units) for column in columns]
    stems = {vocabulary.words(column.name).partition(" ")[0] for column in columns}
    if None in named or len(set(named)) < len(named) or len(stems) != 1:
        return columns
    ours = [c for c, unit in zip(columns, named, strict=True) if unit and unit.name == quantity.default_unit]
    return ours or columns[:1]


def _is_hot_water(column: Column) -> bool:
    """T_out may be a boiler's outlet. Outdoor air in °C is not always above 35."""
    values = column.sampled_numbers()
    unit = units.named_in(column.label, units.TEMPERATURE)
    return unit is not None and unit.name == "°C" and bool(values) and min(values) > 35
