"""Time stamps in any spelling to seconds since 1970, as the clock that wrote them showed."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatprice.reading.time.dates import day_numbers

HOUR_S, DAY_S = 3600, 86400
ZONE_HOURS = {
    **{"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3},
    **{"est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
}

_EXCEL_1970 = 25569
_HEAD = re.compile(
    r"(?P<date>.*?[\d.])(?:,? (?:kl\.?|klo|at|um|-))?[ T_,]+(?P<hour>\d\d?)[ab]?"
    r"(?: ?(?P<half>[ap])\.?m\.?|(?P<range> ?[-–] ?\d\d?[ab]?))?",
    re.IGNORECASE,
)
_TAIL = re.compile(
    r"(?P<minute>\d\d?)(?::(?P<second>\d\d?(?:[.,]\d+)?))?\s?(?:(?P<half>[ap])\.?m\.?|uhr|h)?\s?"
    rf"(?:\(?(?P<zone>{'|'.join(ZONE_HOURS)})\)?)?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?"
    r"(?:\s?\[[\w/]+\]| [a-z]{3,4}|\s?(?P<range>[-–] .*|[–/].*|to .*|-\d+[-./]\d.*))?",
    re.IGNORECASE,
)
# To a date followed by a clock with colons, from 13.30, 13h30, 202401011330, a clock first and the like.
_RESPELLINGS = (
    (r"^(\d{8}):(\d\d)(\d\d)$", r"\1 \2:\3"),
    (r"^(\d{8})[T _-]?(\d\d)(\d\d)(\d\d)(Z|[-+]\d+)?$", r"\1 \2:\3:\4\5"),
    (r"^(\d{8}|\d{4}-\d\d-\d\d)[T _-]?(\d\d)(\d\d)(Z|[-+]\d+)?$", r"\1 \2:\3\4"),
    (r"^(\d{8})(\d\d)$", r"\1 \2:00"),
    (r"(T\d\d)(Z|[-+]\d\d:\d\d)$", r"\1:00\2"),
    (r"_(\d\d)-(\d\d)(-\d\d)?$", r" \1:\2"),
    (r"^(\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?),? (\d+[-/.]\d+[-/.]\d+)$", r"\2 \1"),
    (r"^(\pL{3} \pL{3} +\d\d?) (\d\d:.*) (\d{4})$", r"\1 \3 \2"),
    (r"^(\d\d\pL{3}\d{2,4}):", r"\1 "),
    (r"([ T]\d\d?)\.(\d\d)\.(\d\d)(\.\d+)?($|[-+Z ])", r"\1:\2:\3\5"),
    (r"([ T]\d\d:\d\d)\.([0-5]\d)$", r"\1:\2"),
    (r"([ T]\d\d?)[.h](\d\d)($|[-+Z ])", r"\1:\2\3"),
)


@dataclass(frozen=True)
class Stamps:
    wall: np.ndarray  # NaN where a cell is no time
    offset: np.ndarray | None = None  # seconds ahead of UTC; NaN where a cell does not say
    hour_24: bool = False  # days end with 24:00, and the first row is not one of those
    ranges: bool = False  # cells such as 00:00 - 01:00, of which the start was taken
    order: str = ""


def from_text(cells: pa.ChunkedArray, day_first: bool | None) -> Stamps:
    """Cut at the first colon, even millions of stamps have few distinct halves. Only those are parsed."""
    (heads, head_codes), (tails, tail_codes) = _halves(cells)
    parts = [_head(head) for head in heads]
    days, order = day_numbers(dict.fromkeys(part[0] for part in parts), day_first)
    day = np.array([days.get(part[0], np.nan) for part in parts])
    hour = np.array([part[1] for part in parts])[head_codes]
    seconds, half_day, offset, ranged = np.array([_tail(tail) for tail in tails]).T
    if len(set(offset[offset < 0])) > 2 or (offset < -12 * HOUR_S).any():
        offset, ranged = offset * np.nan, ranged + 1  # 13:00-14:00 is a range, not a zone
    if not np.isnan(half_day).all():
        half = half_day[tail_codes]
        hour = np.where(np.isnan(half) | (hour > 12), hour, hour % 12 + half)
    wall = day[head_codes] * DAY_S + hour * HOUR_S + seconds[tail_codes]
    ends_day = hour == 24
    return Stamps(
        wall,
        None if np.isnan(offset).all() else offset[tail_codes],
        hour_24=bool(ends_day.any() and np.nanmin(wall) % DAY_S),
        ranges=bool(ranged.any()) or any(part[2] for part in parts),
        order=order,
    )


def from_typed(cells: pa.ChunkedArray) -> Stamps:
    zone = getattr(cells.type, "tz", None)
    ticks = cells.cast(pa.timestamp("ms", zone), safe=False).cast(pa.int64()).cast(pa.float64(), safe=False)
    wall = ticks.to_numpy() / 1000
    return Stamps(wall, np.zeros(len(wall)) if zone else None)


def ticks_per_second(typical: float) -> float | None:
    """Of a Unix time between 1980 and 2100, in seconds or a finer unit."""
    return next((scale for scale in (1, 1e3, 1e6, 1e9) if 3.1e8 < typical / scale < 4.1e9), None)


def is_excel_serial(typical: float) -> bool:
    return 29_000 < typical < 73_000


def is_compact(cell: str) -> bool:
    """
    >>> is_compact("2024013123"), is_compact("1704067200")
    (True, False)
    """
    return bool(re.fullmatch(r"(19|20)\d\d(0[1-9]|1[012])([012]\d|3[01])([012]\d([0-5]\d){0,2})?", cell))


def from_numbers(values: np.ndarray) -> Stamps:
    """Unix times, which are UTC, or Excel's serial days, which are not."""
    typical = float(np.median(values[~np.isnan(values)])) if not np.isnan(values).all() else 0.0
    if scale := ticks_per_second(typical):
        return Stamps(values / scale, np.zeros(len(values)))
    if not is_excel_serial(typical):
        return Stamps(values * np.nan)
    return Stamps((values - _EXCEL_1970) * DAY_S)


