"""Rows whose time cannot be trusted."""

import re

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoTable
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.cells import Look, is_comment, look, trim
from heatprice.reading.tables.table import Table
from heatprice.reading.time.stamps import DAY_S
from heatprice.reading.time.time_columns import TimeColumns

MAX_YEARS = 60


def check_span(table: Table, places: np.ndarray, seconds: np.ndarray) -> None:
    """Refuse a date that lies years from all the others."""
    if np.ptp(seconds) < 365 * DAY_S:
        return
    days = np.sort(pd.unique(np.floor(seconds / DAY_S)))
    middle = np.median(seconds[:: 1 + len(seconds) // 10_000])
    early = middle - seconds.min() > seconds.max() - middle
    farthest = int(np.argmin(seconds) if early else np.argmax(seconds))
    near = np.count_nonzero(np.abs(seconds - seconds[farthest]) < 2 * DAY_S)
    alone = near <= np.clip(len(seconds) // 4, 1, 3)
    gap_years = np.diff(days)[0 if early else -1] / 365
    if np.ptp(days) / 365.25 > MAX_YEARS and gap_years < 2:
        raise InputError(
            f"{table.source}: the rows span {np.ceil(np.ptp(days) / 365.25):.0f} years, past the limit of "
            f"{MAX_YEARS} years. Export a shorter period."
        )
    if np.ptp(days) / 365.25 > MAX_YEARS or (alone and gap_years > (2 if len(days) < 30 else 5)):
        day = np.datetime64(int(np.clip(days[0 if early else -1], -1e12, 1e12)), "D")
        raise InputError(
            f"{table.at(places[farthest])}: the date {day} lies years from the others "
            f"(a series spans at most {MAX_YEARS} years). Correct or remove the row."
        )


def check_untimed(table: Table, time: TimeColumns, timed: np.ndarray, key: str, order: str) -> list[str]:
    """Blank rows, comments, totals and repeated headers pass. A broken date does not. Returns warnings."""
    if not timed.any():
        example = " ".join("".join(column.sample[:1]) for column in time.columns)
        raise NoTable(
            f'{table.source}: "{time.label}" holds no times that can be read ("{example:.40}"). '
            f"Write them as 2024-01-31 13:00, or name another column with {key}.time=NAME."
        )
    if timed.all():
        return []
    rest = table.keep(~timed)
    texts = [column.text() for column in rest.edge_columns]
    lines = pc.binary_join_element_wise(*texts, "\t")
    inside = np.flatnonzero(~timed) < np.flatnonzero(timed)[-1]
    own = [n for n, column in enumerate(table.edge_columns) if column in time.columns]
    _check_headers(rest, time)
    lost = []
    for place in pc.indices_nonzero(pc.match_substring_regex(lines, r"\d")).to_pylist():
        cells = [text[place].as_py() for text in texts]
        stamp = " ".join(cells[n] for n in own).strip()
        if is_comment(cells) or any(cell in vocabulary.TOTAL for cell in cells):
            continue
        valued = any(look(cell) is Look.NUMBER for cell in cells)
        if re.match(r"\d+\D+\d|\d{5}", stamp) and (inside[place] or (valued and ":" in stamp)):
            other = f" (they are read {order}, which {key}.day_first changes)" if order else ""
            raise InputError(
                f'{rest.at(place)}: "{stamp:.40}" is not a date and time{other}. Correct or remove the row.'
            )
        if valued and stamp != time.label:
            lost.append(place)
    return [f"{rest.at(lost[0])}: no time, so it was left out ({len(lost):,} such row(s))."] if lost else []


def _check_headers(untimed: Table, time: TimeColumns) -> None:
    """Below exports that were pasted together, the columns must mean the same."""
    first = untimed.find(time.columns[0].name, "")
    again = pc.equal(pc.utf8_lower(first.text()), first.name.lower())
    for place in pc.indices_nonzero(again).to_pylist():
        for column in untimed.edge_columns:
            name = trim(column.text()[place].as_py())
            if look(name) is Look.TEXT and name.lower() not in column.name.lower():
                raise InputError(
                    f'{untimed.at(place)}: a second header has "{name}" where the first has '
                    f'"{column.name}". Save each table as a file of its own, and list the files.'
                )
