"""The balance to expect at the end of the budget year, and the true-up that would bring it to zero."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, local_day
from heatprice.core.errors import InputError
from heatprice.plant.series import Array
from heatprice.pricing.ledger.accounts import daily_accounts, surplus
from heatprice.pricing.pricer import Priced, Pricer

METER_LAG = (
    2 * DAY
)  # a price is issued on the day before, so the last whole day that is metered lies two back
_FEWEST_DAYS = 14  # of heat to spread a balance over, or the year's last days would bear all of it
_LEAP_YEAR_DAYS = 366
_LEAP_DAY = 59  # days after 1 January


def budget_year(day: date, start: str) -> tuple[date, date]:
    """The first and the last day of the budget year that holds `day`. Each begins on `start`, MM-DD.

    >>> budget_year(date(2026, 3, 1), "07-01")
    (datetime.date(2025, 7, 1), datetime.date(2026, 6, 30))
    """
    first = date.fromisoformat(f"{day.year}-{start}")
    first = first if first <= day else first.replace(year=day.year - 1)
    return first, first.replace(year=first.year + 1) - DAY


@dataclass(frozen=True, eq=False)
class TypicalDays:
    """What each date of the calendar brought in a reference year.

    Fixed costs accrue evenly but are earned in winter, so its winter days have a surplus, and its summer
    days a deficit.
    """

    surplus: Array  # by date, from 1 January of a leap year
    sold_mwh: Array
    yearly_cost: float

    @classmethod
    def of(cls, pricer: Pricer, reference: Priced) -> Self:
        """A date that the reference has twice gets their mean. One that it lacks gets the mean of all."""
        hours = reference.table[["price", "demand_mw"]].assign(cost=reference.cost).dropna()
        first, last = (local_day(hour, pricer.site.timezone) for hour in hours.index[[0, -1]])
        days = daily_accounts(pricer, hours, first, last)
        places = _places(days.index)
        times = np.bincount(places, days["counted"], _LEAP_YEAR_DAYS)

        def by_date(daily: pd.Series) -> Array:
            sums = np.bincount(places, daily, _LEAP_YEAR_DAYS)
            return sums / np.maximum(times, 1) + np.maximum(1 - times, 0) * sums.sum() / times.sum()

        return cls(by_date(surplus(days)), by_date(days["sold_mwh"]), 365 * days["cost"].sum() / times.sum())

    def between(self, first: date, last: date) -> tuple[Array, Array]:
        """The surplus and the heat sold on each of these days."""
        places = _places(pd.date_range(first, last))
        return self.surplus[places], self.sold_mwh[places]


@dataclass(frozen=True)
class Expected:
    year_end: date
    balance: float  # then, with no further true-up
    sold_mwh: float  # until then
    yearly_cost: float

    @property
    def true_up(self) -> float:
        """Per MWh sold, before its limit."""
        return -self.balance / self.sold_mwh if self.sold_mwh > 0 else 0.0

    @property
    def pct_of_cost(self) -> float:
        return 100 * self.balance / abs(self.yearly_cost) if self.yearly_cost else 0.0

    def described(self, currency: str) -> str:
        return (
            f"customers are expected to have paid {abs(self.balance):,.0f} {currency} too "
            f"{'little' if self.balance < -0.5 else 'much'} by {self.year_end}, "
            f"which is {abs(self.pct_of_cost):.1f}% of a year's cost."
        )


@dataclass(frozen=True, eq=False)
class Standing:
    """The accounts since the first published day. Each array has a value a day from then on."""

    first_day: date
    opening: float
    surplus: Array
    counted: Array  # the share of the day that `surplus` covers
    true_up: Array  # as published

    def expected(self, day: date, typical: TypicalDays, budget_year_start: str) -> Expected:
        """As known when `day` is priced. What is not metered by then counts as in the reference year."""
        year_end = budget_year(day, budget_year_start)[1]
        usual_surplus, usual_mwh = typical.between(self.first_day, year_end)
        published = (day - self.first_day).days
        metered = max(0, (day - METER_LAG - self.first_day).days + 1)

        def known(daily: Array, days: int) -> Array:
            return np.pad(daily[:days], (0, len(usual_mwh) - len(daily[:days])))

        unmetered = usual_surplus + known(self.true_up, published) * usual_mwh
        balance = self.opening + self.surplus[:metered].sum() + (1 - known(self.counted, metered)) @ unmetered
        sold_mwh = typical.between(day, max(year_end, day + (_FEWEST_DAYS - 1) * DAY))[1].sum()
        return Expected(year_end, float(balance), float(sold_mwh), typical.yearly_cost)


def assumed_opening(typical: TypicalDays, first_day: date, budget_year_start: str) -> float:
    """The surplus of the budget year's days before the first published one, as in the reference year."""
    return float(typical.between(budget_year(first_day, budget_year_start)[0], first_day - DAY)[0].sum())


class TypicalYears:
    """The typical days by which each day's balance is expected.

    They are renewed on Mondays and when the fleet changes, so that a backtest prices 52 years and not 365.
    """

    def __init__(self, pricer: Pricer, history_mw: pd.Series, first_day: date) -> None:
        self._pricer, self._history_mw, self._first_day = pricer, history_mw, first_day
        self._made: dict[date, TypicalDays] = {}

    def on(self, day: date) -> TypicalDays:
        fleet_on, renewed = self._pricer.site.plant.fleet_on, day
        while renewed > max(day - timedelta(day.weekday()), self._first_day):
            if fleet_on(renewed - DAY) != fleet_on(day):
                break
            renewed -= DAY
        return self.as_known_on(renewed, or_else=day)

    def as_known_on(self, day: date, or_else: date) -> TypicalDays:
        """`or_else` serves if the history no longer reaches back to `day`."""
        if day not in self._made:
            try:
                reference = self._pricer.reference_year(day, self._history_mw)
            except InputError:
                if day == or_else:
                    raise
                return self.as_known_on(or_else, or_else)
            self._made[day] = TypicalDays.of(self._pricer, reference)
        return self._made[day]


def _places(days: pd.DatetimeIndex) -> np.ndarray:
    places = days.day_of_year.to_numpy() - 1
    return places + (~days.is_leap_year & (places >= _LEAP_DAY))
