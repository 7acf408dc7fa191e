"""What a caller asks of a file."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from heatprice.reading.hints import FileHints, WeatherHints
from heatprice.reading.tables.table import Column, Table


@dataclass(frozen=True)
class ReadRequest:
    key: str  # such as read.demand
    hints: FileHints
    timezone: str
    until: float = np.inf  # seconds in UTC
    passed_over: list[str] = field(default_factory=list)  # sheets without the series

    def hinted_column(self, table: Table, hint: str) -> Column | None:
        """The column that the user has named with a hint, if any."""
        name = getattr(self.hints, hint)
        return table.find(name, f"{self.key}.{hint}") if name else None

    def knowing(self, table: Table) -> "ReadRequest":
        """With what the table's publisher documents in place of the hints that the user left unset."""
        if not table.convention:
            return self
        unset = {key: v for key, v in table.convention.hints.items() if getattr(self.hints, key, "") is None}
        if isinstance(self.hints, WeatherHints):
            unset.pop("column", None)  # that of a meter or a price is no temperature
        return replace(self, hints=self.hints.model_copy(update=unset))

    def spell(self, seconds: float) -> str:
        return f"{pd.Timestamp(int(seconds), unit='s', tz=self.timezone):%Y-%m-%d %H:%M}"
