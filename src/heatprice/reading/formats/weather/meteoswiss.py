"""MeteoSwiss's open data and IDAweb: UTC, with each step stamped at its end.

A parameter's name ends in h0 for an hour's mean, and in s0 or z0 for ten minutes.
"""

from heatprice.reading.formats.parts import Variable, published
from heatprice.reading.tables.table import Table

_VARIABLES = (
    Variable("temperature", "tre200[hs]0", "°C"),
    Variable("solar", "gre000[hz]0", "W/m²"),
    Variable("wind", "fkl010[hz]0", "m/s"),
    Variable("wind", "fu3010[hz]0", "km/h"),
    Variable("wind", "fve010z0", "m/s"),  # the mean as a vector, which is lower
)


def recognise(table: Table) -> Table | None:
    if not any(table.named(variable.pattern) for variable in _VARIABLES):
        return None
    return published(table, "MeteoSwiss", _VARIABLES, timezone="UTC", stamp="end", day_first=True)
