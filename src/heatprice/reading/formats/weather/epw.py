"""EnergyPlus weather files: hours 1 to 24 of local standard time, each stamped at its end.

Eight lines of details come before the rows. In a typical year, each month is from a year of its own.
"""

import re

import numpy as np

from heatprice.core.errors import InputError
from heatprice.reading.formats.parts import HEAD_BYTES, Variable, published
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time.stamps import HOUR_S
from heatprice.reading.time.zones import fixed_zone

_FIELDS = {
    "year": 0,
    "month": 1,
    "day": 2,
    "hour": 3,
    "minute": 4,
    "dry bulb": 6,
    "global horizontal": 13,
    "wind speed": 21,
}
_VARIABLES = (
    Variable("temperature", "dry bulb", "°C"),
    Variable("solar", "global horizontal", "W/m²"),  # Wh/m² in an hour
    Variable("wind", "wind speed", "m/s"),
)
# PVGIS names the local zone, but its first hour holds what its CSV has for 00:00 UTC.
_PVGIS = rb"Irradiance Time Offset|LOCATION,unknown,-,unknown,ECMWF/ERA"


def parse(text: bytes, source: str) -> Table | None:
    if not re.match(rb"\s*LOCATION,", text) or b"DATA PERIODS" not in text[:HEAD_BYTES]:
        return None
    lines = [line.split(",") for line in text.decode().splitlines()]
    rows = {number: line for number, line in enumerate(lines, start=1) if line[0].strip().isdigit()}
    for number, row in rows.items():
        if len(row) <= max(_FIELDS.values()) or not all(cell.strip().isdigit() for cell in row[:5]):
            raise InputError(f"{source}, row {number}: this is no whole EPW row. Correct or remove it.")
    location = [cell.strip() for cell in next(line for line in lines if line[0].strip()) if cell.strip()]
    if len(location) < 3 or not re.fullmatch(r"[-+]?(\d|1[0-4])(\.\d*)?", location[-2]):
        raise InputError(f"{source}: LOCATION lacks the time zone, which is its last field but one. Add it.")
    cells = {name: [row[place] for row in rows.values()] for name, place in _FIELDS.items()}
    year, month, hour, minute = (np.array(cells[name], int) for name in ("year", "month", "hour", "minute"))
    ends = (hour - 1) * 60 + minute if len(set(minute)) > 1 else hour * 60
    cells["hour"] = [f"{end // 60:02}:{end % 60:02}" for end in ends]
    is_typical = not np.isin(np.diff(year * 12 + month), (0, 1)).all()
    columns = [Column.of(n, cells[n]) for n in cells if n != "minute" and not (is_typical and n == "year")]
    table = Table(source, columns, np.array(list(rows)), delimiter=",")
    zone = "UTC" if re.search(_PVGIS, text[:HEAD_BYTES]) else fixed_zone(float(location[-2]) * HOUR_S)
    return published(
        table, "EnergyPlus", _VARIABLES, time=("year", "month", "day", "hour"), timezone=zone, stamp="end"
    )
