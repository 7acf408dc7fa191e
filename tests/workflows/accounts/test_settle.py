import json

import pandas as pd
import pytest

from heatprice.cli.job import run_job
from heatprice.config.compose import compose_values, parse_request
from heatprice.core.notices import Notices
from tests.files import network_words, town_hours, write_hours, write_plant
from tests.workflows.accounts.utility import WITH_PIPES, flat_prices, publish_prices


@pytest.fixture
def utility(new_town):
    """Published at 50 from 20 February to 5 March."""
    new_town.write(plant=WITH_PIPES)
    publish_prices(new_town.workspace, flat_prices("2025-02-20", "2025-03-05", 50.0))
    return new_town


def result(utility, name="ledger.csv"):
    return pd.read_csv(utility.workspace / "results" / "settle" / name, index_col=0)


def settle(utility, *words):
    done = utility.run("settle", *words)
    assert done.code == 0, done.stderr
    return result(utility)


def test_a_closed_month_stays_and_its_books_are_a_correction(utility):
    first, stored = settle(utility), utility.workspace / "ledger.json"
    assert list(first.columns) == ["sold_mwh", "revenue", "fees", "cost", "allowed", "balance"]
    sent_mwh = town_hours("2025-02-20", "2025-02-28")["demand_mw"].sum()
    cost = 29 * sent_mwh + 30 * 216
    by_hand = [0.8 * sent_mwh, 40 * sent_mwh + 900, 900, cost, 1.1 * cost, 40 * sent_mwh + 900 - 1.1 * cost]
    assert first.loc["2025-02"].tolist() == pytest.approx(by_hand)

    kept = stored.read_bytes()
    assert settle(utility).equals(first)
    assert stored.read_bytes() == kept

    (utility.folder / "costs.csv").write_text("Månad;Kostnad (EUR)\n02/2025;560 000,00\n", encoding="cp1252")
    settle(utility, "data.costs=costs.csv", "dry_run=true")
    assert stored.read_bytes() == kept
    booked = settle(utility, "data.costs=costs.csv")
    assert booked.loc["2025-02"].equals(first.loc["2025-02"])
    assert (booked - first).loc["2025-03", "cost"] == pytest.approx(560_000 * 9 / 28 - cost)
    assert result(utility, "corrections.csv")["concerns"].tolist() == ["2025-02"]
    assert settle(utility).equals(booked)  # the books are remembered


def test_days_without_a_price_or_a_reading_are_listed(utility):
    utility.published("2025-02-22").unlink()
    utility.published("2025-02-23").write_text("{")
    utility.write(town_hours(last="2025-03-03"), WITH_PIPES)
    done = utility.run("settle")
    assert "48 hours lack a published price" in done.stderr
    gaps = result(utility, "gaps.csv").query("not counted")
    assert gaps["lacks"].to_dict() == {
        **dict.fromkeys(["2025-02-22", "2025-02-23"], "a published price"),
        **dict.fromkeys(["2025-03-04", "2025-03-05"], "a reading"),
    }


def test_a_cost_from_a_fuel_price_that_is_out_of_date_is_warned_of(utility):
    (utility.folder / "wood.csv").write_text("month,price\n2024-10,20\n2024-11,21\n")
    wood = {"price_per_mwh": {"file": "wood.csv", "column": "price"}}
    utility.write(plant=WITH_PIPES | {"fuels": {"wood": wood}})
    assert "21 for 2024-11-01 00:00, is out of date" in utility.run("settle").stderr
    (utility.folder / "costs.csv").write_text("month,cost\n2025-02,560000\n2025-03,560000\n")
    done = utility.run("settle", "data.costs=costs.csv")
    assert (done.code, "out of date" in done.stderr) == (0, False)


def test_what_cannot_be_settled_is_refused_and_the_ledger_stays(utility):
    settle(utility)
    kept = (utility.workspace / "ledger.json").read_bytes()
    for word, cause in [
        ("changes.currency=SEK", "is in EUR, but the plant in SEK"),
        ("day=2025-02-25", "2025-02 is closed"),
        ("month=2025-01", "nothing to settle"),
    ]:
        done = utility.run("settle", word)
        assert (done.code, cause in done.stderr) == (2, True), done.stderr
    assert "a real network" in utility.heatprice("settle", f"workspace={utility.workspace}").stderr
    assert (utility.workspace / "ledger.json").read_bytes() == kept


def test_a_years_invoices_add_up_to_the_revenue_less_fees(tmp_path):
    hours = town_hours("2024-12-01", "2025-12-31")
    words = [*network_words(tmp_path, hours), write_plant(tmp_path, WITH_PIPES), f"workspace={tmp_path}"]
    values = compose_values(parse_request([*words, "tracking.enabled=false"]))

    def table(command, name, **changes):
        run_job(command, values | changes, Notices(quiet=True))
        return pd.read_csv(tmp_path / "results" / command / name, index_col=0)

    sent_mw = table("clean", "clean.csv")["demand_mw"].set_axis(hours.index)
    customers = write_hours(
        tmp_path / "customers.csv", pd.DataFrame({"A (kW)": 500 * sent_mw, "B (kW)": 300 * sent_mw}).fillna(0)
    )
    prices = flat_prices("2025-01-01", "2025-12-31", 0.0)
    publish_prices(tmp_path, prices.assign(price=40 + prices.index.hour / 7 + prices.index.day_of_year / 30))

    ledger, data = table("settle", "ledger.csv"), values["data"] | {"customers": str(customers)}
    energy = [
        table("invoice", "invoices.csv", month=month, data=data)["energy"].sum() for month in ledger.index
    ]
    assert len(energy) == 12
    assert energy == pytest.approx((ledger["revenue"] - ledger["fees"]).tolist(), abs=0.01, rel=0)
    assert (
        json.loads((tmp_path / "results" / "settle" / "summary.json").read_text())["last_closed_month"]
        == "2025-12"
    )
