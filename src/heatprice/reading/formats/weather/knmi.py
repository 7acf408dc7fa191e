"""KNMI's hourly station data: hours 1 to 24 of UT, each stamped at its end, in tenths of °C and of m/s."""

from heatprice.reading.formats.parts import Variable, below, published
from heatprice.reading.tables.table import Table

_VARIABLES = (
    Variable("temperature", "T", "0.1 °C"),
    Variable("solar", "Q", "J/cm²"),
    Variable("wind", "FH", "0.1 m/s"),
    Variable("wind", "FF", "0.1 m/s"),
)


def parse(text: bytes, source: str) -> Table | None:
    """The legend above the header holds numbers and commas."""
    return below(rb"#? *STN, *YYYYMMDD,", text, source)


def recognise(table: Table) -> Table | None:
    day, hour = table.named("YYYYMMDD"), table.named("HH?")
    if day and hour and table.named("#? ?STN"):
        return published(table, "KNMI", _VARIABLES, time=(day.name, hour.name), timezone="UTC", stamp="end")
    if table.named("station_code") and (day := table.named("date")) and (hour := table.named("hour")):  # JSON
        return published(table, "KNMI", _VARIABLES, time=(day.name, hour.name), timezone="UTC", stamp="end")
    return None
