"""An assumed zone or unit is held against the sun and the season."""

import numpy as np
import pytest

from tests.reading.exports import AUTUMN, HEAT, STAMPS, assert_same, heat_mw, hours, iso, text


def station(first_day, zone, scale=1):
    """Stockholm's noon is at 10:48 UTC."""
    utc = hours(first_day, days=6).tz_convert("UTC")
    sun = np.maximum(0, 600 * np.cos((utc.hour.to_numpy() + 0.5 - 10.8) / 12 * np.pi) - 200).round()
    return text("time,temp,solar", iso(utc.tz_convert(zone)), [5] * len(utc), sun * scale)


@pytest.mark.parametrize("day", ["2024-02-10", "2024-07-10"])
def test_stamps_on_utc_that_do_not_say_so(weather, day):
    assert "read.weather.timezone=UTC" in weather(station(day, "UTC")).warnings[0]
    assert not weather(station(day, "UTC"), timezone="UTC").warnings
    assert not weather(station(day, "Europe/Stockholm")).warnings


def test_irradiance_in_kilowatts(weather):
    assert "solar_unit" in weather(station("2024-07-10", "Europe/Stockholm", 0.001)).warnings[0]


def test_a_frost_in_fahrenheit_is_too_warm_for_winter_only(weather):
    assert "°F" in weather(text("time,temp", STAMPS, HEAT)).warnings[0]
    assert not weather(text("time,temp", iso(hours("2024-07-10")), HEAT)).warnings


def test_a_days_sunshine_is_no_irradiance(weather):
    reading = weather(text("time,temp,sun", STAMPS, -HEAT, np.repeat([4.5, 2, 6], 24)))
    assert list(reading.table) == ["temperature"]
    assert "does not fall at night" in reading.warnings[0]


def test_weather_in_long_form_survives_the_repeated_hour(weather):
    true = -heat_mw(times := hours(AUTUMN))
    values = np.c_[true, true * -0.36].ravel()
    content = text(
        "time,parameter,value,unit",
        iso(times).repeat(2),
        ["air temp", "wind"] * 73,
        values,
        ["C", "km/h"] * 73,
    )
    table = weather(content).table
    assert_same(table["temperature"], true)
    assert_same(table["wind"], true * -0.1)


def test_one_quantity_in_two_units_is_no_choice(weather):
    content = text(
        "time,tempF,tempC,windspeedMiles,windspeedKmph", STAMPS, 32 - HEAT * 1.8, -HEAT, HEAT / 1.609344, HEAT
    )
    assert_same(weather(content).table["temperature"], -HEAT)
    assert_same(weather(content).table["wind"], HEAT / 3.6)
