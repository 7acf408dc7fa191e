"""SMHI's observations (CSV and JSON) and point forecasts (JSON), all on UTC.

Temperature and wind hold at the stamp, and irradiance is the mean of the hour before it.
"""

from dataclasses import replace

from heatprice.reading.formats.parts import Variable, published, with_column
from heatprice.reading.tables.pivots import widened
from heatprice.reading.tables.records import detail
from heatprice.reading.tables.table import Column, Table

_VARIABLES = (
    Variable("temperature", r"Lufttemperatur|data\.air_temperature|t", "°C"),
    Variable("solar", "Global Irradians.*", "W/m²", preceding=True),
    Variable("wind", r"Vindhastighet|data\.wind_speed|ws", "m/s"),
)


def recognise(table: Table) -> Table | None:
    if table.named("Datum") and (clock := table.named(r"Tid \(UTC\)")) and table.named("Kvalitet"):
        return published(table, "SMHI", _VARIABLES, time=(table.find("Datum", "").name, clock.name))
    values = table.named("value")
    if values and table.named("quality") and (parameter := detail(table, r"parameter\.name")):
        return published(with_column(table, replace(values, name=parameter)), "SMHI", _VARIABLES)
    if not (issued := detail(table, "approvedTime|createdTime")) or not detail(table, "referenceTime"):
        return None
    if values and (names := table.named("name")):
        table = widened(table, names, values)
    time = table.named("validTime|time")
    table = with_column(table, Column.of("issued", [issued] * len(table.rows)))
    return published(table, "SMHI", _VARIABLES, time=time and time.name)
