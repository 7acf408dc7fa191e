from datetime import date

import numpy as np
import pandas as pd
import pytest

from heatprice.pricing.outlook.weather_years import WeatherYear, coming_spot_price, weather_years
from heatprice.pricing.outlook.year_ahead import year_ahead
from tests.files import PLANT
from tests.pricing.pricers import ZONE, pricer
from tests.workflows.accounts.utility import WITH_PIPES, during, seasonal_mw

COMING_MW = seasonal_mw("2027-01-01", "2027-12-31")
HOURS, YEAR_MWH = COMING_MW.index, 4368 * 30 + 4392 * 10


def years(*sizes):
    return [WeatherYear(f"{size}", COMING_MW * 0, size * COMING_MW) for size in sizes]


def test_the_prices_their_band_and_a_houses_bill_agree_with_a_hand_calculation():
    def price(size):
        return 1.1 * (25 / 0.8 + 5) + (1.1 * 262_800 - 36_500) / (0.8 * size * YEAR_MWH)

    ahead = year_ahead(pricer(WITH_PIPES), years(0.8, 1.0, 1.2))
    p10, p90 = 0.8 * price(1.2) + 0.2 * price(1), 0.8 * price(0.8) + 0.2 * price(1)
    assert ahead.months.iloc[2].tolist() == pytest.approx(["2027-03", 743 * 24, price(1), p10, p90])
    assert [ahead.flat_price, ahead.flat_price_at_cost] == pytest.approx([price(1)] * 2)
    assert ahead.moves.iloc[0].tolist() == pytest.approx(["wood", -1.1 * 5 / 0.8, 1.1 * 5 / 0.8])
    before_vat = 20 * (price(1) + 36_500 / (0.8 * YEAR_MWH))
    assert ahead.house_bill(20, 0.25)["total"] == pytest.approx(1.25 * before_vat)


@pytest.mark.parametrize("spot", [None, COMING_MW * 0 + 30])
def test_the_planned_fleet_and_fuel_prices_are_used(spot):
    pump = {"kind": "heat_pump", "capacity_mw": 40, "cop": 3, "in_service": {"from": "2027-10-01"}}
    wood = {"price_per_mwh": {"by_date": {date(2020, 1, 1): 20, date(2027, 5, 1): 40}}}
    units = {"base": PLANT["units"]["base"] | {"investment": 0}, "pump": pump}
    plant = PLANT | {"profit": 0, "electricity_price": 30, "fuels": {"wood": wood}, "units": units}
    ahead = year_ahead(pricer(plant, spot), years(1.0))
    assert ahead.months["price"].tolist() == pytest.approx([25] * 4 + [50] * 5 + [10] * 3)
    spring_mwh, autumn_mwh = 2159 * 30 + 720 * 10, 2209 * 30
    winter = (25 * spring_mwh + 10 * autumn_mwh) / (spring_mwh + autumn_mwh)
    assert ahead.seasons["price"].tolist() == pytest.approx([winter, 50])
    assert ahead.moves.set_index("input").loc["spot price", "higher"] == pytest.approx(
        2 * autumn_mwh / YEAR_MWH
    )


def test_each_whole_year_of_weather_gives_todays_network_its_demand():
    past = seasonal_mw("2021-07-01", "2025-12-31").index
    colder_k = pd.Series({2021: 0, 2022: 2, 2023: 0, 2024: -2, 2025: 0})[past.year].to_numpy()
    outdoor_c = pd.Series(4 - 7 * np.cos(2 * np.pi * past.day_of_year / 365) - colder_k, past)
    outdoor_c[during(outdoor_c, "2023-03", "2023-06").index] = np.nan
    demand_mw = (20 - outdoor_c) * np.where(past.year < 2025, 0.5, 1)  # the network has doubled
    found = weather_years(HOURS, demand_mw, outdoor_c, ZONE)
    assert [year.name[:4] for year in found] == ["2022", "2024", "2025"]
    assert [year.demand_mw.mean() for year in found] == pytest.approx([18, 14, 16], rel=0.02)


def test_a_peak_unit_runs_as_much_as_in_the_metered_year():
    past = seasonal_mw("2025-01-01", "2025-12-31").index
    outdoor_c = pd.Series(4 - 7 * np.cos(2 * np.pi * past.day_of_year / 365), past)
    demand_mw = (20 - outdoor_c) * np.where(past.day_of_year % 2, 1.15, 0.85)  # as the wind might make it
    (found,) = weather_years(HOURS, demand_mw, outdoor_c, ZONE)
    assert (found.demand_mw - 23).clip(0).sum() == pytest.approx((demand_mw - 23).clip(0).sum(), rel=0.05)


def test_spot_prices_are_those_given_or_else_last_years():
    known = seasonal_mw("2026-03-01", "2027-01-31")
    spot, note = coming_spot_price(HOURS, known, ZONE)
    assert spot.notna().all()
    assert [during(spot, day, day).mean() for day in ("2027-01-10", "2027-07-10", "2027-11-10")] == [
        30,
        10,
        30,
    ]
    assert "744 are given" in note
    assert during(spot, "2027-02-10", "2027-02-10").mean() == pytest.approx(known.mean(), rel=1e-3)
