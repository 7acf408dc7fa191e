"""Energinet's Energi Data Service, as JSON, CSV or xlsx: Elspotprices, and DayAheadPrices since October 2025.

Each step starts at its stamp, which is given on UTC and on Danish time. Prices are a MWh.
"""

import re
from dataclasses import replace
from typing import Any

from heatprice.reading.formats.parts import published
from heatprice.reading.tables.table import Table

_PRICE = "(Spot|DayAhead)Price(DKK|EUR)"


def recognise(table: Table) -> Table | None:
    utc, danish = table.named("(Hour|Time)UTC"), table.named("(Hour|Time)DK")
    if not (table.named(_PRICE) and (utc or danish)):
        return None
    columns = [
        replace(c, unit=f"{c.name[-3:]}/MWh") if re.fullmatch(_PRICE, c.name) else c for c in table.columns
    ]
    clock: dict[str, Any] = {"time": utc.name} if utc else {"timezone": "Europe/Copenhagen"}
    return published(replace(table, columns=columns), "Energi Data Service", **clock)
