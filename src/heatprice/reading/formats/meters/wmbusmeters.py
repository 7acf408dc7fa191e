"""wmbusmeters' logs: a line a telegram, as JSON or as fields.

JSON is stamped on UTC, and names each value's unit. Fields have no header: name, id, at times a status, the
meter's total in kWh, other values, and the logger's local time, as 2024-01-08 14:27.39.
"""

import re
from dataclasses import replace

from heatprice.reading.formats.parts import published, rows_with, with_column
from heatprice.reading.tables.cells import Look
from heatprice.reading.tables.table import Table

_TOTAL = (
    r"(total_energy_consumption|total_energy|total_heat(_energy)?|total|consumed_energy|heat)_([km]wh|[mg]j)"
)


def recognise(table: Table) -> Table | None:
    if all(map(table.named, ("media", "meter", "id", "timestamp"))):
        media = table.find("media", "")
        table = rows_with(table, media, [m for m in media.encoded()[1] if "heat" in m and "allocat" not in m])
        total = table.named(_TOTAL)
        return published(table, "wmbusmeters", time="timestamp", customer="id", column=total and total.name)
    if len(table.columns) < 4 or table.columns[1].name != "column 2":
        return None
    _, number, *values, time = table.columns
    total = next((column for column in values if column.look() is Look.NUMBER), values[0])
    forms = [(number, r"[0-9a-f]{1,8}"), (time, r"\d{4}-\d\d-\d\d \d\d:\d\d\.\d\d")]
    if not all(column.sample and re.fullmatch(form, column.sample[0]) for column, form in forms):
        return None
    table = with_column(table, replace(total, unit="kWh"))
    return published(table, "wmbusmeters", time=time.name, customer=number.name, column=total.name)
