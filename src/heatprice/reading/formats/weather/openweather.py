"""OpenWeather's history (CSV and JSON) and One Call answers: Unix time, and values that hold at the stamp.

The file does not say which units were ordered. The default is kelvin and m/s, which the values show.
Otherwise they are taken as metric, and checked as any assumed unit is.
"""

import re

from heatprice.reading.formats.parts import Variable, published, typical
from heatprice.reading.tables.table import Table


def recognise(table: Table) -> Table | None:
    temperature, time = table.named(r"(main\.)?temp"), table.named("dt") or table.named("dt_iso")
    if not (temperature and time and table.named(r"dt_iso|dt_txt|(main\.)?feels_like|main\.temp")):
        return None
    standard = typical(temperature) > 150
    variables = (
        Variable("temperature", re.escape(temperature.name), "K" if standard else ""),
        Variable("wind", r"wind[._]speed", "m/s" if standard else ""),
    )
    return published(table, "OpenWeather", variables, time=time.name)
