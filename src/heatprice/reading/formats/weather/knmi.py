"""KNMI's hourly station data: hours 1 to 24 of UT, each stamped at its end, in tenths of °C and of m/s."""

from heatprice.reading.formats.parts import Variable, below, published
from heatprice.reading.tables.keys import is_measured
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
    in_json = table.named("station_code")
    day, hour = (table.named(name) for name in (("date", "hour") if in_json else ("YYYYMMDD", "HH?")))
    tenths = (temperature := table.named("T")) and not is_measured(temperature)
    if not (day and (in_json or table.named("#? ?STN") or (hour and tenths and "24" in hour.encoded()[1]))):
        return None
    if not hour:
        return None if in_json else published(table, "KNMI", time=day.name)  # to be refused as daily
    return published(table, "KNMI", _VARIABLES, time=(day.name, hour.name), timezone="UTC", stamp="end")