def _halves(cells: pa.ChunkedArray) -> list[tuple[list[str], np.ndarray]]:
    halves: tuple[list[pa.Array], list[pa.Array]] = ([], [])
    for chunk in cells.chunks:
        for pattern, replacement in _RESPELLINGS:
            if pc.match_substring_regex(chunk[:200], pattern).true_count:
                chunk = pc.replace_substring_regex(chunk, pattern, replacement)
        pairs = pc.split_pattern(pc.binary_join_element_wise(chunk, "", ":"), ":", max_splits=1)
        for side, half in enumerate(halves):
            half.append(pc.list_element(pairs, side).dictionary_encode())
    joined = [pa.chunked_array(half).unify_dictionaries().combine_chunks() for half in halves]
    return [(half.dictionary.to_pylist(), half.indices.to_numpy()) for half in joined]


def _head(text: str) -> tuple[str, float, bool]:
    """The date, the hour, and whether that starts a range. A date alone means midnight."""
    text = " ".join(text.split())
    match = _HEAD.fullmatch(text)
    if not match or (
        len(re.findall(r"\d+|[^\W\d]{3,}", match["date"])) < 3 and not is_compact(match["date"])
    ):
        return text, 0, False
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"].lower() == "p")
    return match["date"], hour if hour <= 24 else np.nan, bool(match["range"])


def _tail(text: str) -> tuple[float, float, float, bool]:
    """Seconds past the hour, 0 or 12 for AM or PM, the offset, and whether a range follows."""
    match = _TAIL.fullmatch(" ".join(text.removesuffix(":").split()) or "0")
    if not match or int(match["minute"]) > 59:
        return np.nan, np.nan, np.nan, False
    seconds = int(match["minute"]) * 60 + float((match["second"] or "0").replace(",", "."))
    offset = ZONE_HOURS[match["zone"].lower()] * HOUR_S if match["zone"] else np.nan
    if match["sign"]:
        offset = int(match["sign"] + "1") * (int(match["hours"]) * HOUR_S + int(match["minutes"] or 0) * 60)
    half = 12 * (match["half"].lower() == "p") if match["half"] else np.nan
    return seconds, half, offset, bool(match["range"])


def with_late_midnights(stamps: Stamps) -> Stamps:
    """Some exports write 24:00 as 00:00 of the same date. The rows on either side give that away."""
    wall = stamps.wall
    midnights = np.flatnonzero(wall % DAY_S == 0)
    if not len(midnights) or len(wall) < 3:
        return stamps
    beside = np.clip([midnights - 1, midnights + 1], 0, len(wall) - 1)
    late = (np.abs(wall[beside] - wall[midnights] - DAY_S) <= HOUR_S) | (beside == midnights)
    if late.all(axis=0).mean() <= 0.5:
        return stamps
    wall = wall.copy()
    wall[midnights] += DAY_S
    return replace(stamps, wall=wall, hour_24=True)
