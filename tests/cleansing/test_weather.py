import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatprice.cleansing.weather import cleanse_weather

ZONE = "Europe/Stockholm"


def sound_weather():
    times = pd.date_range("2025-01-06", periods=120, freq="h", tz=ZONE).tz_convert("UTC")
    sun = -np.cos(2 * np.pi * np.arange(120) / 24)
    return pd.DataFrame({"temperature": 4 * sun, "solar": 400 * sun.clip(0), "wind": 5 + sun}, times)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("temperature", np.nan),
        ("temperature", -39.9),
        ("temperature", -9999),
        ("temperature", 25),
        ("solar", 65535),
        ("wind", -1),
        ("wind", 45),
    ],
)
@pytest.mark.parametrize("hours", [slice(58, 61), slice(70, 73)])
def test_a_short_fault_is_filled(name, value, hours):
    weather = sound_weather()
    weather.iloc[hours, weather.columns.get_loc(name)] = value
    pd.testing.assert_frame_equal(cleanse_weather(weather, ZONE), sound_weather(), atol=1e-9)


def test_a_long_gap_stays_empty():
    weather = sound_weather()
    weather.iloc[50:62] = np.nan
    pd.testing.assert_frame_equal(cleanse_weather(weather, ZONE), weather)


def test_a_cold_front_and_arctic_cold_are_kept():
    weather = sound_weather()
    weather["temperature"] = np.repeat([-22, -32, -38, -39.9, -40, -37], 20)
    pd.testing.assert_frame_equal(cleanse_weather(weather, ZONE), weather)


@given(st.dictionaries(st.integers(62, 82), st.sampled_from([np.nan, -39.9, 12, 30, 999]), max_size=12))
def test_a_day_never_depends_on_a_later_one(faults):
    weather = sound_weather()
    weather.iloc[list(faults), 0] = list(faults.values())
    pd.testing.assert_frame_equal(cleanse_weather(weather, ZONE)[:72], cleanse_weather(weather[:72], ZONE))


@given(st.dictionaries(st.integers(52, 70), st.sampled_from([np.nan, -39.9, 12, 30, 999]), max_size=12))
def test_the_hours_before_an_issue_never_depend_on_those_after_it(faults):
    weather = sound_weather()
    weather.iloc[list(faults), 0] = list(faults.values())
    pd.testing.assert_frame_equal(
        cleanse_weather(weather, ZONE, 14)[:62], cleanse_weather(weather[:62], ZONE)
    )
