"""A plant that changes, from its file to its prices."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
import yaml

from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import PlantSettings, Settings
from heatprice.core.clock import day_hours
from heatprice.core.errors import InputError
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_network
from heatprice.inputs.plant import load_pricer
from heatprice.inputs.series import Inputs

ZONE = "Europe/Copenhagen"
HOURS = pd.date_range("2025-01-01", "2026-03-10", freq="h", tz=ZONE, inclusive="left").tz_convert("UTC")
DEMAND_MW = pd.Series(10.0, HOURS)
# Gas heat costs 40 + 876,000 / 87,600 = 50 a MWh. The pump's costs 60 / 3 + 87,600 / 35,040 = 22.5.
GAS = {"kind": "boiler", "capacity_mw": 20, "fuel": "gas", "efficiency": 1, "fixed_om_per_year": 876_000}
PUMP = {"kind": "heat_pump", "capacity_mw": 4, "cop": 3, "fixed_om_per_year": 87_600}
PLANT = {
    "currency": "EUR",
    "electricity_price": 60,
    "fuels": {"gas": {"price_per_mwh": 40}},
    "units": {"gas": GAS},
}
WITH_PUMP = (6 * 40 + 4 * 20 + 100 + 10) / 10
NEW_PUMP = {"units": {"pump": PUMP | {"in_service": {"from": "2026-03-01"}}}}
GAS_FILE = {"fuels": {"gas": {"price_per_mwh": {"file": "gas.csv", "column": "price"}}}}


@pytest.fixture(scope="module")
def town_settings():
    return Settings.model_validate(compose_values(parse_request(["plant=town", "out=unused"])))


@pytest.fixture
def pricer_of(tmp_path, town_settings):
    def load(changes, gas=""):
        (tmp_path / "gas.csv").write_text(f"month,price\n{gas}")
        (tmp_path / "plant.yaml").write_text(yaml.safe_dump(merged(PLANT, changes)))
        settings = town_settings.part(PlantSettings).model_copy(
            update={"plant_file": tmp_path / "plant.yaml"}
        )
        network = Inputs("town", DEMAND_MW.to_frame("demand_mw"), None, None, ZONE, None)
        return load_pricer(settings, network, Notices(quiet=True), DEMAND_MW)

    return load


def priced(pricer, day):
    return pricer.price_days(DEMAND_MW[day_hours(date.fromisoformat(day), ZONE)], DEMAND_MW)


def price(pricer, day):
    return priced(pricer, day).table["price"].to_numpy()


def test_a_new_unit_is_priced_from_its_first_day_as_if_it_had_always_been_there(pricer_of):
    pricer = pricer_of(NEW_PUMP)
    assert price(pricer, "2026-02-28") == pytest.approx(50)
    assert price(pricer, "2026-03-01") == pytest.approx(WITH_PUMP)
    series = pricer.price_series(DEMAND_MW).table["price"].to_numpy()
    assert series == pytest.approx(np.where(HOURS >= "2026-02-28T23:00Z", WITH_PUMP, 50))


def test_an_outage_changes_its_own_hours_alone(pricer_of):
    pricer = pricer_of({"units": {"pump": PUMP | {"outages": [{"from": "2026-01-01", "to": "2026-02-28"}]}}})
    assert price(pricer, "2026-02-28") == pytest.approx(40 + 876_000 / (6 * 8760))
    assert price(pricer, "2026-03-01") == pytest.approx(WITH_PUMP)


def test_a_day_without_a_unit_is_refused(pricer_of):
    with pytest.raises(InputError, match="in service on 2026-03-01"):
        price(pricer_of({"units": {"gas": {"in_service": {"to": "2026-02-28"}}}}), "2026-03-01")


def test_a_short_monthly_file_prices_its_months_and_keeps_the_reference_year_whole(pricer_of):
    pricer = pricer_of(GAS_FILE, "03/2026,70\n02/2026,55\n")
    assert price(pricer, "2026-02-28") == pytest.approx(65)
    march = priced(pricer, "2026-03-01")
    assert march.table["price"].to_numpy() == pytest.approx(80)
    assert ["first value" in note for note in march.notes] == [True]
    assert march.warnings == []
    with pytest.raises(InputError, match="first value is for 2026-02-01"):
        price(pricer, "2026-01-31")
    assert pricer.site.whole_days(HOURS)[0] == date(2026, 2, 1)


def test_a_file_that_is_no_longer_kept_up_is_warned_of(pricer_of):
    late = priced(pricer_of(GAS_FILE, "2025-11,55\n2025-12,70\n"), "2026-03-01")
    assert late.table["price"].to_numpy() == pytest.approx(80)
    assert "out of date" in late.warnings[0]


def test_a_new_units_fuel_needs_no_price_before_its_service(pricer_of):
    wood = GAS | {"fuel": "wood", "in_service": {"from": "2026-03-01"}}
    changes = {"fuels": {"wood": {"price_per_mwh": {"by_date": {"2026-03-01": 20}}}}, "units": {"wood": wood}}
    assert price(pricer_of(changes), "2026-02-28") == pytest.approx(50)


def test_the_towns_own_plant_has_a_price_that_rises_at_the_peak(town_settings):
    notices = Notices(quiet=True)
    network = read_network(town_settings, notices)
    demand_mw = network.cleansed["demand_mw"]
    pricer = load_pricer(town_settings.part(PlantSettings), network, notices)
    day = pricer.price_days(demand_mw[day_hours(date(2026, 1, 13), network.timezone)], demand_mw).table
    assert day["price"][day["demand_mw"].idxmax()] > 1.05 * day["price"][day["demand_mw"].idxmin()]
    assert (day["distribution"] > 0).all()
    assert notices.warnings == []
