"""A heat pump with a COP of 4 makes the first 10 MW, and a boiler the rest at 100 a MWh."""

from dataclasses import replace
from datetime import date, time
from types import SimpleNamespace

import pandas as pd
import pytest

from heatprice.core.clock import DAY, day_hours
from heatprice.core.notices import Notices
from heatprice.forecast.spec import ForecastSpec
from heatprice.plant.plant import Plant
from heatprice.pricing.plans.planner import Planner
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Site
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.change import price_change
from heatprice.workspace.published import Published
from tests.published_days import publish_days

ZONE, TODAY = "Europe/Stockholm", date(2026, 1, 15)
UNITS = {
    "pump": {"kind": "heat_pump", "capacity_mw": 10, "cop": 4},
    "peak": {"kind": "boiler", "capacity_mw": 50, "fuel": "oil", "efficiency": 1},
}


@pytest.fixture
def change(tmp_path):
    """On the day before, 10 MW at a spot price of 40 cost 10 a MWh."""

    def split(demand_mw, spot, price, day=TODAY, before=None, **plant):
        publish_days(tmp_path, [day - DAY], lambda _: 10.0)
        earlier = Published(tmp_path).read(day - DAY)
        hours = [hour.model_copy(update={"demand_mw": 10.0}) for hour in earlier.hours]
        earlier = earlier.model_copy(update={"hours": hours, **(before or {})})
        today = day_hours(day, ZONE)
        year = pd.date_range(end=today[-1], periods=9000, freq="h")
        spot_price = None if spot is None else pd.Series(40.0, year).mask(year.isin(today), spot)
        keys = {"currency": "SEK", "fuels": {"oil": {"price_per_mwh": 100}}, "units": UNITS} | plant
        pricer = Pricer(Site(Plant(**keys), ZONE, None, spot_price), PricingSettings(), time(14))
        pricer = replace(pricer, planner=Planner(1, 2))
        history = SimpleNamespace(spec=ForecastSpec(), timezone=ZONE, weather_forecast=None)
        prices = pd.DataFrame({"demand_mw": float(demand_mw), "price": price}, today)
        notices = Notices(quiet=True)
        issue = Issue([day], history, pd.Series(10.0, year))
        found = price_change([earlier], issue, pricer, prices, notices, earlier.plant.sha256)
        assert not notices.warnings
        return found

    return split


def causes(change):
    return {cause: amount for cause, amount in change.by_cause.items() if amount}


@pytest.mark.parametrize("day", [TODAY, date(2026, 3, 29), date(2026, 3, 30), date(2025, 10, 26)])
def test_the_spot_price_is_blamed_and_not_a_demand_that_moved_too(change, day):
    found = change(demand_mw=8, spot=120, price=30, day=day)
    assert (causes(found), found.spot_price, found.spot_price_before) == ({"electricity": 20}, 120, 40)


def test_two_causes_share_what_they_do_together(change):
    # 10 becomes 55 with the demand alone, 30 with the spot price alone, and 65 with both.
    assert causes(change(demand_mw=20, spot=120, price=65)) == {"weather": 40, "electricity": 15}


def test_an_electricity_price_in_the_plant_file_counts_as_one(change):
    own = {"by_date": {"2020-01-01": 40, str(TODAY): 80}}
    assert causes(change(10, None, 20, electricity_price=own)) == {"electricity": 10}


def test_a_new_tax_and_the_true_up_are_told_apart(change):
    tax = {"by_date": {"2020-01-01": 0, str(TODAY): 20}}
    assert causes(change(10, 40, 15 - 1, electricity_tariff_per_mwh=tax)) == {"costs": 5, "true_up": -1}


def test_a_start_is_not_blamed_on_fuel_prices(change):
    units = UNITS | {"pump": UNITS["pump"] | {"start_cost": 720, "min_load_mw": 1}}  # 3 for each of 240 MWh
    assert causes(change(10, 80, 20 + 3, units=units)) == {"electricity": 10, "plan": 3}


@pytest.mark.parametrize("before", [{"fallback": "Late."}, {"currency": "EUR"}, {"day": TODAY - 2 * DAY}])
def test_no_cause_is_named_where_the_day_before_cannot_be_compared(change, before):
    assert change(10, 40, 10, before=before) is None


def test_no_cause_is_named_without_the_days_spot_prices(change):
    assert change(10, float("nan"), 10) is None


def test_a_published_days_causes_add_up_to_its_change(running_town):
    change = running_town.publish(day="2025-03-21")["change"]
    before, after = (Published(running_town.workspace).read(date(2025, 3, day)) for day in (20, 21))

    assert sum(change["by_cause"].values()) == pytest.approx(after.mean_price - before.mean_price, abs=1e-5)
    assert abs(change["by_cause"]["weather"]) > 10 * abs(change["by_cause"]["costs"])
    assert (change["by_cause"]["electricity"], change["spot_price"], before.change) == (0, None, None)
