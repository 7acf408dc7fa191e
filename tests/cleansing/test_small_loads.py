"""A summer's load, a house's hot water, and a counter of whole units."""

import numpy as np
import pandas as pd
import pytest

from heatprice.cleansing.demand import cleanse
from heatprice.cleansing.meters import cleanse_meters, suspect_hours

ZONE = "Europe/Stockholm"


def year(base_mw, years=1):
    times = pd.date_range("2023-01-01", periods=8760 * years, freq="h", tz="UTC")
    days = np.arange(len(times)) / 24
    temperature = pd.Series(8 - 12 * np.cos(days / 365 * 2 * np.pi) - 2 * np.cos(days * 2 * np.pi), times)
    noise = np.random.default_rng(0).lognormal(0, 0.04, len(times))
    return ((base_mw + 5 * (15 - temperature).clip(lower=0)) * noise).rename("demand_mw"), temperature


def flags(demand, temperature=None):
    return cleanse(demand.to_frame("demand_mw"), temperature, ZONE)["flag"].to_numpy()


@pytest.mark.parametrize("base_mw", [12, 2])
@pytest.mark.parametrize("hours", [10, 72, 400])
@pytest.mark.parametrize("with_weather", [True, False])
def test_a_meter_that_dies_in_july_is_found(base_mw, hours, with_weather):
    demand, temperature = year(base_mw)
    demand.iloc[4400 : 4400 + hours] = 0
    found = flags(demand, temperature if with_weather else None)
    assert np.flatnonzero(found != "ok").tolist() == list(range(4400, 4400 + hours))
    assert set(found) == {"ok", "dead"}


def test_a_season_of_nothing_is_a_shutdown_unless_another_summer_had_load():
    demand, temperature = year(12, years=2)
    demand.iloc[4000:5500] = 0
    assert (flags(demand[:8760], temperature) == "ok").all()
    assert (flags(demand, temperature)[4000:5500] == "dead").all()


def house_kw():
    """Steady heating, and a bath about every third day."""
    random = np.random.default_rng(1)
    times = pd.date_range("2024-04-01", periods=24 * 42, freq="h", tz="UTC")
    baths = (random.random(len(times)) < 1 / 72) * random.uniform(3, 8, len(times))
    return pd.Series(1.5 * random.lognormal(0, 0.05, len(times)) + baths, times)


def test_hot_water_is_no_spike_but_a_fault_still_is():
    use_kw = house_kw()
    use_kw.iloc[500] = 60
    assert np.flatnonzero(flags(use_kw / 1000) != "ok").tolist() == [500]
    assert np.flatnonzero(cleanse_meters(use_kw.to_frame(), None, ZONE)[1] != "ok").tolist() == [500]
    assert suspect_hours(use_kw.to_frame(), None, ZONE)["hours"].tolist() == [1]


def test_no_bath_is_as_large_as_a_network():
    assert (flags(house_kw())[house_kw() > 4] == "spike").all()


@pytest.mark.parametrize("mean", [1.3, 2.5])
def test_whole_units_are_no_faults_but_two_days_without_any_are(make_network, mean):
    true = make_network(35, noise=0.15)["demand_mw"]
    metered = np.floor((true / true.mean() * mean).cumsum()).diff().dropna() / 1000
    metered.iloc[[200, 300]] = [0.003, 0.004]  # hot water
    metered.iloc[100] = np.nan  # its repair is no whole unit
    assert np.flatnonzero(flags(metered) != "ok").tolist() == [100]
    metered.iloc[400:448] = 0
    assert (flags(metered)[400:448] == "dead").all()
