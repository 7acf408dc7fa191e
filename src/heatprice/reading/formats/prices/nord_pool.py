"""Nord Pool: the data portal's JSON and CSV, and the earlier Elspot files. Each area has a column.

Delivery hours are Central European in every area, in Finland and the Baltic states too. Prices are a MWh.
"""

import re
from dataclasses import replace

from heatprice.reading.formats.parts import published
from heatprice.reading.tables.records import detail
from heatprice.reading.tables.table import Column, Table

_ZONE = "Europe/Oslo"
_AREAS = r"(SE|DK|NO)\d|FI|EE|LV|LT"


def recognise(table: Table) -> Table | None:
    if areas := [column for column in table.columns if column.name.startswith("entryPerArea.")]:
        unit = f"{detail(table, 'currency')}/MWh"
        if currency := table.named("currency"):  # in a list of days
            unit = f"{' '.join(currency.encoded()[1])}/MWh"
        prices = [Column(column.name.partition(".")[2], column.cells, unit) for column in areas]
        times = [column for column in table.columns if column.name in ("deliveryStart", "deliveryEnd")]
        return published(replace(table, columns=times + prices, preamble=""), "Nord Pool")
    if table.named(r"Delivery Start \(CET\)"):
        columns = [replace(c, unit=c.unit or "per MWh") if "Price" in c.name else c for c in table.columns]
        return published(replace(table, columns=columns), "Nord Pool", timezone=_ZONE, day_first=True)
    hours = table.named("Hours")
    in_ranges = hours and re.fullmatch(r"\d\d - \d\d", "".join(hours.sample[:1])) and table.named(_AREAS)
    if hours and (in_ranges or re.search("(?i)elspot prices", table.preamble) or table.named("SYS")):
        return published(table, "Nord Pool", timezone=_ZONE, day_first=True)
    return None
