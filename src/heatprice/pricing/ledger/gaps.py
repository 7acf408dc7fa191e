"""The days that the accounts cannot cover in full, or cover by an estimate."""

from datetime import date

import numpy as np
import pandas as pd

from heatprice.pricing.ledger.accounts import days_of_hours, hours_between
from heatprice.pricing.site import Site

_ESTIMATED = "a sound reading"
_MOST_SPANS = 8  # in a message


def gaps(site: Site, price: pd.Series, cleansed: pd.DataFrame, first: date, last: date) -> pd.DataFrame:
    """`day`, what it `lacks`, in how many `hours`, and whether those are `counted` all the same."""
    hours = hours_between(first, last, site.timezone)
    meter = cleansed.reindex(hours)
    unpriced, unread = ~hours.isin(price.index), meter["demand_mw"].isna().to_numpy()
    lacks = {
        "a published price": unpriced,
        "a reading": unread,
        **{what: missing & ~unpriced & ~unread for what, missing in site.lacking(hours).items()},
    }
    lacks[_ESTIMATED] = meter["flag"].ne("ok").to_numpy() & ~np.any(list(lacks.values()), axis=0)
    by_day = pd.DataFrame(lacks).groupby(days_of_hours(hours, site.timezone).date).sum()
    table = by_day.rename_axis(index="day", columns="lacks").stack().reset_index(name="hours")
    return table[table["hours"] > 0].assign(counted=lambda rows: rows["lacks"] == _ESTIMATED)


def gap_warnings(table: pd.DataFrame) -> list[str]:
    return [
        f"{rows['hours'].sum()} hours lack {what}, and "
        + ("count as repaired" if what == _ESTIMATED else "have neither income nor cost in the ledger")
        + f": {spans(rows['day'].tolist())}."
        for what, rows in table.groupby("lacks", sort=False)
    ]


def spans(days: list[date]) -> str:
    """Days in order, with each run of them shortened.

    >>> spans([date(2026, 1, day) for day in (1, 2, 3, 9)])
    '2026-01-01 to 2026-01-03, 2026-01-09'
    """
    runs = pd.Series(days).groupby(np.array([day.toordinal() for day in days]) - np.arange(len(days)))
    texts = [f"{run.iloc[0]}" + f" to {run.iloc[-1]}" * (len(run) > 1) for _, run in runs]
    return ", ".join(texts[:_MOST_SPANS]) + " and more in gaps.csv" * (len(texts) > _MOST_SPANS)
