"""The one reader: users' files to hourly series on UTC, with a line a file on how it was read."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, time

import numpy as np
import pandas as pd

from heatprice.core.clock import days_between, local_day, local_time
from heatprice.core.errors import InputError, suggest
from heatprice.core.flags import NAMES
from heatprice.reading.errors import NoSuchColumn
from heatprice.reading.hints import (
    CustomerHints,
    DemandHints,
    ElectricityHints,
    InputHints,
    WeatherForecastHints,
    WeatherHints,
)
from heatprice.reading.joining import Paths, hours_of, join, join_meters, read_each, read_sources, span
from heatprice.reading.quantities import units
from heatprice.reading.quantities.customers import find_meters, named_by_file
from heatprice.reading.quantities.forecasts import read_issues
from heatprice.reading.quantities.heat import metered_demand
from heatprice.reading.quantities.others import named_steps, unused_columns
from heatprice.reading.quantities.prices import price_steps
from heatprice.reading.quantities.weather import QUANTITIES, SOLAR, TEMPERATURE, no_temperature, weather_steps
from heatprice.reading.request import ReadRequest
from heatprice.reading.source import Source
from heatprice.reading.tables.text import MAX_CELLS
from heatprice.reading.time.stamps import HOUR_S
from heatprice.reading.time.steps import by_hour, in_last_hour, known_at, unforeseen
from heatprice.reading.time.sun import clock_fault

_MAX_WARNINGS = 10  # a file


@dataclass(frozen=True)
class Reading:
    """`table` has one row for every hour of the network's clock, indexed by its start in UTC."""

    table: pd.DataFrame
    summaries: list[str]
    warnings: list[str]
    unused: dict[str, list[str]] = field(default_factory=dict)  # by file, its other columns of numbers
    interpolated: pd.DataFrame | None = None  # customers' hours with a value, but no reading of their own


def read_demand(
    paths: Paths, hints: DemandHints, timezone: str, until: pd.Timestamp | None = None
) -> Reading:
    """Columns `demand_mw` and `flag`: ok, gap, sentinel or counter. Nothing after `until` has any effect.

    If a step runs across the end of an hour, there are two more: `known_at`, when the hour's last step ended,
    and `provisional_mw`, the hour's mean from the steps that ended within it, or NaN if that is flagged.
    """
    request = ReadRequest("read.demand", hints, timezone, _seconds(until))
    parts = read_sources(paths, request, metered_demand)
    steps = join_meters(parts, "heat", units.MW.factor)
    hours = hours_of([span(steps)], parts[0][0], "heat")
    values, flags = by_hour(steps, hours)
    if len(hours) >= 24 and np.isnan(values).all():
        raise InputError(
            f"{parts[0][0].name}: the rows cover less than half of every hour. "
            "Export the mean or the energy of each hour, or a counter."
        )
    table = pd.DataFrame({"demand_mw": values, "flag": np.array(NAMES)[flags]}, hours)
    ends = hours.as_unit("s").asi8 + HOUR_S
    if ((known := known_at(steps, ends)) > ends).any():
        values, flags = by_hour(in_last_hour(steps, int(ends[0])), hours)
        table["known_at"] = pd.to_datetime(known, unit="s", utc=True).as_unit("us")
        table["provisional_mw"] = np.where(flags, np.nan, values)
    return _reading(table, [source for source, _ in parts])


def read_weather(
    paths: Paths, hints: WeatherHints, timezone: str, until: pd.Timestamp | None = None
) -> Reading:
    """Columns `temperature` (°C) and, where the files have them, `solar` (W/m²) and `wind` (m/s)."""
    return _read_weather(paths, ReadRequest("read.weather", hints, timezone, _seconds(until)))


def read_weather_forecast(paths: Paths, hints: WeatherForecastHints, timezone: str) -> Reading:
    """As `read_weather`. Files with issue times add `issued` (UTC), and then have a row an issue and hour."""
    request = ReadRequest("read.weather_forecast", hints, timezone)
    if issues := read_issues(paths, request):
        return _reading(*issues)
    reading = _read_weather(paths, request)
    if hints.delay_hours:
        reading.warnings.append(
            f"{request.key}.delay_hours has no effect, as no column says when the forecasts were made. "
            f"Name it with {request.key}.issued=NAME."
        )
    return reading


def read_electricity(paths: Paths, hints: ElectricityHints, timezone: str, currency: str) -> Reading:
    """Column `price`, in `currency` a MWh."""
    request = ReadRequest("read.electricity", hints, timezone)
    parts = read_sources(paths, request, lambda source: price_steps(source, currency))
    steps = join(parts, "the price")
    hours = hours_of([span(steps)], parts[0][0], "the price")
    table = pd.DataFrame({"price": by_hour(steps, hours)[0]}, hours)
    return _reading(table, [source for source, _ in parts])


