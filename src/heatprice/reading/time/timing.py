"""When each row of a table was, in UTC, and which end of its step that marks."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import tzinfo

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from heatprice.reading.hints import FileHints
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.table import Table
from heatprice.reading.time import time_cells, time_columns, zones
from heatprice.reading.time.checks import check_span, check_untimed
from heatprice.reading.time.stamps import DAY_S, HOUR_S, Stamps
from heatprice.reading.time.steps import usual_step
from heatprice.reading.time.time_columns import TimeColumns

_GRIDS_S = (300, 600, 900, 1800, 3600)


@dataclass
class Timing:
    utc: np.ndarray  # seconds; NaN for a row that is no step
    at_end: bool
    step: int  # the usual one, in seconds
    warnings: list[str]
    zone: str = ""
    zone_assumed: bool = False
    ranges: bool = False  # each cell names its step's end too
    day_first: bool | None = None  # if the dates had to settle it
    notes: list[str] = field(default_factory=list)


def time_rows(
    table: Table, time: TimeColumns, hints: FileHints, key: str, timezone: str, series: np.ndarray | None
) -> Timing:
    """`series` numbers the customers or forecasts that share the table."""
    stamps, numbered = time_cells.parse(table, time, hints, key)
    timed = ~np.isnan(stamps.wall)
    warnings = check_untimed(table, time, timed, key, stamps.order)
    check_span(table, np.flatnonzero(timed), stamps.wall[timed])
    step = _step(np.unique(stamps.wall[timed][:100_000]))
    why_end = "" if hints.stamp or stamps.ranges else _marks_end(table, time, stamps, step)
    timing = Timing(_rounded(stamps.wall, step), hints.stamp == "end" or bool(why_end), step, warnings)
    timing.ranges = stamps.ranges
    timing.day_first = stamps.order.startswith("day") if stamps.order else None
    rounding = stamps.wall - timing.utc
    unsaid = not (hints.stamp or why_end or stamps.ranges or time.label in vocabulary.STEP_START)
    if unsaid and not table.convention and stamps.offset is None and _ends_days(stamps.wall, step):
        warnings.append(
            f"{table.source}: the rows run from just after a midnight to a midnight, but were taken to "
            f"start their steps. If they end them, set {key}.stamp=end."
        )
    timing.notes += filter(None, [stamps.order, why_end and f"stamps taken as ends ({why_end})"])
    local = timed if stamps.offset is None else timed & np.isnan(stamps.offset)
    if stamps.offset is not None:
        timing.utc[~local] -= stamps.offset[~local]
        timing.zone = "the stamps' own zone" if stamps.offset[timed].any() else "UTC"
    if local.any():
        name = hints.timezone or _zone_in(table, time)
        zone = zones.resolve(name or timezone, timezone)
        timing.zone, timing.zone_assumed = str(zone), name is None
        if numbered is not None and timing.at_end:
            timing.utc = zones.from_numbered_hours(timing.utc, numbered, zone)
        places = np.flatnonzero(local)
        shift = min(step, HOUR_S) * timing.at_end
        timing.utc[places] = _localized(table, places, timing.utc[places], zone, series, shift)
        if skipped := int(np.isnan(timing.utc[places]).sum()):
            timing.notes.append(
                f"{skipped:,} row(s) in the hour that summer time skips left out "
                f"(if the file's clock never changes, set {key}.timezone)"
            )
    elif hints.timezone and hints.timezone != timing.zone and not table.convention:
        timing.notes.append(f"{key}.timezone not used, as the stamps carry a zone")
    _keep_apart(timing.utc, timing.utc + rounding, table, time, series)
    return timing


def _marks_end(table: Table, time: TimeColumns, stamps: Stamps, step: int) -> str:
    """The sign that stamps mark the end of their step, if there is one."""
    early = np.round(-stamps.wall[~np.isnan(stamps.wall)][:100] % step, 3)
    if time_columns.names_end(time):
        return "the column's name"
    if time.label in vocabulary.STEP_START:
        return ""
    if table.preamble in vocabulary.SAYS_END:
        return "as the title says"
    if stamps.hour_24:
        return "days end with hour 24"
    just_before = step >= 300 and 0 < early[0] <= 60 and (early == early[0]).all()
    if just_before and (early[0] >= 0.5 or _is_last_instant(table, np.round(stamps.wall), early[0], step)):
        return "just before the next step"
    past = [column.name for column in table.columns[:60] if column.name in vocabulary.PAST_STEP]
    return f'as "{past[0]}" says' if past else ""


def _is_last_instant(table: Table, wall: np.ndarray, early: float, step: int) -> bool:
    """Databases end an hour at 59:59.999 or 59:59.997. Spreadsheets miss its start by as much."""
    from_database = table.sheet is None and early in (0.001, 0.003) and bool(np.nanmin(wall) % DAY_S)
    return from_database or _ends_days(wall, step)


def _step(times: np.ndarray) -> int:
    """The usual distance between sorted times, which a logger may miss by a little."""
    step = usual_step(np.unique(np.round(times)))
    return next((grid for grid in _GRIDS_S if abs(step - grid) <= grid / 20), step)


def _ends_days(wall: np.ndarray, step: int) -> bool:
    return step <= HOUR_S and np.nanmin(wall) % DAY_S == step and np.nanmax(wall) % DAY_S == 0


def _rounded(wall: np.ndarray, step: int) -> np.ndarray:
    """Loggers run a little late, 00:59 ends the hour, and spreadsheets store 00:59:59.997."""
    if step in _GRIDS_S:
        on_grid = np.round(wall / step) * step
        if np.nanmax(np.abs(wall - on_grid)) <= max(60, step / 30):
            return on_grid
    grain = 60 if step >= 55 else 1
    return np.floor(wall / grain + 0.5) * grain


def _keep_apart(
    rounded: np.ndarray, exact: np.ndarray, table: Table, time: TimeColumns, series: np.ndarray | None
) -> None:
    """Give their seconds back to neighbouring rows that differ, and that rounding would put at one time."""
    if not (np.abs(exact - rounded) >= 0.5).any():
        return
    order = np.arange(len(exact)) if series is None else np.argsort(series, kind="stable")
    merged = (np.diff(rounded[order]) == 0) & (np.diff(np.round(exact[order])) != 0)
    if series is not None:
        merged &= np.diff(series[order]) == 0
    first, second = order[:-1][merged], order[1:][merged]
    differ = np.zeros(len(first), bool)
    for column in table.edge_columns if len(first) else []:
        if column not in time.columns and column.look() is Look.NUMBER:
            differ |= pc.not_equal(column.text().take(first), column.text().take(second)).to_numpy()
    places = np.r_[first[differ], second[differ]]
    rounded[places] = np.round(exact[places])


def _zone_in(table: Table, time: TimeColumns) -> str | None:
    columns = [c for c in table.columns[:60] if c.name in vocabulary.ZONE and len(set(c.sample)) == 1]
    texts = [time.label, *(column.sample[0] for column in columns)]
    texts += [
        line for line in table.preamble.splitlines() if not re.search(r"\d:\d\d:\d\d|\d{4}.* \d\d:\d\d", line)
    ]
    return next(filter(None, map(zones.zone_named, texts)), None)


def _localized(
    table: Table, places: np.ndarray, wall: np.ndarray, zone: tzinfo, series: np.ndarray | None, shift: int
) -> np.ndarray:
    """At a clock change, an end stamp may be true or just the start plus a step. The better fit wins."""

    def content(place: int) -> Hashable:
        return tuple(column.cells[places[place]].as_py() for column in table.columns[:20])

    def faults(utc: np.ndarray) -> int:
        return len(utc) - len(pd.unique(utc[~np.isnan(utc)]))

    series = None if series is None else series[places]
    true = zones.to_utc(wall, zone, series, content)
    if not shift:
        return true
    return min(zones.to_utc(wall - shift, zone, series, content) + shift, true, key=faults)
