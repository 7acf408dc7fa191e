"""A list of customers and their areas."""

from pathlib import Path

import pandas as pd

from heatprice.core.errors import InputError
from heatprice.reading.tables import vocabulary
from heatprice.reading.tables.lists import read_list

_AREA = vocabulary.Words("^(area|group|district|zone|omrade|gebiet|alue)( name| id)?$")


def read_areas(path: Path) -> pd.Series:
    """The area by customer: the columns `customer` and `area`, or else the only two."""
    table = read_list(path, _names_area) or read_list(path, lambda row: len(row) == 2 and all(row))
    columns = [column for column in table.columns if column.name] if table else []
    named = [column for column in columns if column.name in _AREA]
    keys = [c for c in columns if c not in named[:1] and (len(columns) == 2 or c.name in vocabulary.KEY)]
    if not (table and keys and (named or len(columns) == 2)):
        raise InputError(f"{path}: no rows of customer and area. Head two columns customer and area.")
    area = named[0] if named else keys.pop()
    customer = min(keys, key=lambda column: column.name.casefold() != "customer")
    wheres = area.text().to_pylist()
    areas = {customer.name: area.name} if not named and area.name in wheres else {}  # there is no header
    for place, (name, where) in enumerate(zip(customer.text().to_pylist(), wheres, strict=True)):
        if name and where and areas.setdefault(name, where) != where:
            raise InputError(f'{table.at(place)}: "{name}" is in both {areas[name]} and {where}. Keep one.')
    return pd.Series(areas, dtype="str", name="area")


def _names_area(row: list[str]) -> bool:
    others = [cell for cell in row if cell not in _AREA]
    return len(others) < len(row) and any(cell in vocabulary.KEY for cell in others)
