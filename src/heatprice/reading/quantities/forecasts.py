"""Weather forecasts that say when they were issued, so that each hour may come many times."""

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError
from heatprice.reading.hints import WeatherForecastHints
from heatprice.reading.joining import Paths, hours_of, read_each, span
from heatprice.reading.quantities.weather import TEMPERATURE, measure, no_temperature
from heatprice.reading.request import ReadRequest
from heatprice.reading.source import Source
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time import time_columns
from heatprice.reading.time.stamps import HOUR_S
from heatprice.reading.time.steps import by_hour
from heatprice.reading.time.time_columns import TimeColumns
from heatprice.reading.time.timing import time_rows

MODEL_DELAY_HOURS = 6


def read_issues(paths: Paths, request: ReadRequest) -> tuple[pd.DataFrame, list[Source]] | None:
    """Every issue's hours, sorted by hour and issue, and their files. None without issue times."""
    parts = read_each(paths, request, lambda table: _read(table, request))
    dated = [part for part in parts if isinstance(part, tuple)]
    if not dated:
        return None
    if undated := [part for part in parts if isinstance(part, str)]:
        raise InputError(
            f"{undated[0]}: no issue times, which the other files have. "
            f"Name them with {request.key}.issued=NAME."
        )
    table = pd.concat([table for _, table in dated]).reset_index()
    table = table.drop_duplicates(["time", "issued"], keep="last").sort_values(["time", "issued"])
    return table.set_index("time"), [source for source, _ in dated]


def _read(table: Table, request: ReadRequest) -> tuple[Source, pd.DataFrame] | str:
    """The table's issues, or its name if it has no issue times."""
    column = request.hinted_column(table, "issued") or _issue_column(table, request.knowing(table).hints.time)
    if column is None:
        return table.source
    source = Source(table, request, series=column)
    found = measure(source)
    if found[0].quantity is not TEMPERATURE:
        raise no_temperature(source)
    delay_hours = _delay_hours(request, column)
    issued = _issue_times(source, column.name) + round(delay_hours * HOUR_S)
    frames = []
    for moment, places in sorted(pd.Series(issued).groupby(issued).indices.items()):
        timeline = source.timeline_of(places)
        steps = {each.quantity.name: each.steps(source, timeline, places) for each in found}
        if reach := span(steps[TEMPERATURE.name]):
            hours = hours_of([reach], source, "the temperature")
            values = {name: by_hour(each, hours)[0] for name, each in steps.items()}
            frames.append(pd.DataFrame(values | {"issued": np.full(len(hours), moment)}, hours))
    if not frames:
        hours_of([], source, "the temperature")
    issues = pd.concat(frames)
    issues["issued"] = pd.to_datetime(issues["issued"], unit="s", utc=True).dt.as_unit("us")
    source.content += f', {len(frames):,} issue(s) in "{column.name}"'
    if delay_hours:
        source.content += f", each known {delay_hours:g} hours later ({request.key}.delay_hours)"
    return source, issues


def _delay_hours(request: ReadRequest, column: Column) -> float:
    """A weather model's result is out some hours after the time at which its run starts."""
    assert isinstance(request.hints, WeatherForecastHints)
    if request.hints.delay_hours is not None:
        return request.hints.delay_hours
    starts = column.name in vocabulary.MODEL_START and column.name not in vocabulary.PUBLISHED
    return MODEL_DELAY_HOURS if starts else 0


def _issue_column(table: Table, time: str | tuple[str, ...] | None) -> Column | None:
    """Named so; or else the column of stamps that has few, while the other has many."""
    dated = time_columns.dated_columns(table)
    dated += [
        c
        for c in table.edge_columns
        if c not in dated and c.name in vocabulary.ISSUED and time_columns.counts_time(c)
    ]
    if len(dated) < 2:
        return None
    named = [column for column in dated if column.name in vocabulary.ISSUED and column.name != time]
    named.sort(key=lambda column: column.name not in vocabulary.PUBLISHED)
    timed = [column for column in dated if time_columns.has_clock(TimeColumns((column,)))]
    counts = {column: len(column.cells.unique()) for column in timed}
    few = [column for column, count in counts.items() if count < max(counts.values()) / 2]
    return next(iter(named + few), None)


def _issue_times(source: Source, name: str) -> np.ndarray:
    """A column of issue times that names no zone shares that of the hours, and so with day or month first."""
    request = source.request
    time = TimeColumns((source.table.find(name, ""),))
    day_first = source.day_first if request.hints.day_first is None else request.hints.day_first
    hints = request.hints.model_copy(update={"stamp": "start", "day_first": day_first})
    zone = "UTC" if source.zone == "UTC" else request.timezone
    utc = time_rows(source.table, time, hints, request.key, zone, np.arange(len(source.utc))).utc
    if np.isnan(utc).any():
        place = source.table.at(int(np.argmax(np.isnan(utc))))
        raise InputError(f'{place}: "{name}" holds no valid time. Correct the row.')
    return utc.astype(np.int64)
