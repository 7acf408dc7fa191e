"""A wall clock's readings to UTC, through the hour that is skipped and the hour that repeats."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from datetime import timedelta, timezone, tzinfo
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from heatprice.reading.time.stamps import DAY_S, HOUR_S

_STANDARD_TIME = re.compile(r"normaltid|standard time|normalzeit|winterzeit|vintertid|normaaliaika", re.I)
# Windows names a zone with summer time by its winter offset, as in "(UTC+01:00) Amsterdam".
_NOT_UTC = re.compile(r"(?i:not utc|utc.offset)|\(UTC[-+][\d:]+\) [A-Z][a-z]+|UTC ?\+ ?\d ?/")
_ABBREVIATIONS = {"utc|gmt|zulu": "UTC", "cest|cet|mez|mesz": "CET", "eet|eest": "EET", "wet west": "WET"}
_known_zones = cache(available_timezones)


def zone_named(text: str) -> str | None:
    """The zone that a column's name or a title mentions.

    >>> [zone_named(name) for name in ["HourUTC", "Zeit (UTC+1)", "MTU (CET/CEST)", "hour_dk"]]
    ['UTC', 'UTC+01:00', 'CET', None]
    """
    for name in re.findall(r"[A-Z][a-z]+/[A-Z][A-Za-z_]+", text):
        if name in _known_zones():
            return name
    if _NOT_UTC.search(text):
        return None
    if match := re.search(r"(?:UTC|GMT) ?([-+]) ?(\d\d?)(?::?([0-5]\d))?(?!\d)", text, re.IGNORECASE):
        return f"UTC{match[1]}{int(match[2]):02}:{match[3] or '00'}" if int(match[2]) < 15 else None
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=UTC)|_", " ", text).lower()
    spaced = re.sub(r"(time|date|hour|stamp)?utc(time|date|hour)?", " utc ", spaced)
    found = [zone for names, zone in _ABBREVIATIONS.items() if re.search(rf"\b({names})\b", spaced)]
    if len(found) == 1:
        return found[0]
    return "standard" if _STANDARD_TIME.search(text) else None


def resolve(name: str, network_zone: str) -> tzinfo:
    """A zone from `zone_named`. Standard time is the network's, without summer time."""
    if name == "standard":
        return timezone(standard_offset(network_zone))
    if match := re.fullmatch(r"UTC([-+])(\d\d):(\d\d)", name):
        return timezone(int(match[1] + "1") * timedelta(hours=int(match[2]), minutes=int(match[3])))
    return ZoneInfo(name)


def fixed_zone(seconds_ahead: float) -> str:
    """As `zone_named` spells it.

    >>> fixed_zone(-3.5 * 3600)
    'UTC-03:30'
    """
    hours, minutes = divmod(round(abs(seconds_ahead) / 60), 60)
    return f"UTC{'-' if seconds_ahead < 0 else '+'}{hours:02}:{minutes:02}" if seconds_ahead else "UTC"


@cache
def place_of(zone: str) -> tuple[str, float, float] | None:
    """The country, latitude and longitude of the city that a zone is named after."""
    cities = files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8")
    angles = r"([-+]\d\d)(\d\d)\d*([-+]\d{3})(\d\d)\d*"
    if not (city := re.search(rf"(?m)^(\w\w)\t{angles}\t{re.escape(zone)}(\t|$)", cities)):
        return None
    latitude, longitude = (float(city[n]) + float(city[n][0] + city[n + 1]) / 60 for n in (2, 4))
    return city[1], latitude, longitude


def standard_offset(zone: str) -> timedelta:
    return min(pd.Timestamp(2024, month, 1, tz=zone).utcoffset() for month in (1, 7))


def to_utc(
    wall: np.ndarray, zone: tzinfo, series: np.ndarray | None, content: Callable[[int], Hashable]
) -> np.ndarray:
    """Seconds in UTC; NaN for a time that the clock skips, unless the hour after it has no rows.

    The order of the rows tells the two passes of a repeated hour apart, in each `series` by itself. Where
    it does not, a row's `content` tells a second pass from a row that was exported twice.
    """
    codes, quarters = pd.factorize(wall.astype(np.int64) // 900 * 900)  # clocks change on a quarter hour
    first, second = (_localize(quarters, zone, summer) - quarters for summer in (True, False))
    utc = wall + first[codes]
    if len(skipped := np.flatnonzero(np.isnan(utc))):
        moved = _localize(wall[skipped] + HOUR_S, zone, summer=True)
        utc[skipped] = np.where(pd.Series(moved).isin(utc[pd.Series(utc).isin(moved)]), np.nan, moved)
    passes = defaultdict(list)
    repeated = np.flatnonzero((second > first)[codes])
    newest_first = len(repeated) and np.sign(np.diff(wall)).sum() < 0
    for place in repeated[::-1] if newest_first else repeated:
        passes[0 if series is None else series[place], wall[place] // DAY_S].append(place)
    for places in passes.values():
        later = _second_pass(places, wall, content)
        utc[later] = wall[later] + second[codes[later]]
    return utc


def from_numbered_hours(wall: np.ndarray, hours: np.ndarray, zone: tzinfo) -> np.ndarray:
    """Hours numbered 1 to 23 or 1 to 25 count from midnight. Returns the end of each on the wall clock."""
    wall = wall.copy()
    midnights = wall - hours * HOUR_S
    last_hours = pd.Series(hours).groupby(midnights).max()
    for midnight, last in last_hours[last_hours.isin([23, 25])].items():
        start, end = _localize(np.array([midnight, midnight + DAY_S]), zone, summer=True)
        if end - start == last * HOUR_S:
            day = midnights == midnight
            ends = pd.to_datetime(start + hours[day] * HOUR_S, unit="s", utc=True).tz_convert(zone)
            wall[day] = ends.tz_localize(None).as_unit("s").asi8
    return wall


def _localize(wall: np.ndarray, zone: tzinfo, summer: bool) -> np.ndarray:
    times = pd.DatetimeIndex(wall.astype(np.int64).astype("datetime64[s]"))
    aware = times.tz_localize(zone, ambiguous=np.full(len(times), summer), nonexistent="NaT")
    return np.where(aware.isna(), np.nan, aware.asi8)


def _second_pass(places: list[int], wall: np.ndarray, content: Callable[[int], Hashable]) -> list[int]:
    turns = np.flatnonzero(np.diff(wall[places]) <= 0)
    if len(turns) <= 1:
        return places[turns[0] + 1 :] if len(turns) else []
    by_time = defaultdict(list)
    for place in places:
        by_time[wall[place]].append(place)
    later = []
    for same in by_time.values():
        later += [place for place in same if content(place) != content(same[0])] or same[1:][-1:]
    return later