def read_customers(
    paths: Paths,
    hints: CustomerHints,
    timezone: str,
    skip_faulty: bool = False,
    issue_time: time | None = None,
) -> Reading:
    """A column a customer, in kW. Hourly values stay as metered, sentinels too.

    With `skip_faulty`, a customer who cannot be read is left empty, with a warning, unless all are so.
    With `issue_time`, no hour owes its value to a reading after the next such time of day.
    """
    request = ReadRequest("read.customers", hints, timezone)
    files = named_by_file(read_each(paths, request, lambda table: find_meters(table, request)))
    names = list(dict.fromkeys(name for file in files for name in file.readers))
    if alike := [name for name, count in Counter(map(str.casefold, names)).items() if count > 1]:
        files[0].source.warn(
            f'names such as "{alike[0]}" differ only in letter case, '
            "and count as different customers. Spell them alike if they are one."
        )
    reach = [(int(file.source.utc.min()) - 3600, int(file.source.utc.max()) + 3600) for file in files]
    hours = hours_of(reach, files[0].source, "use")
    if len(hours) * len(names) > MAX_CELLS:
        raise InputError(
            f"{files[0].source.name}: {len(names):,} customers for {len(hours):,} hours are past the "
            f"limit of {MAX_CELLS:,} values. Check the first and last dates, or split the customers."
        )
    cutoffs = _daily_seconds(issue_time, hours, timezone)
    values, spans = np.empty((len(names), len(hours))), list[tuple[int, int] | None]()
    interpolated = np.empty(values.shape, bool)
    forms = {file.source: Counter[str]() for file in files}
    for place, name in enumerate(names):
        try:
            parts = [(file.source, file.read(name)) for file in files if name in file.readers]
            steps = join_meters(parts, f'"{name}"', units.KW.factor)
        except InputError as error:
            if not skip_faulty or (name == names[-1] and not any(spans)):
                raise
            files[0].source.warnings.append(f'"{name}" cannot be read, and is left empty. {error}')
            values[place], interpolated[place] = np.nan, False
            continue
        for source, metered in parts:
            forms[source][metered.how] += 1
        values[place], flags = by_hour(unforeseen(steps, cutoffs), hours)
        interpolated[place] = (flags > 0) & ~np.isnan(values[place])
        spans.append(span(steps))
    used = hours_of(spans, files[0].source, "use")
    first = hours.get_loc(used[0])
    table = pd.DataFrame(values[:, first : first + len(used)].T, used, names, copy=False)
    for file in files:
        kinds = " and ".join(forms[file.source])
        file.source.content = f"{len(file.readers):,} customers, {file.form}, as {kinds}"
    marks = pd.DataFrame(interpolated[:, first : first + len(used)].T, used, names, copy=False)
    return replace(_reading(table, list(forms)), interpolated=marks)


def read_inputs(paths: Paths, hints: InputHints, timezone: str, names: Iterable[str] | None) -> Reading:
    """The hourly means of the named columns, or else of all, in their own units. Each may be in any file."""
    wanted = None if names is None else list(dict.fromkeys(names))
    request = ReadRequest("read.inputs", hints, timezone)
    parts = read_sources(
        paths,
        request,
        lambda source: named_steps(source, unused_columns(source) if wanted is None else wanted),
    )
    sources, joined = [source for source, _ in parts], {}
    for name in wanted or dict.fromkeys(name for _, steps in parts for name in steps):
        if not (having := [(source, steps[name]) for source, steps in parts if name in steps]):
            known = [column.name for source in sources for column in source.value_columns]
            raise NoSuchColumn(f'{sources[0].name}: no column "{name}" (inputs). {suggest(name, known)}')
        joined[name] = join(having, f'"{name}"')
        if not span(joined[name]):
            raise InputError(f'{having[0][0].name}: "{name}" holds no number. Fill it, or leave it out.')
    reach = [(int(source.utc.min()), int(source.utc.max()) + 1) for source in sources]
    hours = hours_of([*map(span, joined.values())] or [*reach], sources[0], "the inputs")
    return _reading(pd.DataFrame({n: by_hour(each, hours)[0] for n, each in joined.items()}, hours), sources)


def _read_weather(paths: Paths, request: ReadRequest) -> Reading:
    parts = read_sources(paths, request, weather_steps)
    joined = {
        name: join(having, name)
        for name in (quantity.name for quantity in QUANTITIES)
        if (having := [(source, steps[name]) for source, steps in parts if name in steps])
    }
    if TEMPERATURE.name not in joined:
        raise no_temperature(parts[0][0])
    hours = hours_of([span(joined[TEMPERATURE.name])], parts[0][0], "the temperature")
    table = pd.DataFrame(
        {name: by_hour(each, hours)[0] for name, each in joined.items() if span(each)}, hours
    )
    key = f"{request.key}.timezone"
    if SOLAR.name in table:
        sunny = next(source for source, steps in parts if SOLAR.name in steps)
        if fault := clock_fault(table[SOLAR.name], request.timezone, key, sunny.zone_assumed):
            sunny.warn(fault)
    return _reading(table, [source for source, _ in parts])


def _seconds(until: pd.Timestamp | None) -> float:
    return np.inf if until is None else until.timestamp()


def _daily_seconds(clock: time | None, hours: pd.DatetimeIndex, timezone: str) -> np.ndarray:
    days = days_between(local_day(hours[0], timezone), local_day(hours[-1], timezone))
    moments = [] if clock is None else [local_time(datetime.combine(day, clock), timezone) for day in days]
    return np.array([moment.timestamp() for moment in moments], np.int64)


def _reading(table: pd.DataFrame, sources: list[Source]) -> Reading:
    summaries, warnings = [source.summary() for source in sources], []
    for source in sources:
        own = list(dict.fromkeys(source.warnings))
        warnings += own[:_MAX_WARNINGS]
        if (more := len(own) - _MAX_WARNINGS) > 0:
            warnings.append(f"{source.name}: {more:,} more warnings like these.")
    passed_over = dict.fromkeys(sources[0].request.passed_over)
    summaries += [f"{sheet}: passed over, as it holds no such series" for sheet in passed_over]
    of_series = [] if isinstance(sources[0].request.hints, CustomerHints) else sources
    unused = {source.name: names for source in of_series if (names := unused_columns(source))}
    return Reading(table, summaries, warnings, unused)
