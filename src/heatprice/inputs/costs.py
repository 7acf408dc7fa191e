"""What each month cost according to the books."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.reading.dated import read_dated
from heatprice.reading.formats.columns import holding, step_tables
from heatprice.reading.hints import FileHints
from heatprice.reading.tables.numbers import NumberReader

_FORM = "Give the columns month and cost, with a row a month, as in 2026-01,1250000."
_MONEY = re.compile(r"(?<![^\W_])(?:[kKtTmM]\.? ?)?(?:DKK|SEK|NOK|EUR|USD|GBP|CHF|PLN|CZK)\b|\b[tTmM]kr\b")
_SIGNS = {"DKK": "KR", "SEK": "KR", "NOK": "KR", "EUR": "€", "USD": "$", "GBP": "£"}


def read_costs(files: Sequence[Path], currency: str, timezone: str, notices: Notices) -> dict[str, float]:
    """By month, as YYYY-MM. A row may name its month by any of its days."""
    costs: dict[str, float] = {}
    for file in files:
        for month, cost in _rows(file, currency, timezone):
            if month in costs:
                raise InputError(f"{file}: {month} has more than one cost. {_FORM}")
            costs[month] = cost
    if costs:
        notices.note(f"data.costs: the books' cost in {currency} from {min(costs)} to {max(costs)}.")
    return costs


def _rows(file: Path, currency: str, timezone: str) -> Iterator[tuple[str, float]]:
    """Of just two columns, the cost may have any name. A month with an empty cost is not booked yet."""
    tables = step_tables(file)
    names = [column.name for table in tables for column in table.columns]
    name = names[1] if len(names) == 2 and not names[0].lower().startswith("cost") else "cost"
    table = holding(tables, name)
    column = table.find(name, "")
    label, table = column.label, table.keep(np.array(column.text().to_pylist()) != "")
    if (unit := _MONEY.search(label)) and unit[0] != currency:
        raise InputError(f'{table.source}: "{label}" is not in {currency}, as the plant is. Convert it.')
    written = NumberReader(table, None, _FORM).read(table.find(name, "")).unit
    if written.rstrip(".").upper() not in ("", currency.upper(), _SIGNS.get(currency, "")):
        raise InputError(f'{table.source}: "{label}" is in "{written}", not in {currency}. Convert it.')
    if (rows := read_dated(table, name, FileHints(), "data.costs", timezone)) is None:
        raise InputError(f"{table.source}: no column holds months. {_FORM}")
    months = pd.to_datetime(rows.stamps_s, unit="s", utc=True).tz_convert(timezone).strftime("%Y-%m")
    return zip(months, rows.values.tolist(), strict=True)
