"""Open-Meteo's CSV, xlsx and JSON.

All stamps have the one offset `utc_offset_seconds`, also across a clock change. Temperature and wind hold at
the stamp, and irradiance is the mean of the step before it. Wind is in km/h by default.
"""

import re
from dataclasses import replace
from typing import Any

import pandas as pd

from heatprice.core.errors import InputError
from heatprice.reading.formats.parts import HEAD_BYTES, Variable, published
from heatprice.reading.tables.containers import text_table
from heatprice.reading.tables.records import detail, is_json, json_table, parse_json
from heatprice.reading.tables.table import Table
from heatprice.reading.time.stamps import HOUR_S
from heatprice.reading.time.zones import fixed_zone

_OFFSET = "utc_offset_seconds"
_UNIT = r"( ?\(.*\))?"
_MODEL = r"(_(?!max|min|mean|instant|sum|previous|member)[a-z0-9_]+)?"
_VARIABLES = (
    Variable("temperature", f"temperature_2m{_MODEL}{_UNIT}"),
    Variable("solar", f"shortwave_radiation{_MODEL}{_UNIT}", "W/m²", preceding=True),
    Variable("solar", f"shortwave_radiation_instant{_UNIT}", "W/m²"),
    Variable("wind", f"wind_?speed_10m{_MODEL}{_UNIT}"),
)


def parse(text: bytes, source: str) -> Table | None:
    head = text[:HEAD_BYTES]
    if is_json(text):
        own = b'"utc_offset_seconds"' in head or (len(text) < 2000 and b'"reason"' in head)
        return _from_answer(parse_json(text, source), source) if own else None
    if not re.match(rb"\s*(location_id,)?latitude,.*utc_offset_seconds", head):
        return None
    # The blocks of current and daily values stand before and after that of the hours.
    blocks = re.split(rb"\n,*\n(?=(?:location_id,)?time,)", text)
    if len(blocks) < 2:
        return None
    hourly = max(blocks[1:], key=lambda block: (block.count(b":00,"), len(block)))
    table, above = text_table(hourly, source), text[: text.index(hourly)].count(b"\n")
    return table and recognise(replace(table, rows=table.rows + above, preamble=blocks[0].decode()))


def _from_answer(answer: Any, source: str) -> Table | None:
    """The table of an answer in JSON. None if it is not Open-Meteo's."""
    if isinstance(answer, list) and len(answer) > 1:
        raise InputError(f"{source}: this holds {len(answer)} places or answers. Save one in each file.")
    answer = answer[0] if isinstance(answer, list) and answer else answer
    if not isinstance(answer, dict):
        return None
    if answer.get("error") is True:
        raise InputError(f"{source}: this is the service's refusal ({answer.get('reason')}). Fetch it again.")
    if not (block := next((name for name in ("hourly", "minutely_15", "daily") if name in answer), None)):
        return None
    offset = {_OFFSET: answer.get(_OFFSET, 0)}
    return recognise(
        json_table(offset | {"units": answer.get(f"{block}_units"), block: answer[block]}, source)
    )


def recognise(table: Table) -> Table | None:
    offset = _offset_seconds(table)
    present = [table.named(variable.pattern) for variable in _VARIABLES]
    if not any(present) or (offset is None and not (present[0] and any(present[1:]))):
        return None
    wind, warning = present[-1], ""
    if wind and wind.label == wind.name and "(" not in wind.name:
        warning = (
            f'"{wind.name}" names no unit, and Open-Meteo gives km/h unless asked. Name it in the header.'
        )
    zone = {} if offset is None else {"timezone": fixed_zone(offset)}
    return published(table, "Open-Meteo", _VARIABLES, warning, **zone)


def _offset_seconds(table: Table) -> float | None:
    text = re.sub("(?i)utc.offset.seconds", _OFFSET, table.preamble)
    if _OFFSET not in text:
        return None
    # A table's reader parts the title's cells with spaces, and a comma may then be a decimal mark.
    lines = [line.split("," if f",{_OFFSET}" in text else None) for line in text.splitlines()]
    places = [
        [values[names.index(_OFFSET)] for values in lines[top + 1 :] if _OFFSET in names[: len(values)]]
        for top, names in enumerate(lines)
    ]
    offsets = next(filter(None, places), [""])
    if len(set(offsets)) > 1 and table.named("location_id"):
        raise InputError(f"{table.source}: this holds places in several zones. Save one in each file.")
    seconds = float(pd.to_numeric(detail(table, _OFFSET) or offsets[0], errors="coerce"))
    if seconds % 900 or abs(seconds) > 14 * HOUR_S:
        raise InputError(
            f"{table.source}: {_OFFSET} holds no offset from UTC. Save the file as it was published."
        )
    return seconds
