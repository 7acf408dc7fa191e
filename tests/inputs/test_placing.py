"""Dated figures in the studies."""

import pandas as pd
import pytest
import yaml

from heatprice.core.errors import InputError
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.inputs.cases import check_case
from heatprice.network.dispatch.accounts import summarise
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.plan import least_cost_plan
from heatprice.network.market.case import MarketCase
from heatprice.network.market.offers import Offers
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.reading.formats.documents import read_document
from tests.inputs.test_one_plant_file import CASE

FILE = {"file": "series.csv", "column": "value"}
TOWN = {
    "currency": "EUR",
    "fuels": {"gas": {"price_per_mwh": 60}},
    "nodes": {"town": {"demand_mw": [9, 9, 1, 1]}},
    "units": {"gas": {"kind": "boiler", "capacity_mw": 10, "fuel": "gas", "efficiency": 1}},
}
GAS_FILE, DEMAND_FILE = {"fuels": {"gas": {"price_per_mwh": FILE}}}, {"nodes": {"town": {"demand_mw": FILE}}}
MONTHLY = {"2026-02": 20, "2026-01": 10, "2026-03": 30}


@pytest.fixture
def notices():
    return Notices(quiet=True)


@pytest.fixture
def load(tmp_path, notices):
    def load_with(rows, changes, document=TOWN, model=DispatchCase):
        (tmp_path / "series.csv").write_text("time,value\n" + "".join(f"{t},{v}\n" for t, v in rows.items()))
        return check_case(document, "case", model, changes, notices, tmp_path / "case.yaml").case

    return load_with


def every(step, start, values):
    return dict(zip(pd.date_range(start, periods=len(values), freq=step), values, strict=True))


def test_a_file_that_has_the_newest_first_is_placed_by_its_times(load):
    kettle = {"kind": "electric_boiler", "capacity_mw": 10, "efficiency": 1}
    changes = {"start": "2026-02-03T00:00", "electricity_price": FILE, "units": {"kettle": kettle}}
    case = load(every("-1h", "2026-02-03 03:00", [200, 200, 10, 10]), changes)
    assert summarise(least_cost_plan(case))["total_cost"] == 2 * 9 * 10 + 2 * 1 * 60


def test_quarter_hours_are_averaged_and_give_the_start(load):
    case = load(every("15min", "2026-02-03", [8, 6, 10, 8]), DEMAND_FILE | {"timezone": "Europe/Oslo"})
    assert summarise(least_cost_plan(case))["demand_mwh"] == 8
    assert case.conditions().times.tolist() == [pd.Timestamp("2026-02-02T23:00Z")]


def test_a_monthly_price_changes_at_the_local_turn_of_the_month(load, notices):
    case = load(MONTHLY, GAS_FILE | {"start": "2026-01-31T22:00", "timezone": "Europe/Oslo"})
    assert case.fuels["gas"].price_per_mwh == (10, 10, 20, 20)
    assert notices.warnings == []


def test_monthly_prices_alone_span_their_months(load):
    assert load(MONTHLY, GAS_FILE | {"nodes": {"town": {"demand_mw": 1}}}).step_count == 24 * (31 + 28 + 31)


def test_a_period_before_the_first_value_is_refused_and_one_long_after_the_last_is_warned_of(load, notices):
    with pytest.raises(
        InputError, match=r"gas.price_per_mwh \(series.csv\): its first value is for 2026-01-01"
    ):
        load(MONTHLY, GAS_FILE | {"start": "2025-12-31T22:00"})
    load(MONTHLY, GAS_FILE | {"start": "2026-04-20T00:00"})
    assert notices.warnings == []
    assert load(MONTHLY, GAS_FILE | {"start": "2026-06-01T00:00"}).fuels["gas"].price_per_mwh == (30,) * 4
    assert "out of date" in notices.warnings[0]


def test_a_file_of_another_time_with_a_row_a_step_is_a_profile(load, notices):
    case = load(every("h", "2019-05-01", [1, 2, 3]), DEMAND_FILE | {"start": "2026-01-01T00:00"})
    assert case.nodes["town"].demand_mw == (1, 2, 3)
    assert "profile" in notices.notes[-1]


def test_a_change_of_form_replaces_the_figure(load):
    by_date = {"fuels": {"gas": {"price_per_mwh": {"by_date": {"2026-01-01": 7}}}}}
    assert load({}, by_date, merged(TOWN, GAS_FILE)).fuels["gas"].price_per_mwh == (7,) * 4


def test_a_bidder_offers_heat_and_bears_fixed_costs_only_in_service(load, notices):
    unit = {"in_service": {"from": "2026-01-01"}, "fixed_om_per_year": 8000}
    changes = {"start": "2025-12-31T21:00", "units": {"gas": unit}, "distribution": {"loss_share": 0.2}}
    case = load({}, changes, model=MarketCase)
    offers = Offers.of(case, case.conditions())
    assert (offers.offer_mw.ravel().tolist(), offers.fixed_cost_per_year) == ([0, 0, 0, 10], 2000)
    assert notices.notes == ["case: left out, as unused by this command: distribution."]


def test_the_studies_without_dates_take_a_mean_or_the_latest_value(load):
    mean, rise = (31 * 10 + 28 * 20 + 31 * 30) / 90, {"by_date": {"2025-01-01": 3, "2026-01-01": 5}}
    changes = {"fuels": {"wood": {"price_per_mwh": FILE, "tax_per_mwh": rise}}, "timezone": "UTC"}
    wood = load(MONTHLY, changes, yaml.safe_load(CASE), TemperatureCase).fuels["wood"]
    assert (wood.price_per_mwh, wood.tax_per_mwh) == (pytest.approx(mean), 5)
    east = read_document(SHIPPED_CONF / "cases" / "lycksele-east.yaml")
    case = load(MONTHLY, {"economics": {"heat_price_per_mwh": FILE}}, east, ExpansionCase)
    assert case.economics.heat_price_per_mwh == pytest.approx(mean)
