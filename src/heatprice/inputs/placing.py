"""Dated figures as each kind of command needs them: on a case's steps, on the demand's hours, or timeless."""

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from heatprice.core.clock import HOUR, HOURS_PER_YEAR, local_time
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.figures import FileFigures, Place, places
from heatprice.network.case import MAX_STEPS, TimeKeys
from heatprice.plant.coverage import require_begun, spell, stale_warnings
from heatprice.plant.dated import ByDate, Dated, DatedColumn

_MONEY = re.compile(r"price|(?<!_t)(?<!_kg)_per_mwh")
_ANY_YEAR = pd.date_range("2025-01-01", periods=HOURS_PER_YEAR, freq="h", tz="UTC")


def on_steps(
    document: Mapping[str, Any], figures: FileFigures, timeline: TimeKeys, notices: Notices
) -> dict[str, Any]:
    """A network case with one value a step in every series, and with the `start` and `steps` they imply."""
    zone, step = timeline.timezone, pd.Timedelta(minutes=timeline.step_minutes)
    dated, found = dict(figures.dated), {}
    earlier = {place: dated.pop(place) for place in figures.dated if place[:2] == ("market", "last_year")}
    if "start" in timeline.model_fields_set or (first := _first_step(dated, step, zone)) is None:
        first = local_time(timeline.start, zone)
    else:
        found["start"] = first.tz_convert(zone).isoformat()
        notices.note(f"The case gives no start, so it starts with its dated series, at {spell(first, zone)}.")
    count = timeline.steps or listed_steps(document, figures)
    for place in _profiles(figures, first, step, count, zone, notices):
        del dated[place]
        count = len(figures.by_row[place])
    if count is None:
        ends = [column.ends(zone) for column in _leading(dated, step)]
        found["steps"] = count = max(1, math.ceil((max(ends, default=first) - first) / step))
    if count > MAX_STEPS:
        raise InputError(f"steps: the series span {count:,}, and {MAX_STEPS:,} is the most. Give fewer.")
    times, by_key = pd.date_range(first, periods=count, freq=step), {".".join(p): f for p, f in dated.items()}
    require_begun(by_key, first, zone)
    notices.warn(*stale_warnings(by_key, times[-1], zone))
    placed = {place: figure.at(times, zone, step / HOUR).tolist() for place, figure in dated.items()}
    return figures.filled(document, placed | earlier) | found


def listed_steps(document: Mapping[str, Any], figures: FileFigures) -> int | None:
    """The length of the first series that has one value a step and no dates, if there is one."""
    listed = places(figures.filled(document, dict.fromkeys(figures.dated)), _is_row_series)
    return next((len(rows) for place, rows in listed if _takes_series(place)), None)


def on_hours(
    document: Mapping[str, Any],
    figures: FileFigures,
    timeline: TimeKeys,
    hours: pd.DatetimeIndex,
    notices: Notices,
) -> dict[str, Any]:
    """A plant that prices heat keeps its figures dated. `hours` are those of the demand."""
    zone, has_start = timeline.timezone, "start" in timeline.model_fields_set
    first, count = (local_time(timeline.start, zone), None) if has_start else (hours[0], len(hours))
    profiles = _profiles(figures, first, HOUR, count, zone, notices)
    return figures.filled(document, {p: figure for p, figure in figures.dated.items() if p not in profiles})


def timeless(
    document: Mapping[str, Any], figures: FileFigures, timezone: str, notices: Notices
) -> dict[str, Any]:
    """For the studies of a typical year in decades to come, which take one price for each thing."""
    placed: dict[Place, Any] = {}
    for place, figure in figures.dated.items():
        values, how = _typical(figure, timezone)
        if isinstance(figure, DatedColumn) and not _MONEY.search(".".join(place[-2:])):
            placed[place] = values.tolist()  # the study knows whether it needs the mean or the peak
        else:
            placed[place] = float(values.mean())
            notices.note(
                f"{'.'.join(place)}: this study has no dates, so it takes {how}, {placed[place]:.6g}."
            )
    return figures.filled(document, placed)


def _typical(figure: Dated, timezone: str) -> tuple[np.ndarray, str]:
    if isinstance(figure, DatedColumn):
        hours = pd.date_range(figure.begins(timezone), figure.ends(timezone), freq="h", inclusive="left")
        return figure.at(hours, timezone, 1), "the mean over time"
    if not isinstance(figure, ByDate):
        return figure.at(_ANY_YEAR, "UTC", 1), "the mean over a year"
    *_, latest = figure.by_date.values()
    values = latest.at(_ANY_YEAR, "UTC", 1) if isinstance(latest, Dated) else np.array([latest])
    return values, "the latest value"


def _leading(dated: Mapping[Place, Dated], step: pd.Timedelta) -> list[DatedColumn]:
    """The files that set a case's period: the demand's, or else those as fine as its steps, or else all."""
    columns = {place: figure for place, figure in dated.items() if isinstance(figure, DatedColumn)}
    demands = [column for place, column in columns.items() if place[-1] == "demand_mw"]
    fine = [column for column in columns.values() if column.step and column.step <= step]
    return demands or fine or list(columns.values())


def _first_step(dated: Mapping[Place, Dated], step: pd.Timedelta, timezone: str) -> pd.Timestamp | None:
    stamps = [figure.begins(timezone) for figure in _leading(dated, step) or dated.values()]
    return max(filter(None, stamps), default=None)


def _profiles(
    figures: FileFigures,
    first: pd.Timestamp,
    step: pd.Timedelta,
    count: int | None,
    zone: str,
    notices: Notices,
) -> list[Place]:
    """The files that have one row a step, and stamps of quite another time."""
    found = []
    for place, column in figures.dated.items():
        if not isinstance(column, DatedColumn) or column.step is None or place not in figures.by_row:
            continue
        rows, is_alike = len(figures.by_row[place]), abs(column.step / step - 1) < 0.1
        fits = (is_alike and count is None) or (rows == count and (is_alike or column.step <= HOUR))
        if fits and (column.ends(zone) <= first or column.begins(zone) >= first + rows * step):
            found.append(place)
            notices.note(
                f"{'.'.join(place)}: the times in {column.file} lie outside the period, so it is taken as a "
                f"profile, row by row from {spell(first, zone)}."
            )
    return found


def _is_row_series(node: Any) -> bool:
    return isinstance(node, list | tuple | np.ndarray) and len(node) > 0 and np.isscalar(node[0])


def _takes_series(place: Place) -> bool:
    """The market's lists are by quarter or by change, and the supply curve's by temperature."""
    return place[0] not in ("market", "scenarios") and (place[0] != "thermal" or place[-1].endswith("_c"))
