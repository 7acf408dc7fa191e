"""PVGIS's hourly series and typical years, as CSV or JSON, or under the names that pvlib gives them.

Stamps are on UTC. Their minutes tell when the satellite passed, and the row stands for that whole hour.
"""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from heatprice.reading.formats.parts import (
    HEAD_BYTES,
    Variable,
    below,
    numbers,
    published,
    respelled,
    with_column,
)
from heatprice.reading.tables.table import Column, Table

_VARIABLES = (
    Variable("temperature", "T2m|temp_air", "°C"),
    Variable("solar", r"G\(h\)", "W/m²"),
    Variable("solar", r"G\(i\)|poa_global", "W/m²"),
    Variable("wind", "WS10m|wind_speed", "m/s"),
)
_COMPONENTS = (r"Gb\(i\)|poa_direct", r"Gd\(i\)|poa_sky_diffuse", r"Gr\(i\)|poa_ground_diffuse")


def parse(text: bytes, source: str) -> Table | None:
    """A typical year lists its months in a small table above the header."""
    return below(rb"time\(UTC\),T2m,", text, source) if b"month,year" in text[:HEAD_BYTES] else None


def recognise(table: Table) -> Table | None:
    time = table.named(r"time(\(UTC\))?")
    hourly = table.named("H_sun") or (table.named("solar_elevation") and table.named("Int"))
    if not (time and table.named("T2m|temp_air") and (hourly or table.named(r"G[bd]?\([ih]\)"))):
        return None
    if not (hourly or any(re.match(r"\d{8}:|.*(Z|\+00:?00)$", cell) for cell in time.sample)):
        return None  # only the names are borrowed
    table = table.keep(pc.match_substring_regex(time.text(), r"^\d").to_numpy())  # without the legend
    time = table.find(time.name, "")
    if len(parts := [part for name in _COMPONENTS if (part := table.named(name))]) == len(_COMPONENTS):
        table = with_column(
            table, Column.of("G(i)", np.sum([numbers(table, part) for part in parts], axis=0))
        )
    slope = re.search(r"(?i)slope(?:\.value)?: *([1-9]\d*)", table.preamble)
    warning = (
        f"the irradiance is that on a slope of {slope[1]}°. Export it with a slope of 0." if slope else ""
    )
    stamps = time.text().to_pylist()
    if not _is_typical(stamps):
        table = respelled(table, time, r"^(\d{8}:\d\d|.*?[ T]\d\d?:)\d\d", r"\100")
        return published(table, "PVGIS", _VARIABLES, warning, time=time.name, timezone="UTC")
    places = {"month": slice(4, 6), "day": slice(6, 8), "hour": slice(9, 11)}
    calendar = [Column.of(name, [stamp[place] for stamp in stamps]) for name, place in places.items()]
    table = replace(table, columns=[*calendar, *(column for column in table.columns if column is not time)])
    return published(table, "PVGIS", _VARIABLES, warning, time=("year", *places), timezone="UTC")


def _is_typical(stamps: list[str]) -> bool:
    """Whether each month comes from a year of its own."""
    months = {stamp[:6] for stamp in stamps if re.fullmatch(r"\d{8}:\d{4}", stamp)}
    numbered = [int(month[:4]) * 12 + int(month[4:]) for month in months] or [0]
    each_once = len({month[4:] for month in months}) == len(months)
    return each_once and 0 < len(months) <= max(numbered) - min(numbered)
