"""Set the published prices' income against the cost, and close the months that have ended."""

from datetime import date
from pathlib import Path

import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.core.clock import DAY, HOUR, local_day
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.network import network_timezone, read_network
from heatprice.inputs.plant import load_pricer
from heatprice.pricing.ledger.accounts import (
    daily_accounts,
    days_of,
    metered_hours,
    month_of,
    surplus,
    with_books,
)
from heatprice.pricing.ledger.entries import AssumedOpening, Entry, Ledger, book, entry_table, monthly
from heatprice.pricing.ledger.expected import METER_LAG, TypicalYears
from heatprice.pricing.ledger.gaps import gap_warnings, gaps
from heatprice.pricing.ledger.settlement import Settlement
from heatprice.pricing.pricer import Pricer
from heatprice.workflows.accounts.balance import balance_alarms, expected_balance, opening_of
from heatprice.workflows.accounts.records import Records, as_published, hourly_prices
from heatprice.workflows.champion import refuse_synthetic_town
from heatprice.workspace.ledger import ledger_path, read_ledger, write_ledger
from heatprice.workspace.state import one_at_a_time

_FAR_FROM_THE_PLANT = 2  # a factor between the books' cost and the plant's that suggests another unit


def settle(settings: PublishSettings, month: date | None, notices: Notices) -> Settlement:
    """Up to the last day that has both prices and readings or, at most, to the end of `month`."""
    if not settings.workspace.is_dir():
        raise InputError(f"{settings.workspace}: there is no such folder. Check workspace=DIR.")
    with one_at_a_time(settings.workspace, "settle"):
        if stored := read_ledger(settings.workspace):
            refuse_synthetic_town(settings.workspace, not settings.data.demand, stored.synthetic)
        return _settle(settings, month, notices)


def _settle(settings: PublishSettings, month: date | None, notices: Notices) -> Settlement:
    zone, records = network_timezone(settings), Records.of(settings.workspace, settings.data)
    now = settings.issue.issued(settings.day, zone) if settings.day else pd.Timestamp.now("UTC")
    network = read_network(settings, notices, until=now)
    pricer, demand_mw = load_pricer(settings, network, notices), network.cleansed["demand_mw"]
    last = min(local_day(now, zone) - DAY, days_of(month_of(month))[-1].date() if month else date.max)
    publications = records.publications(pricer, date.min, last)
    if not publications:
        raise InputError(
            f"{settings.workspace.resolve()}: no day of this network is published by {last}, so there is "
            "nothing to settle. Check workspace=DIR and data.demand, or run `heatprice publish`."
        )
    ledger = _opened(records, pricer, publications[0].day, notices)
    last_metered = local_day((demand_mw.last_valid_index() or demand_mw.index[0]) + HOUR, zone) - DAY
    first, through = ledger.first_day, min(publications[-1].day, last_metered)
    _require_reach(ledger, through, settings.workspace)

    price, profit = (
        hourly_prices([each for each in publications if each.day <= through]),
        pricer.site.plant.profit,
    )
    hours = metered_hours(as_published(pricer, publications), price, demand_mw)
    accounts = daily_accounts(pricer, hours, first, through)
    costed = hours.index[~hours.index.tz_convert(zone).strftime("%Y-%m").isin(list(ledger.books))]
    notices.warn(*_book_warnings(accounts, ledger.books), *pricer.site.figure_warnings(costed))
    references = TypicalYears(pricer, demand_mw, first)
    opening = opening_of(ledger, pricer, references, first, through + METER_LAG)
    if ledger.opening_balance is None:
        start = pricer.settings.budget_year_start
        assumed = AssumedOpening(first_day=first, budget_year_start=start, surplus=opening)
        ledger = ledger.model_copy(update={"assumed_opening": assumed})
    typical = references.on(through + METER_LAG)
    settled, provisional, lost = book(ledger, with_books(accounts, ledger.books, profit), through, profit)

    listed_until = max(publications[-1].day, min(last_metered, days_of(month_of(through))[-1].date()))
    lacks = gaps(pricer.site, hourly_prices(publications), network.cleansed, first, listed_until)
    lacks = lacks[~lacks["day"].map(month_of).isin(lost)]
    notices.warn(*gap_warnings(lacks))
    _tell(settled, settled.entries[len(ledger.entries) :], lost, through, min(last_metered, last), notices)
    if not settings.dry_run:
        write_ledger(settings.workspace, settled)

    expected = expected_balance(through + METER_LAG, pricer, demand_mw, records, notices, settled)
    notices.warn(*balance_alarms(expected, pricer))
    path = pd.Series(typical.between(first, expected.year_end)[0], pd.date_range(first, expected.year_end))
    return Settlement(
        network=network.name,
        ledger=settled,
        through=through,
        months=monthly([*settled.entries, *provisional]),
        corrections=entry_table([entry for entry in settled.entries if entry.month != entry.concerns]),
        gaps=lacks,
        expected=expected,
        normal_path=path.cumsum() + (ledger.opening_balance or 0.0),
    )


