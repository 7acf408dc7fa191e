"""The German weather service: its Climate Data Center, current reports (POI), and test reference years.

Station files are on UTC, but for 10-minute values before 2000, which are on CET without summer time. Wind and
radiation are of the step before the stamp. A test reference year numbers the hours of CET from 1 to 24.
"""

import re
from dataclasses import replace

import numpy as np

from heatprice.reading.formats.parts import HEAD_BYTES, Variable, numbers, published, respelled, with_column
from heatprice.reading.tables.containers import text_table
from heatprice.reading.tables.pivots import widened
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time.stamps import HOUR_S
from heatprice.reading.time.zones import fixed_zone

_STATION = (
    Variable("temperature", "TT_TU|TT_10|TT_STD|TT|LUFTTEMPERATUR", "°C"),
    Variable("solar", "FG_LBERG|GS_10|GLOBAL_KW_J", "J/cm²", preceding=True),
    Variable("wind", "F|FF_10|WINDGESCHWINDIGKEIT", "m/s", preceding=True),
    Variable("wind", "FF", "m/s"),
)
_REPORTS = (
    Variable("temperature", r"Temperatur \(2m\)", "°C"),
    Variable("solar", r"Globalstrahlung \(letzte Stunde\)", "W/m²", preceding=True),
    Variable("wind", "Windgeschwindigkeit", "km/h"),
)
_REFERENCE_YEAR = (
    Variable("temperature", "t", "°C"),
    Variable("solar", r"B\+D", "W/m²"),
    Variable("wind", "WG", "m/s"),
)


def recognise(table: Table) -> Table | None:
    if table.preamble.startswith("surface observations"):
        return published(table, "DWD", _REPORTS, timezone="UTC", day_first=True)
    time = table.named("MESS_DATUM")
    if all(map(table.named, ("SDO_ID", "Zeitstempel", "Wert"))) and (code := table.named("Produkt_Code")):
        table = respelled(table, code, r"_MN\d+$", "")  # the portal has a row for each time and quantity
        table = widened(table, table.find(code.name, ""), table.find("Wert", ""))
        time = table.named("Zeitstempel")
    if not (time and table.named("|".join(["STATIONS_ID", *(variable.pattern for variable in _STATION)]))):
        return None
    table = respelled(table, time, r"^(\d{10}):(\d\d)$", r"\1\2")  # the hours of radiation are solar time's
    if table.named(r"\w+_10") and any(cell.startswith("19") for cell in time.sample):
        cells = [cell + ("+0100" if cell < "2" else "Z") * cell.isdigit() for cell in time.text().to_pylist()]
        table = with_column(table, Column.of(time.name, cells))
    return published(table, "DWD", _STATION, time=time.name, timezone="UTC", stamp="start")


def parse(text: bytes, source: str) -> Table | None:
    """A test reference year, whose header stands above a line of stars."""
    if not (header := re.search(rb"(?m)^(.* MM +DD +HH .* WG .*)\n\*\*\*.*\n", text[:HEAD_BYTES])):
        return None
    lines = [header[1], *text[header.end() :].splitlines()]
    if not (table := text_table(b"\n".join(b",".join(line.split()) for line in lines), source)):
        return None
    table = replace(table, rows=table.rows + text.count(b"\n", 0, header.end()) - 1)
    light = sum(numbers(table, table.find(name, "")) for name in "BD")  # direct and diffuse, both horizontal
    table = with_column(table, Column.of("B+D", np.asarray(light)))
    time = ("year", "MM", "DD", "HH")
    return published(table, "DWD", _REFERENCE_YEAR, time=time, timezone=fixed_zone(HOUR_S), stamp="end")
