"""An input that has lost its start or its end since it was last read is filled out from its spare copy."""

import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR

_MONTH = pd.Timedelta(days=30)


def last_value(table: pd.DataFrame) -> pd.Timestamp:
    """The last hour that the table's main series has."""
    return table.iloc[:, 0].last_valid_index() or table.index[0]


def lost_its_start(table: pd.DataFrame, spare: pd.DataFrame) -> bool:
    """A reference year that shrinks overnight would change the rates for all fixed costs."""
    return len(table) < HOURS_PER_YEAR and table.index[0] > spare.index[0] + _MONTH


def with_start_of(spare: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    return _hourly(pd.concat([spare[spare.index < table.index[0]], table]))


def with_end_of(spare: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """The cut may have gone through the last number, so the spare gives that too."""
    if "issued" in table:
        rows = pd.concat([table, spare]).rename_axis("time").reset_index()
        rows = rows.drop_duplicates(["time", "issued"], keep="last")
        return rows.sort_values(["time", "issued"]).set_index("time")
    cut = last_value(table)
    return _hourly(pd.concat([table[table.index < cut], spare[spare.index >= cut]]))


def _hourly(table: pd.DataFrame) -> pd.DataFrame:
    return table.asfreq("h").fillna({"flag": "gap"})
