"""The balance to expect when a day is priced, for its true-up and for the alarm in `status`."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY
from heatprice.core.notices import Notices
from heatprice.pricing.ledger.accounts import (
    daily_accounts,
    days_of,
    metered_hours,
    month_of,
    surplus,
    with_books,
)
from heatprice.pricing.ledger.entries import Ledger, entry_table
from heatprice.pricing.ledger.expected import METER_LAG, Expected, Standing, TypicalYears, assumed_opening
from heatprice.pricing.ledger.replay import true_up_series
from heatprice.pricing.pricer import Priced, Pricer
from heatprice.workflows.accounts.records import Records, as_published, hourly_prices

ALARM_PCT = 5  # of a year's cost


def true_up_on(
    day: date, pricer: Pricer, known_mw: pd.Series, records: Records, notices: Notices
) -> float | None:
    """The day's true-up per MWh sold, before its limit. None unless `pricing.true_up` is on."""
    if not pricer.settings.true_up:
        return None
    expected = expected_balance(day, pricer, known_mw, records, notices)
    notices.note(f"Without a further true-up, {expected.described(pricer.currency)}")
    return expected.true_up


def price_own_hours(pricer: Pricer, demand_mw: pd.Series, records: Records, notices: Notices) -> Priced:
    """Price a series that is its own reference year, with the true-up if that is on."""
    priced = pricer.price_series(demand_mw)
    if not pricer.settings.true_up:
        return priced
    return replace(priced, table=true_up_series(pricer, priced, records.books(None, pricer, notices)))


def expected_balance(
    day: date,
    pricer: Pricer,
    known_mw: pd.Series,
    records: Records,
    notices: Notices,
    settled: Ledger | None = None,
) -> Expected:
    """From what was known at the day's issue time: the closed months as booked, and the days since.

    `settled` takes the place of the stored ledger.
    """
    metered, stored = day - METER_LAG, settled or records.ledger(pricer)
    booked = stored.as_of(day, metered) if stored else None
    closed = booked.last_closed if booked else ""
    since = (days_of(closed)[-1] + DAY).date() if closed else date.min
    publications = records.publications(pricer, since, day - DAY)
    first_day = min([day, *(each.day for each in publications), *([stored.first_day] if stored else [])])

    price = hourly_prices([each for each in publications if each.day <= metered])
    hours = metered_hours(as_published(pricer, publications), price, known_mw)
    accounts = daily_accounts(pricer, hours, first_day, day)
    if unread := [e.day for e in publications if e.day <= metered and not accounts["counted"][str(e.day)]]:
        notices.note(
            f"{len(unread)} published days lack a reading or an input of the plant, the first {unread[0]}. "
            "In the expected balance they count as in the reference year."
        )
    books = records.books(stored, pricer, notices)
    ended = {month: cost for month, cost in books.items() if closed < month < month_of(metered + DAY)}
    accounts = with_books(accounts, ended, pricer.site.plant.profit)
    true_up = np.zeros(len(accounts))
    for each in publications:
        true_up[(each.day - first_day).days] = each.hours[0].true_up or 0.0

    references = TypicalYears(pricer, known_mw, first_day)
    opening = opening_of(stored, pricer, references, first_day, day)
    if booked:
        opening += float(surplus(entry_table(booked.entries)).sum())
        accounts.update({"counted": booked.counted()})
    standing = Standing(
        first_day, opening, surplus(accounts).to_numpy(), accounts["counted"].to_numpy(), true_up
    )
    return standing.expected(day, references.on(day), pricer.settings.budget_year_start)


def opening_of(
    ledger: Ledger | None, pricer: Pricer, references: TypicalYears, first_day: date, today: date
) -> float:
    """The balance before the first published day: as given, or as first assumed, or by its reference year."""
    given, start = pricer.settings.opening_balance, pricer.settings.budget_year_start
    if given is not None:
        return given
    if ledger and ledger.opening_balance is not None:
        return ledger.opening_balance
    kept = ledger.assumed_opening if ledger else None
    if kept and (kept.first_day, kept.budget_year_start) == (first_day, start):
        return kept.surplus
    if f"{first_day:%m-%d}" == start:
        return 0.0
    return assumed_opening(references.as_known_on(first_day, or_else=today), first_day, start)


def balance_alarms(expected: Expected, pricer: Pricer) -> list[str]:
    if abs(expected.pct_of_cost) <= ALARM_PCT:
        return []
    cure = "raise pricing.true_up_limit" if pricer.settings.true_up else "turn on pricing.true_up"
    return [
        f"Income does not meet cost: {expected.described(pricer.currency)} "
        f"`heatprice settle` shows the months. Check the plant, or {cure}."
    ]