def _opened(records: Records, pricer: Pricer, first_published: date, notices: Notices) -> Ledger:
    """The stored ledger, or a new one, with what the settings now say."""
    ledger = records.ledger(pricer) or Ledger(
        currency=pricer.currency,
        timezone=pricer.site.timezone,
        synthetic=records.synthetic,
        first_day=first_published,
    )
    given = pricer.settings.opening_balance
    changes = {
        "first_day": min(ledger.first_day, first_published),
        "opening_balance": ledger.opening_balance if given is None else given,
        "books": records.books(ledger, pricer, notices),
    }
    return ledger.model_copy(update=changes)


def _require_reach(ledger: Ledger, through: date, workspace: Path) -> None:
    if through < ledger.first_day:
        raise InputError(
            f"data.demand: ends before the first published day, {ledger.first_day}, is over. Give later "
            "readings."
        )
    if month_of(through + DAY) <= ledger.last_closed:
        raise InputError(
            f"{ledger_path(workspace)}: {ledger.last_closed} is closed, but the prices and readings "
            f"end on {through}. Give later readings, or a later day or month."
        )


def _book_warnings(accounts: pd.DataFrame, books: dict[str, float]) -> list[str]:
    warnings = []
    for month, days in accounts.groupby(accounts.index.strftime("%Y-%m")):
        if month in books and (share := days["counted"].sum() / len(days_of(month))):
            if share < 1:
                warnings.append(
                    f"data.costs: the ledger covers {share:.1%} of {month}, so it bears that share of the "
                    f"month's {books[month]:,.2f}."
                )
            if not 1 / _FAR_FROM_THE_PLANT < books[month] * share / days["cost"].sum() < _FAR_FROM_THE_PLANT:
                warnings.append(
                    f"data.costs: {month} cost {books[month]:,.0f}, but {days['cost'].sum() / share:,.0f} by "
                    "the plant file. Check the sign, and that the figure is not in thousands."
                )
    return warnings


def _tell(
    ledger: Ledger, added: list[Entry], lost: list[str], through: date, last_metered: date, notices: Notices
) -> None:
    closed = [entry.month for entry in added if entry.month == entry.concerns]
    notices.note(
        f"The ledger runs from {ledger.first_day}, the first published day, to {through}. "
        + (f"Closed now: {', '.join(closed)}." if closed else "No month is closed now.")
    )
    if last_metered > through:
        notices.note(f"The readings go on to {last_metered}, but no day after {through} is published.")
    corrections = entry_table([entry for entry in added if entry.month != entry.concerns])
    for month, entries in corrections.groupby("month"):
        notices.warn(
            f"The figures of {', '.join(entries['concerns'])} have changed since they were closed. "
            f"Corrections in {month} move the balance by "
            f"{(surplus(entries) + entries['brought_forward']).sum():+,.2f} {ledger.currency}. If the plant "
            "changed on a date, say so with by_date or in_service, and settle again."
        )
    if lost:
        notices.warn(
            f"The data no longer has every hour that was settled in {', '.join(lost)}. "
            "Those months stand as booked, and a revised price or reading in them is not seen."
        )
