"""The true-up over a run of days, each worked out as if the days before it had been published."""

from collections.abc import Callable, Mapping
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import local_day
from heatprice.pricing.ledger.accounts import (
    daily_accounts,
    days_of_hours,
    metered_hours,
    surplus,
    with_books,
)
from heatprice.pricing.ledger.expected import Standing, TypicalDays, TypicalYears, assumed_opening
from heatprice.pricing.pricer import Priced, Pricer
from heatprice.pricing.true_up import bounded_true_up, with_true_up


def true_up_days(
    pricer: Pricer, prices: pd.DataFrame, known_mw: pd.Series, books: Mapping[str, float]
) -> pd.DataFrame:
    """Add the true-up to prices that were issued a day ahead. `known_mw` is the demand as it became known."""
    references = TypicalYears(pricer, known_mw, local_day(prices.index[0], pricer.site.timezone))
    return _day_by_day(pricer, prices, metered_hours(pricer, prices["price"], known_mw), references.on, books)


def true_up_series(pricer: Pricer, priced: Priced, books: Mapping[str, float]) -> pd.DataFrame:
    """Add the true-up to a series that is its own reference year. Hours without a price stay empty."""
    typical, prices = TypicalDays.of(pricer, priced), priced.table.dropna(subset="price")
    metered = prices[["price", "demand_mw"]].assign(cost=priced.cost)
    table = _day_by_day(pricer, prices, metered, lambda _: typical, books)
    return table.reindex(priced.table.index).fillna(priced.table)


def _day_by_day(
    pricer: Pricer,
    prices: pd.DataFrame,
    metered: pd.DataFrame,
    typical_on: Callable[[date], TypicalDays],
    books: Mapping[str, float],
) -> pd.DataFrame:
    settings, zone = pricer.settings, pricer.site.timezone
    first, last = (local_day(hour, zone) for hour in prices.index[[0, -1]])
    accounts = with_books(daily_accounts(pricer, metered, first, last), books, pricer.site.plant.profit)
    if (opening := settings.opening_balance) is None:
        opening = assumed_opening(typical_on(first), first, settings.budget_year_start)
    daily_surplus, counted = surplus(accounts).to_numpy(copy=True), accounts["counted"].to_numpy()
    standing = Standing(first, opening, daily_surplus, counted, np.zeros(len(accounts)))

    amounts, sold_mwh = {}, metered["demand_mw"].reindex(prices.index, fill_value=0.0) * pricer.sold_share
    for midnight, hours in prices.assign(metered_mwh=sold_mwh).groupby(days_of_hours(prices.index, zone)):
        day, price = midnight.date(), hours["price"].to_numpy()
        expected = standing.expected(day, typical_on(day), settings.budget_year_start)
        amounts[day] = standing.true_up[(day - first).days] = bounded_true_up(
            hours, expected.true_up, settings
        )
        charged = np.clip(price + amounts[day], settings.floor, settings.cap)
        standing.surplus[(day - first).days] += (charged - price) @ hours["metered_mwh"].to_numpy()
    return with_true_up(prices, amounts, settings, zone)
