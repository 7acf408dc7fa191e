"""A history of under a year, filled out."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from benchmarks import normal_year
from heatprice.core.clock import day_hours
from heatprice.core.errors import InputError
from heatprice.pricing.normal_year import Climate, holds_a_cold_month
from tests.files import PLANT
from tests.pricing.pricers import ZONE, hourly, pricer

STEP = np.arange(2 * 8760)
OUTDOOR_C = hourly(8 - 9 * np.cos(2 * np.pi * (STEP - 600) / 8760) + 4 * np.sin(STEP / 40), "2025-01-01")
DEMAND = 6 + 2 * (16 - OUTDOOR_C).clip(lower=0)
FROM_OCTOBER, JANUARY_DAY = DEMAND["2025-10-01":], date(2026, 1, 15)
ELECTRIC = {"kind": "electric_boiler", "capacity_mw": 80, "efficiency": 1, "fixed_om_per_year": 87600}


def price_day(plant, history, day=JANUARY_DAY):
    return plant.price_days(pd.Series(30.0, day_hours(day, ZONE)), history)


@pytest.mark.parametrize(
    ("outdoor_c", "source"),
    [
        (OUTDOOR_C, "the measured weather"),
        (OUTDOOR_C["2025-10-01":], "a seasonal curve"),
        (None, "a seasonal curve"),
    ],
)
def test_a_winter_gives_the_rates_of_a_whole_year(outdoor_c, source):
    priced = price_day(pricer(PLANT, outdoor_c=outdoor_c), FROM_OCTOBER)
    assert priced.table["capital"].iloc[0] == pytest.approx(10 / DEMAND[:8760].mean(), rel=0.1)
    assert "lacks 6227 of the reference year's 8760 hours" in priced.notes[0]
    assert f"6227 on {source}" in priced.notes[0]
    assert not priced.warnings


def test_a_network_far_from_the_typical_keeps_its_own_signature():
    priced = price_day(pricer(PLANT, outdoor_c=OUTDOOR_C), FROM_OCTOBER * 0 + 20)
    assert priced.table["capital"].iloc[0] == pytest.approx(10 / 20, rel=0.03)


def test_the_expected_heat_scales_the_filled_hours_alone():
    plant = pricer(PLANT, outdoor_c=OUTDOOR_C, expected_mwh_per_year=250_000)
    year_mw = plant.reference_year(JANUARY_DAY, FROM_OCTOBER).table["demand_mw"]
    assert year_mw.sum() == pytest.approx(250_000)
    assert year_mw["2025-10-01":].tolist() == FROM_OCTOBER[: year_mw.index[-1]].tolist()
    assert price_day(plant, FROM_OCTOBER).table["capital"].iloc[0] == pytest.approx(87600 / 250_000)


def test_an_expected_heat_that_the_history_belies_is_told():
    with pytest.raises(InputError, match=r"expected_mwh_per_year: 200 is far below .* in MWh"):
        price_day(pricer(PLANT, expected_mwh_per_year=200), FROM_OCTOBER)
    assert "hard to square" in price_day(pricer(PLANT, expected_mwh_per_year=2e8), FROM_OCTOBER).warnings[0]


def test_a_history_without_a_cold_month_asks_for_the_expected_heat():
    summer = DEMAND["2025-05-01":], date(2025, 11, 15)
    assert "pricing.expected_mwh_per_year" in price_day(pricer(PLANT), *summer).warnings[0]
    assert not price_day(pricer(PLANT, expected_mwh_per_year=200_000), *summer).warnings


def test_a_whole_year_is_left_as_it_is():
    plant, history = pricer(PLANT, expected_mwh_per_year=1e6), DEMAND.mask(STEP % 100 == 0)
    assert plant.reference_year(JANUARY_DAY, history).table.index.isin(history.dropna().index).all()
    assert not price_day(plant, history).notes


def test_a_long_gap_is_filled_too():
    history = DEMAND.mask(DEMAND.index.month.isin([6, 7, 8]))
    capital = price_day(pricer(PLANT, outdoor_c=OUTDOOR_C), history).table["capital"].iloc[0]
    assert capital == pytest.approx(10 / DEMAND[:8760].mean(), rel=0.03)


def test_a_gap_that_only_later_days_meet_is_told_too():
    history = DEMAND.mask((STEP >= 8760) & (STEP < 8760 + 240))
    priced = pricer(PLANT, outdoor_c=OUTDOOR_C).price_days(DEMAND["2026-01-02":"2026-01-14"], history)
    assert [note for note in priced.notes if "The history lacks 240 " in note]


def test_short_spot_prices_do_not_shorten_the_year():
    plant = pricer(
        {"currency": "EUR", "units": {"boiler": ELECTRIC}}, FROM_OCTOBER * 0 + 50, rule="cost_plus"
    )
    priced, year_mw = price_day(plant, DEMAND), DEMAND["2025-01-14 13:00":"2026-01-14 12:00"]
    assert priced.table["price"].iloc[0] == pytest.approx(50 + 10 / year_mw.mean())
    assert "lack a spot price" in priced.notes[0]


@pytest.mark.parametrize(
    "price", [[40.0] * len(FROM_OCTOBER), {"by_date": {"2025-10-01": 40}}], ids=["rows", "dates"]
)
def test_a_short_fuel_price_serves_the_filled_hours_too(price):
    plant = pricer(PLANT | {"fuels": {"wood": {"price_per_mwh": price}}}, rule="cost_plus")
    if isinstance(price, list):
        plant = replace(plant, site=replace(plant.site, plant_hours=FROM_OCTOBER.index))
    assert price_day(plant, FROM_OCTOBER).table["fuel"].tolist() == pytest.approx([40 / 0.8] * 24)


def test_a_day_knows_nothing_later_and_is_the_same_among_others():
    plant, spot = {"currency": "EUR", "units": {"boiler": ELECTRIC}}, 2 * FROM_OCTOBER
    hours = FROM_OCTOBER["2026-01-04 23:00":"2026-01-15 22:00"]
    together = pricer(plant, spot, OUTDOOR_C, rule="cost_plus").price_days(hours, FROM_OCTOBER).table
    for day in (date(2026, 1, 5), date(2026, 1, 9), JANUARY_DAY):
        own = day_hours(day, ZONE)
        known = pricer(plant, spot[: own[-1]], OUTDOOR_C[: own[-1]], rule="cost_plus")
        alone = known.price_days(hours[own], FROM_OCTOBER[: own[0] - pd.Timedelta(hours=11)]).table
        assert alone["price"].tolist() == pytest.approx(together["price"][own].tolist(), rel=1e-9)


def test_the_reference_year_pays_its_costs():
    year = pricer(PLANT).reference_year(JANUARY_DAY, FROM_OCTOBER).table
    assert year["price"] @ year["demand_mw"] == pytest.approx(1.1 * (25 * year["demand_mw"].sum() + 87600))


def test_the_seasons_turn_south_of_the_equator():
    july = DEMAND["2025-07-01":"2025-07-31"].index
    assert holds_a_cold_month(july, "Australia/Sydney")
    assert not holds_a_cold_month(july, ZONE)
    assert Climate.fit(OUTDOOR_C[:0], "Australia/Sydney").curve_c(july).max() < 3


@pytest.mark.parametrize("name", normal_year.HISTORIES["October to mid-January"])
def test_a_mid_january_price_from_october_on_is_near_that_of_the_full_history(real_data, name):
    demand_mw, outdoor_c = normal_year.series(name)
    first, day = normal_year.HISTORIES["October to mid-January"][name]
    plant = pricer(PLANT, outdoor_c=outdoor_c)
    short, full = (
        price_day(plant, history, date.fromisoformat(day)).table["capital"].iloc[0]
        for history in (demand_mw[first:], demand_mw)
    )
    assert short == pytest.approx(full, rel=0.1)


@pytest.mark.parametrize("name", ["flensburg", "aalborg", "billund"])
@pytest.mark.parametrize("history", ["January to mid-April", "May to mid-November"])
def test_the_filled_year_beats_a_plain_signature(real_data, name, history):
    earned_pct = normal_year.figures(name, *normal_year.HISTORIES[history][name])
    assert abs(earned_pct["measured weather"] - 100) < abs(earned_pct["plain signature"] - 100)
