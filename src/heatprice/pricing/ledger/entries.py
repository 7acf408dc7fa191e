"""The ledger: a list that only grows. A closed month stays, and a later change is a correction."""

from datetime import date
from typing import Annotated, Literal, Self

import pandas as pd
from pydantic import Field, model_validator

from heatprice.core.clock import DAY
from heatprice.core.schema import Fraction, Schema, Timezone
from heatprice.pricing.ledger.accounts import FIGURES, days_of, month_of, surplus

_HALF_A_CENT = 0.005  # a smaller change is no correction
_MonthName = Annotated[str, Field(pattern=r"^\d{4}-(0[1-9]|1[0-2])$")]


class Entry(Schema):
    """A month's figures as it was closed or, if it `concerns` an earlier one, what has changed in those."""

    month: _MonthName
    concerns: _MonthName
    booked: date = Field(description="The last day that the accounts covered at the time")
    sold_mwh: float
    revenue: float
    fees: float
    cost: float
    allowed: float
    brought_forward: float = Field(default=0.0, description="Of pricing.opening_balance")
    counted: list[Fraction] = Field(description="The share of each day of `concerns` that is now covered")

    @model_validator(mode="after")
    def _check_days(self) -> Self:
        if len(self.counted) != len(days_of(self.concerns)):
            raise ValueError(f"the days are not those of {self.concerns}")
        return self


class AssumedOpening(Schema):
    """What the days before the first published one count as. The true-up uses it, but it is never booked."""

    first_day: date
    budget_year_start: str
    surplus: float


class Ledger(Schema):
    format: Literal[1] = 1
    currency: str
    timezone: Timezone
    synthetic: bool
    first_day: date = Field(description="The first that was published")
    opening_balance: float | None = None
    assumed_opening: AssumedOpening | None = None
    books: dict[_MonthName, float] = Field(default_factory=dict, description="Each cost that data.costs gave")
    entries: list[Entry] = Field(default_factory=list)

    @property
    def last_closed(self) -> str:
        """Empty while no month is closed."""
        return max((entry.month for entry in self.entries if entry.month == entry.concerns), default="")

    def latest(self, month: str) -> Entry | None:
        return next((entry for entry in reversed(self.entries) if entry.concerns == month), None)

    def counted(self) -> pd.Series:
        """The share of each day of the closed months that the entries cover."""
        shares = {day: n for e in self.entries for day, n in zip(days_of(e.concerns), e.counted, strict=True)}
        return pd.Series(shares, dtype=float)

    def as_of(self, day: date, metered: date) -> Self:
        """With the entries that were booked before `day`, on months that had ended by `metered`."""
        known = [e for e in self.entries if e.booked < day and e.concerns < month_of(metered + DAY)]
        return self.model_copy(update={"entries": known})


def entry_table(entries: list[Entry]) -> pd.DataFrame:
    amounts = [*FIGURES, "brought_forward"]
    table = pd.DataFrame(
        [dict(entry) for entry in entries], columns=["month", "concerns", "booked", *amounts]
    )
    return table.astype(dict.fromkeys(amounts, float))


def monthly(entries: list[Entry]) -> pd.DataFrame:
    """The rows of ledger.csv. The balance is positive when customers have paid too much."""
    months = entry_table(entries).groupby("month")[[*FIGURES, "brought_forward"]].sum()
    balance = (surplus(months) + months["brought_forward"]).cumsum()
    return months[FIGURES].assign(balance=balance).reset_index()


def book(
    ledger: Ledger, accounts: pd.DataFrame, through: date, profit: float
) -> tuple[Ledger, list[Entry], list[str]]:
    """Close each month that has ended by `through`, and correct those that were closed before.

    `accounts` are by day, as the data now gives them. Returns the ledger, the open month's entry so far,
    and the closed months of which the data has lost hours. Those keep their figures, but for a new cost in
    the books.
    """
    closed, entries = ledger.last_closed, list(ledger.entries)
    open_month = max(month_of(through + DAY), month_of(days_of(closed)[-1] + DAY) if closed else "")
    so_far = entry_table(entries).groupby("concerns")[FIGURES].sum()
    to_bring = (ledger.opening_balance or 0.0) - sum(entry.brought_forward for entry in entries)
    provisional, lost = list[Entry](), list[str]()
    for month, days in accounts.groupby(accounts.index.strftime("%Y-%m")):
        figures = days[FIGURES].sum()
        counted = days["counted"].reindex(days_of(month), fill_value=0.0).tolist()
        if latest := ledger.latest(month):
            if any(now < before for now, before in zip(counted, latest.counted, strict=True)):
                lost.append(month)
                figures, counted = so_far.loc[month].copy(), latest.counted
                if month in ledger.books and (cost := ledger.books[month] * sum(counted) / len(counted)):
                    figures[["cost", "allowed"]] = cost, (1 + profit) * cost
            figures -= so_far.loc[month]
        changed = max(figures.abs().max(), abs(to_bring)) >= _HALF_A_CENT
        if month <= closed and not changed and (latest is None or counted == latest.counted):
            continue
        entry = Entry(
            month=open_month if month <= closed else month,
            concerns=month,
            booked=through,
            **figures,
            brought_forward=to_bring,
            counted=counted,
        )
        (entries if month < open_month else provisional).append(entry)
        to_bring = 0.0
    return ledger.model_copy(update={"entries": entries}), provisional, lost
