"""The checks on values. Each must hold at any price level, network size and climate."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from heatprice.core.clock import HOUR, day_hours
from heatprice.forecast.features.zscore import ZScore
from heatprice.workflows.publish.checks.demand import check_demand
from heatprice.workflows.publish.checks.past import check_past
from heatprice.workflows.publish.checks.plant import differences, price_move
from heatprice.workflows.publish.checks.results import (
    check_forecast,
    check_price,
    check_spot_level,
    check_training_range,
)
from heatprice.workflows.publish.checks.spot import check_spot
from heatprice.workflows.publish.checks.weather import check_temperature, check_weather_forecast
from tests.files import town_hours
from tests.town import DAY, ZONE
from tests.town import ISSUED as LOCAL_ISSUED

ISSUED = LOCAL_ISSUED.tz_convert("UTC")
HOURS = town_hours(last=DAY).tz_convert("UTC")
TOMORROW = day_hours(date.fromisoformat(DAY), ZONE)
SPOT = pd.Series(80 + 30 * np.sin(np.arange(len(HOURS)) / 3.7), HOURS.index)
EVENING = TOMORROW[17:19]


def verdict(findings):
    """The number of impossible hours, or else whether anything is unusual."""
    return sum(len(each.impossible) for each in findings) or ("unusual" if findings else "sound")


def changed(series, hours, change):
    return series.mask(series.index.isin(hours), change(series))


@pytest.mark.parametrize("per_eur", [0.85, 11, 400])
@pytest.mark.parametrize(
    ("hours", "change", "expected"),
    [
        (TOMORROW, lambda price: price, "sound"),
        (TOMORROW, lambda _: -999, 24),
        (EVENING, lambda _: -999, 2),
        (TOMORROW, lambda _: 0, 24),
        (TOMORROW, lambda price: price / 1000, 24),
        (TOMORROW, lambda price: price * 1000, 24),
        (TOMORROW, lambda price: price / 7.46, "unusual"),
        (TOMORROW, lambda price: price * 7.46, "unusual"),
        (TOMORROW, lambda price: price.shift(24), "unusual"),
        (EVENING, lambda price: price * 3, "sound"),
        (EVENING, lambda price: price * 40, "unusual"),
        (TOMORROW[10:16], lambda price: price * -0.3, "sound"),
        (TOMORROW[10:16], lambda price: price * -5, "unusual"),
        (HOURS.index[-30:], lambda _: 0, "unusual"),  # a glut that began the evening before
        (HOURS.index[-20 * 24 :], lambda price: price / 1000, 20 * 24),
    ],
)
def test_spot_prices(per_eur, hours, change, expected):
    price = changed(SPOT * per_eur, hours, change)
    assert verdict(check_spot(price, date.fromisoformat(DAY), ZONE)) == expected


def test_a_fixed_tariff_is_no_stuck_price():
    for price in (SPOT * 0 + 70, pd.Series(50.0 + HOURS.index.hour, HOURS.index)):
        assert check_spot(price, date.fromisoformat(DAY), ZONE) == []


@pytest.mark.parametrize("climate_k", [-15, 0, 10])
@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda degrees: degrees, "sound"),
        (lambda degrees: 32 + 1.8 * degrees, 24),
        (lambda _: 0, 24),
        (lambda degrees: degrees - 6, "sound"),
        (lambda degrees: degrees - 20, "unusual"),
    ],
)
def test_temperatures(climate_k, change, expected):
    temperature_c = changed(HOURS["temperature"] + climate_k, TOMORROW, change)
    assert verdict(check_temperature(temperature_c, ISSUED)) == expected


def test_a_frost_that_is_stuck_is_found_too():
    assert verdict(check_temperature(changed(HOURS["temperature"], TOMORROW, lambda _: -3.5), ISSUED)) == 24


def test_coarse_temperatures_are_not_stuck():
    daily_c = HOURS["temperature"].groupby(HOURS.index.date).transform("mean")
    assert check_temperature(daily_c, ISSUED) == []
    assert isinstance(verdict(check_temperature((HOURS["temperature"] / 3).round(), ISSUED)), str)


@pytest.mark.parametrize("change", [lambda c: 32 + 1.8 * c, lambda _: 0.0, lambda _: -999.0])
def test_an_impossible_issue_of_the_weather_forecast_leaves_the_one_before(change):
    coming = HOURS.loc[ISSUED:, ["temperature"]]
    early, late = coming.assign(issued=ISSUED - 9 * HOUR), coming.assign(issued=ISSUED - HOUR)
    forecast = pd.concat([early, late.assign(temperature=change(late["temperature"]))]).sort_index(
        kind="stable"
    )

    sound, findings = check_weather_forecast(forecast, HOURS["temperature"][: ISSUED - HOUR], ISSUED)

    assert verdict(findings) == len(coming)
    pd.testing.assert_frame_equal(sound.dropna(), early, check_freq=False)


def test_a_weather_forecast_that_has_always_been_in_fahrenheit():
    sound, findings = check_weather_forecast(32 + 1.8 * HOURS[["temperature"]], HOURS["temperature"], ISSUED)
    assert sound["temperature"].isna().all()
    assert "off what was measured" in findings[0].text


@pytest.mark.parametrize("size", [0.001, 1, 100])
@pytest.mark.parametrize(
    ("factor", "expected"), [(1, "sound"), (0.9, "sound"), (0.5, "unusual"), (2, "unusual")]
)
def test_a_step_in_the_demand(size, factor, expected):
    known = HOURS[: ISSUED - HOUR]
    demand_mw = changed(size * known["demand_mw"], known.index[-12:], lambda mw: factor * mw)
    assert verdict(check_demand(demand_mw, known["temperature"], ZONE)) == expected


@pytest.mark.parametrize("unit", [lambda x: 1000 * x, lambda x: x / 7.46, lambda x: 32 + 1.8 * x])
def test_a_past_in_another_unit_is_converted_back(unit):
    restored, findings = check_past(unit(SPOT), SPOT[:-48], "price", "before")
    assert verdict(findings) == len(SPOT)
    assert list(restored) == pytest.approx(list(SPOT))


@pytest.mark.parametrize(
    ("series", "expected"), [(SPOT * 1.02, "sound"), (SPOT * 1.25, "unusual"), (SPOT.shift(9) * 3, "unusual")]
)
def test_a_past_that_differs_otherwise_is_used(series, expected):
    used, findings = check_past(series, SPOT, "price", "before")
    assert (verdict(findings), used is series) == (expected, True)


@pytest.mark.parametrize(("mw", "expected"), [(25, "sound"), (1, "unusual"), (60, "unusual"), (20_000, 24)])
def test_a_forecast_against_the_last_weeks_and_the_plant(mw, expected):
    assert verdict(check_forecast(pd.Series(mw, TOMORROW), SPOT * 0 + 20, capacity_mw=66)) == expected


@pytest.mark.parametrize(
    ("mw", "celsius", "expected"), [(30, -5, "sound"), (30, -25, "unusual"), (9e3, 0, 24)]
)
def test_a_day_against_the_training_data(mw, celsius, expected):
    training = ZScore(mean={"demand_mw": 10, "temperature": 8}, std={"demand_mw": 5, "temperature": 7})
    assert verdict(check_training_range(pd.Series(mw, TOMORROW), celsius, training)) == expected


def test_a_price_against_earlier_days_and_the_spot_prices():
    assert [verdict(check_price(p, [90, 100, 110])) for p in (30, 150, 170)] == [
        "unusual",
        "sound",
        "unusual",
    ]
    assert [verdict(check_spot_level(spot, 50)) for spot in (SPOT, SPOT / 1000)] == ["sound", "unusual"]


def test_differences_name_their_keys_and_pass_over_new_rows():
    gas = {"file": "gas.csv", "stamps_s": [1, 2], "values": [30, 31]}
    before = {"rate": 0.035, "units": {"a": {"mw": 1}, "b": {"mw": 2}}, "gas": gas, "hourly": [1, 2]}
    grown = before | {"gas": gas | {"stamps_s": [2, 3], "values": [31, 60]}, "hourly": [1, 2, 3]}
    edited = before | {"rate": 0.35, "units": {"a": {"mw": 1}}, "gas": gas | {"values": [3, 31]}}

    assert list(differences(before, grown)) == []
    assert [each.key for each in differences(before, edited)] == ["rate", "units.b", "gas.values"]


def test_moves_of_the_price_do_not_cancel():
    assert price_move(pd.Series([100, 100]), pd.Series([120, 70])) == -0.25
