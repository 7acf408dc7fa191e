"""Nodes' monthly readings, which are no series: they are taken out while the series are put on the steps."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from heatprice.core.clock import local_time, wall_clock
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.figures import FileFigures
from heatprice.inputs.placing import listed_steps
from heatprice.network.case import TimeKeys
from heatprice.network.consumers import CONSUMER_TYPES
from heatprice.plant.dated import DatedColumn

_KEY = "monthly_mwh"


def split_readings(
    document: Mapping[str, Any], figures: FileFigures, timeline: TimeKeys, notices: Notices
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The document without readings and consumer types, and those as changes that put them back.

    The readings leave `figures` too. Where no series sets the period, they do.
    """
    nodes, read = document.get("nodes"), {}
    if not isinstance(nodes, Mapping):
        return dict(document), {}
    for name, node in nodes.items():
        if isinstance(node, Mapping) and node.get(_KEY) is not None:
            place = ("nodes", name, _KEY)
            rows, column = figures.by_row.pop(place, node[_KEY]), figures.dated.pop(place, None)
            is_dated = isinstance(column, DatedColumn)
            read[name] = _by_month(column, timeline.timezone, ".".join(place)) if is_dated else rows
    rest = {key: value for key, value in document.items() if key != "consumer_types"}
    rest["nodes"] = {name: {**node, _KEY: None} if name in read else node for name, node in nodes.items()}
    taken: dict[str, Any] = {"nodes": {name: {_KEY: mwh} for name, mwh in read.items()}} if read else {}
    if own_types := document.get("consumer_types"):
        taken["consumer_types"] = own_types
    if read:
        _note_assumptions(document, [nodes[name].get("consumer_type") for name in read], notices)
        rest |= _period(rest, figures, timeline, list(read.values()), notices)
    return rest, taken


def _by_month(column: Any, timezone: str, key: str) -> dict[str, float]:
    """A reading is for the month that its stamp lies in."""
    stamps = pd.to_datetime(np.asarray(column.stamps_s), unit="s", utc=True)
    months = wall_clock(stamps, timezone).strftime("%Y-%m")
    for month in months[months.duplicated()]:
        raise InputError(f"{key}: {column.file} has several rows for {month}. Give one reading a month.")
    return dict(zip(months, column.levels().tolist(), strict=True))


def _period(
    document: dict[str, Any], figures: FileFigures, timeline: TimeKeys, read: list[Any], notices: Notices
) -> dict[str, Any]:
    """From the first month that was read to the last, or else for a year."""
    zone, step, found = timeline.timezone, pd.Timedelta(minutes=timeline.step_minutes), {}
    columns = [figure for figure in figures.dated.values() if isinstance(figure, DatedColumn)]
    if any(column.step and column.step <= step for column in columns):
        return {}
    start, months = timeline.start, None
    with suppress(ValueError):  # the schema says what is wrong with them
        named = [str(key) for readings in read if isinstance(readings, Mapping) for key in readings]
        months = pd.PeriodIndex([key for key in named if "-" in key], freq="M").dropna()
    end = start + pd.DateOffset(years=1)
    if months is not None and len(months):
        end = (months.max() + 1).start_time
        if "start" not in timeline.model_fields_set:
            start = months.min().start_time.to_pydatetime()
    if "start" not in timeline.model_fields_set:
        found["start"] = start.isoformat()
        notices.note(f"The case gives no start, so its monthly readings are spread from {start:%Y-%m-%d}.")
    if timeline.steps or listed_steps(document, figures):
        return found
    return found | {
        "steps": max(1, (local_time(end.to_pydatetime(), zone) - local_time(start, zone)) // step)
    }


def _note_assumptions(document: Mapping[str, Any], types: list[Any], notices: Notices) -> None:
    own = document.get("consumer_types")
    if assumed := [
        name for name in CONSUMER_TYPES if name in types and not (isinstance(own, Mapping) and name in own)
    ]:
        notices.note(
            f"Demand is made from monthly readings, with assumed profiles for: {', '.join(assumed)}. "
            "Give your own under consumer_types."
        )
    if document.get("outdoor_c") is None:
        notices.warn(
            "outdoor_c: missing, so demand from monthly readings has no cold days, and its peaks are too "
            "low. Add the outdoor temperature of each step."
        )
