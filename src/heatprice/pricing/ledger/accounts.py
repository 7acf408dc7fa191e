"""What each local day earned and cost. Days are dates without a zone, and months are named YYYY-MM."""

from collections.abc import Mapping
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, HOUR, day_start, wall_clock
from heatprice.pricing.pricer import Pricer

FIGURES = ["sold_mwh", "revenue", "fees", "cost", "allowed"]


def month_of(day: date) -> str:
    return f"{day:%Y-%m}"


def days_of(month: str) -> pd.DatetimeIndex:
    """A month's days.

    >>> len(days_of("2024-02"))
    29
    """
    return pd.date_range(month, periods=pd.Period(month).days_in_month)


def hours_between(first: date, last: date, timezone: str) -> pd.DatetimeIndex:
    """The hours of the local days from `first` to `last`, both included."""
    start, end = day_start(first, timezone), day_start(last + DAY, timezone)
    return pd.date_range(start, end - HOUR, freq="h", name="time")


def days_of_hours(hours: pd.DatetimeIndex, timezone: str) -> pd.DatetimeIndex:
    return wall_clock(hours, timezone).normalize()


def metered_hours(pricer: Pricer, price: pd.Series, demand_mw: pd.Series) -> pd.DataFrame:
    """`price`, `demand_mw` and `cost` of the hours with a price, a reading and all the plant's inputs."""
    metered_mw = pricer.site.runnable(demand_mw.reindex(price.dropna().index))
    cost = pricer.cost(metered_mw) if len(metered_mw) else metered_mw
    return pd.DataFrame({"price": price, "demand_mw": metered_mw, "cost": cost}, metered_mw.index)


def daily_accounts(pricer: Pricer, hours: pd.DataFrame, first: date, last: date) -> pd.DataFrame:
    """The `FIGURES` of each day, and `counted`: the share of its hours that are among `hours`.

    An hour that is not counted has no income and bears no cost. Fees go by the day's share of its year.
    """
    zone, days = pricer.site.timezone, pd.date_range(first, last, name="day")
    sold_mwh = hours["demand_mw"] * pricer.sold_share
    hourly = pd.DataFrame({"sold_mwh": sold_mwh, "energy": hours["price"] * sold_mwh, "cost": hours["cost"]})
    by_day = hourly.assign(hours=1.0).groupby(days_of_hours(hours.index, zone))
    sums = by_day.sum().reindex(days, fill_value=0.0)
    counted = sums["hours"] / days_of_hours(hours_between(first, last, zone), zone).value_counts().reindex(
        days
    )
    fees = pricer.fees_per_year * counted.fillna(0.0) / np.where(days.is_leap_year, 366, 365)
    accounts = sums.assign(
        revenue=sums["energy"] + fees,
        fees=fees,
        allowed=(1 + pricer.site.plant.profit) * sums["cost"],
        counted=counted.fillna(0.0),
    )
    return accounts[[*FIGURES, "counted"]]


def with_books(accounts: pd.DataFrame, books: Mapping[str, float], profit: float) -> pd.DataFrame:
    """Put the books' cost of a month in place of the plant's, for the share of the month that is counted.

    The difference falls on the month's last day, since nobody knows it sooner.
    """
    accounts = accounts.copy()
    for month, days in accounts.groupby(accounts.index.strftime("%Y-%m")):
        if month in books:
            difference = books[month] * days["counted"].sum() / len(days_of(month)) - days["cost"].sum()
            accounts.loc[days.index[-1], ["cost", "allowed"]] += [difference, (1 + profit) * difference]
    return accounts


def surplus(accounts: pd.DataFrame) -> pd.Series:
    """What customers paid beyond the allowed."""
    return accounts["revenue"] - accounts["allowed"]
