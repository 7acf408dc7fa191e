"""MET Norway: Locationforecast, Frost (JSON, CSV, or a row an element) and Seklima's tables.

The first two are on UTC, and Seklima on Norwegian standard time. Irradiance is the mean of the hour before.
"""

import re

import numpy as np

from heatprice.reading.formats.parts import Variable, published, rows_with, with_column
from heatprice.reading.tables.pivots import widened
from heatprice.reading.tables.records import detail
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time.stamps import HOUR_S
from heatprice.reading.time.zones import fixed_zone

_FORECAST = (
    Variable("temperature", r"data\.instant\.details\.air_temperature", "°C"),
    Variable("wind", r"data\.instant\.details\.wind_speed", "m/s"),
)
_OBSERVED = (
    Variable("temperature", r"air_temperature(\(.*\))?|Lufttemperatur|Air temperature", "°C"),
    Variable("temperature", r"mean\(air_temperature PT1H\).*", "°C", preceding=True),
    Variable("solar", r"mean\(surface_downwelling_shortwave_flux_in_air PT1H\).*", "W/m²", preceding=True),
    Variable("solar", r"(Mid\w+ )?global ?stråling \(1 t\)|(Mean )?global radiation \(1 h\)", "W/m²", True),
    Variable("wind", r"wind_speed(\(.*\))?|Middelvind|Mean wind speed", "m/s"),
    Variable("wind", r"mean\(wind_speed PT1H\).*", "m/s", preceding=True),
)
_HEIGHTS_M = {"air_temperature": ("", "2"), "wind_speed": ("", "10")}


def recognise(table: Table) -> Table | None:
    if table.named(_FORECAST[0].pattern):
        if issued := detail(table, r"properties\.meta\.updated_at"):
            table = with_column(table, Column.of("issued", [issued] * len(table.rows)))
        return published(table, "MET Norway", _FORECAST, time="time")
    if time := table.named(r"Tid ?\(norsk normaltid\)|Time ?\(norwegian mean time\)"):
        return published(
            table, "MET Norway", _OBSERVED, time=time.name, timezone=fixed_zone(HOUR_S), day_first=True
        )
    if not (table.named("sourceId") and (time := table.named("referenceTime"))):
        return None
    if table.named("elementId") and table.named("value"):
        table = _standard_sensors(table)
        table = widened(table, table.find("elementId", ""), table.find("value", ""), table.named("unit"))
    return published(table, "MET Norway", _OBSERVED, time=time.name, timezone="UTC")


def _standard_sensors(table: Table) -> Table:
    """A station may have spare sensors, and some at other heights."""
    table = rows_with(table, table.named("timeSeriesId"), ("", "0"))
    if not (level := table.named(r"level(\.value)?")):
        return table
    heights = [
        re.sub(r".*value\W+|\.0\b|\}", "", cell) for cell in level.text().to_pylist()
    ]  # or a whole record
    pairs = zip(table.find("elementId", "").text().to_pylist(), heights, strict=True)
    standard = np.array([height in _HEIGHTS_M.get(element, (height,)) for element, height in pairs])
    return table.keep(standard) if standard.any() else table
