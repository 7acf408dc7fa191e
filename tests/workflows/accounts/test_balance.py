from datetime import date

import pandas as pd
import pytest

from heatprice.core.notices import Notices
from heatprice.pricing.ledger.replay import true_up_days, true_up_series
from heatprice.workflows.accounts.balance import balance_alarms, expected_balance, true_up_on
from heatprice.workflows.accounts.records import Records
from tests.files import PLANT
from tests.pricing.pricers import pricer
from tests.workflows.accounts.utility import WITH_PIPES, during, publish_prices, seasonal_mw

QUIET = Notices(quiet=True)
DEMAND_MW = seasonal_mw()
YEAR_MWH = 4368 * 30 + 4392 * 10


def true_up(day, utility, workspace=None, demand_mw=DEMAND_MW, cost_files=()):
    return true_up_on(
        date.fromisoformat(day), utility, demand_mw, Records(workspace, False, cost_files), QUIET
    )


def issued(utility, first, last, demand_mw=DEMAND_MW, books=None):
    prices = utility.price_days(during(DEMAND_MW, first, last), demand_mw).table
    return true_up_days(utility, prices, demand_mw, books or {})


@pytest.mark.parametrize("first", ["2026-01-01", "2026-03-10"])
def test_a_surplus_in_march_is_no_surplus(tmp_path, first):
    utility = pricer(WITH_PIPES, true_up=True)
    publish_prices(tmp_path, utility.price_days(during(DEMAND_MW, first, "2026-03-31"), DEMAND_MW).table)
    assert true_up("2026-04-01", utility, tmp_path) == pytest.approx(0, abs=1e-3)


def test_an_opening_balance_is_spread_over_the_heat_still_to_be_sold():
    utility = pricer(WITH_PIPES, true_up=True, opening_balance=50_000)
    assert true_up("2026-01-01", utility) == pytest.approx(-50_000 / (0.8 * YEAR_MWH), rel=1e-3)


def test_the_last_days_spread_it_over_two_weeks_heat():
    # Each of the three days that are left earns 1.1 x (720 MWh x the rate - 240) beyond its cost.
    balance = 5000 + 3 * 1.1 * (720 * 87_600 / YEAR_MWH - 240)
    utility = pricer(PLANT, true_up=True, opening_balance=5000)
    assert true_up("2026-12-29", utility) == pytest.approx(-balance / (14 * 720), rel=1e-3)


def test_a_budget_year_may_start_in_july():
    utility = pricer(PLANT, true_up=True, opening_balance=5000, budget_year_start="07-01")
    balance = 5000 + 30 * 1.1 * (240 * 87_600 / YEAR_MWH - 240)
    assert true_up("2026-06-01", utility) == pytest.approx(-balance / (30 * 240), rel=1e-2)


def test_what_the_limit_leaves_carries_over():
    prices = issued(pricer(PLANT, true_up=True, opening_balance=200_000), "2025-12-01", "2026-12-31")
    december = during(prices, "2025-12-01", "2025-12-31")
    assert (december["true_up"] / (december["price"] - december["true_up"])).tolist() == pytest.approx(
        [-0.1] * 744
    )
    allowed = 1.1 * (25 * prices["demand_mw"].sum() + 10 * len(prices))
    # Each of the last 13 days returns only a 14th of what is left.
    left = 14 * 720 * -during(prices, "2026-12-01", "2026-12-01")["true_up"].iloc[0] * (13 / 14) ** 14
    assert prices["price"] @ prices["demand_mw"] + 200_000 - allowed == pytest.approx(left, rel=0.05)
    assert left < 4000


def test_publishing_gives_the_true_up_of_a_backtest(tmp_path):
    utility, mild_mw = pricer(WITH_PIPES, true_up=True, cap=42.5), DEMAND_MW.copy()
    mild_mw[during(mild_mw, "2026-01-20", "2026-02-20").index] = 20
    mild_mw[during(mild_mw, "2026-02-11", "2026-02-11").index] = float("nan")
    (tmp_path / "costs.csv").write_text("month,cost\n2026-01,660000\n2026-02,450000\n")
    prices = issued(utility, "2026-01-10", "2026-03-04", mild_mw, {"2026-01": 660_000, "2026-02": 450_000})
    publish_prices(tmp_path, prices)
    days = ["2026-01-10", "2026-02-01", "2026-02-02", "2026-03-04"]
    published = [true_up(day, utility, tmp_path, mild_mw, (tmp_path / "costs.csv",)) for day in days]
    assert published == pytest.approx([during(prices, day, day)["true_up"].iloc[0] for day in days], abs=1e-6)
    assert abs(published[2] - published[1]) > 0.05  # January's books are known only once it has ended


def test_nothing_after_the_issue_time_moves_it():
    fuel = {"wood": {"price_per_mwh": {"by_date": {date(2020, 1, 1): 20, date(2026, 2, 12): 90}}}}
    boiler = PLANT["units"]["base"] | {
        "outages": [{"from": "2026-02-12", "to": "2026-02-20", "availability": 0.5}]
    }
    later = PLANT | {"fuels": fuel, "units": {"base": boiler}}
    cold_mw = DEMAND_MW.where(DEMAND_MW.index < pd.Timestamp("2026-02-10 14:00+01:00"), 60)
    usual, other = (
        issued(pricer(plant, true_up=True, rule="cost_plus"), "2026-02-01", "2026-02-16", demand_mw)[
            "true_up"
        ]
        for plant, demand_mw in [(PLANT, DEMAND_MW), (later, cold_mw)]
    )
    assert other[: 11 * 24].tolist() == pytest.approx(usual[: 11 * 24].tolist(), abs=1e-9)
    assert other.iloc[-1] > usual.iloc[-1] + 0.5


def test_a_series_earns_back_what_a_cap_takes():
    plant = PLANT | {
        "fuels": {"wood": {"price_per_mwh": {"by_date": {date(2025, 1, 1): 30, date(2025, 1, 15): 20}}}}
    }
    utility, demand_mw = pricer(plant, true_up=True, cap=35), during(DEMAND_MW, "2025", "2025")
    priced = utility.price_series(demand_mw)
    allowed = 1.1 * (25 * YEAR_MWH + 12.5 * 14 * 720 + 87_600)
    assert priced.table["price"] @ demand_mw < 0.99 * allowed
    prices = true_up_series(utility, priced, {})
    assert prices["price"] @ demand_mw == pytest.approx(allowed, rel=5e-4)
    assert prices["price"].max() == 35


def test_a_series_that_pays_its_way_gets_none_and_keeps_its_holes():
    utility, demand_mw = pricer(PLANT, true_up=True), during(DEMAND_MW, "2025-06-01", "2026-05-31").copy()
    demand_mw.iloc[100:130] = float("nan")
    prices = true_up_series(utility, utility.price_series(demand_mw), {})
    assert prices["true_up"].abs().max() < 0.01
    assert prices["true_up"].isna().equals(demand_mw.isna())


@pytest.mark.parametrize(("share", "alarms"), [(0.049, 0), (0.051, 1), (-0.051, 1)])
def test_the_alarm_sounds_past_a_twentieth_of_a_years_cost(share, alarms):
    utility = pricer(PLANT, opening_balance=share * (25 * YEAR_MWH + 87_600))
    expected = expected_balance(date(2026, 1, 1), utility, DEMAND_MW, Records(), QUIET)
    assert len(balance_alarms(expected, utility)) == alarms
