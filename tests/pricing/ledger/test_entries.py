from datetime import date

import pytest

from heatprice.pricing.ledger.accounts import daily_accounts, metered_hours, with_books
from heatprice.pricing.ledger.entries import Ledger, book, monthly
from tests.pricing.pricers import ZONE, pricer
from tests.workflows.accounts.utility import WITH_PIPES, during, flat_prices, seasonal_mw

FIRST = date(2025, 2, 1)
NEW = Ledger(currency="EUR", timezone=ZONE, synthetic=False, first_day=FIRST)
# In winter, an hour sells 24 MWh. It costs 30 x 25 + 10 + 20 + 24 x 5 = 900, so 990 is allowed.
FEBRUARY = 672 * (24 * 50 - 990) + 2800


def settle(ledger, through, price=50.0, demand_mw=None):
    """The ledger after it, its rows by month, and the months that have lost hours."""
    utility, through = pricer(WITH_PIPES), date.fromisoformat(through)
    prices = flat_prices(str(FIRST), str(through), 50.0)["price"]
    prices[during(prices, "2025-02-10", "2025-02-10").index] = price
    hours = metered_hours(utility, prices, seasonal_mw() if demand_mw is None else demand_mw)
    accounts = with_books(daily_accounts(utility, hours, FIRST, through), ledger.books, 0.1)
    ledger, provisional, lost = book(ledger, accounts, through, 0.1)
    return ledger, monthly(ledger.entries + provisional).set_index("month"), lost


def test_a_month_with_a_clock_change_agrees_with_a_hand_calculation():
    ledger, rows, _ = settle(NEW, "2025-04-02")
    march = {"sold_mwh": 743 * 24, "revenue": 743 * 1200 + 3100, "fees": 3100, "cost": 743 * 900}
    balance = FEBRUARY + 743 * 210 + 3100
    assert rows.loc["2025-03"].to_dict() == pytest.approx(march | {"allowed": 743 * 990, "balance": balance})
    assert rows.loc["2025-04", "sold_mwh"] == pytest.approx(48 * 8)
    assert ledger.last_closed == "2025-03"


def test_settling_often_gives_what_settling_once_does():
    ledger = NEW
    for through in ("2025-02-10", "2025-02-28", "2025-02-28", "2025-03-15", "2025-04-02"):
        ledger, rows, _ = settle(ledger, through)
    assert rows.equals(settle(NEW, "2025-04-02")[1])
    assert len(ledger.entries) == 2


def test_a_revised_price_is_corrected_once_in_the_open_month():
    closed, before, _ = settle(NEW, "2025-03-05")
    corrected, rows, _ = settle(closed, "2025-03-05", price=60.0)
    assert rows.loc["2025-02"].equals(before.loc["2025-02"])
    assert (rows - before).loc["2025-03", ["revenue", "cost", "balance"]].tolist() == pytest.approx(
        [5760, 0, 5760]
    )
    later, rows, _ = settle(corrected, "2025-04-02", price=60.0)
    assert [(entry.month, entry.concerns) for entry in later.entries] == [
        ("2025-02", "2025-02"),
        ("2025-03", "2025-02"),
        ("2025-03", "2025-03"),
    ]
    assert rows["balance"].iloc[-1] == pytest.approx(settle(NEW, "2025-04-02")[1]["balance"].iloc[-1] + 5760)


def test_a_late_reading_brings_its_income_and_its_cost():
    demand_mw = seasonal_mw()
    closed, rows, _ = settle(
        NEW, "2025-02-28", demand_mw=demand_mw.drop(during(demand_mw, "2025-02-07", "2025-02-07").index)
    )
    assert rows["balance"].tolist() == pytest.approx([FEBRUARY * 27 / 28])
    assert settle(closed, "2025-02-28")[1]["balance"].tolist() == pytest.approx(
        [FEBRUARY * 27 / 28, FEBRUARY]
    )


def test_a_file_that_has_lost_its_start_takes_nothing_back_but_the_books_still_count():
    closed, before, _ = settle(NEW, "2025-03-05")
    _, rows, lost = settle(closed, "2025-03-05", demand_mw=seasonal_mw("2025-02-20"))
    assert (lost, rows.equals(before)) == (["2025-02"], True)
    with_cost = closed.model_copy(update={"books": {"2025-02": 672 * 900 + 1000}})
    rows = settle(with_cost, "2025-03-05", demand_mw=seasonal_mw("2025-02-20"))[1]
    assert (rows - before)["balance"].tolist() == pytest.approx([0, -1100])


def test_the_books_count_for_the_share_of_the_month_that_is_covered():
    rows = settle(NEW.model_copy(update={"books": {"2025-02": 5e5, "2025-03": 31e4}}), "2025-03-05")[1]
    assert rows[["cost", "allowed"]].to_numpy().ravel() == pytest.approx([5e5, 5.5e5, 5e4, 5.5e4])


def test_a_changed_opening_balance_leaves_the_closed_month():
    closed, before, _ = settle(NEW.model_copy(update={"opening_balance": 1000.0}), "2025-03-05")
    assert before.loc["2025-02", "balance"] == pytest.approx(FEBRUARY + 1000)
    rows = settle(closed.model_copy(update={"opening_balance": 300.0}), "2025-03-05")[1]
    assert (rows - before)["balance"].tolist() == pytest.approx([0, -700])
