import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from heatprice.reading.errors import NoSuchColumn
from tests.reading.exports import HEAT, PLAIN, STAMPS, TIMES, assert_same, hours, iso, text

COLD = HEAT / 2 - 12
SUN = pd.Series(np.maximum(0, 300 - 75 * np.abs(TIMES.hour - 11.5)), TIMES)
WIND = HEAT / 5
ALL = pd.DataFrame({"temperature": COLD, "solar": SUN, "wind": WIND})


@pytest.mark.parametrize(
    "names",
    [
        "TEMP,GHI,Wind",
        "Lufttemperatur,Global Irradians (svenska stationer),Vindhastighet",
        "Utetemp,Solinstrålning,Vind",
        "Udetemperatur,Solindstråling,Vindhastighed",
        "Ilman lämpötila (degC),Kokonaissäteily (W/m2),Tuulen nopeus (m/s)",
        "Ulkolämpötila,Auringonsäteily,Tuuli",
        "Außentemperatur,Globalstrahlung,Windgeschwindigkeit",
        "temperature_2m (°C),shortwave_radiation_instant (W/m²),wind_speed_10m (m/s)",
        "T2m,G(h),WS10m",
        "TT_TU,Sonneneinstrahlung,FF",
    ],
)
def test_the_names_of_five_languages(weather, names):
    assert_same(weather(text(f"time,{names}", STAMPS, COLD, SUN, WIND)).table, ALL)


@pytest.mark.parametrize(
    "other",
    [
        *(
            "supply temperature",
            "Returtemperatur",
            "Vorlauftemperatur",
            "dew point (°C)",
            "temp_max",
            "feelslike",
        ),
        *(
            "wind direction (°)",
            "Vindriktning",
            "wind gust",
            "wind_speed_100m",
            "diffuse radiation",
            "sunshine",
        ),
        *("apparent_temperature", "Menolämpötila", "heat output", "soil_temperature", "temperature forecast"),
    ],
)
def test_other_measurements_are_passed_over(weather, other):
    content = text(f"time,{other},temperature,solar,wind speed", STAMPS, HEAT, COLD, SUN, WIND)
    assert_same(weather(content).table, ALL)


@pytest.mark.parametrize(
    ("header", "hints", "columns"),
    [
        ("temp (°F),solar (kW/m2),wind (km/h)", {}, (COLD * 1.8 + 32, SUN / 1000, WIND * 3.6)),
        ("temp_k,solar_j_m2,wind_mph", {}, (COLD + 273.15, SUN * 3600, WIND / 0.44704)),
        ("tempF,solar (J/cm²),windKph", {}, (COLD * 1.8 + 32, SUN * 0.36, WIND * 3.6)),
        ("temp,solar,wind\n,℉,MJ/m²,kn", {}, (COLD * 1.8 + 32, SUN * 0.0036, WIND * 3.6 / 1.852)),
        ("temp (0.1 °C),solar,wind (0.1 m/s)", {}, (COLD * 10, SUN, WIND * 10)),
        (
            "a,b,c",
            {"temperature": "a", "solar": "b", "wind": "c", "unit": "K", "wind_unit": "km/h"},
            (COLD + 273.15, SUN, WIND * 3.6),
        ),
    ],
)
def test_units_are_converted(weather, header, hints, columns):
    assert_same(weather(text(f"time,{header}", STAMPS, *columns), **hints).table, ALL)


def test_irradiation_a_step_is_summed(weather):
    fine = ALL.reindex(hours(step="10min"), method="ffill")
    content = text("time,temp,sun (Wh/m²)", iso(fine.index), fine["temperature"], fine["solar"] / 6)
    assert_same(weather(content).table, ALL[["temperature", "solar"]])


def test_sentinels_are_left_out_before_averaging(weather):
    values = np.repeat(COLD.to_numpy(), 4)
    values[[9, 50, 99]] = -39.9, -9999, 999.9
    assert_same(weather(text("time,temp", iso(hours(step="15min")), values)).table["temperature"], COLD)


def test_the_only_column_of_a_weather_file_is_not_taken_on_trust(weather):
    for content in (
        PLAIN,
        text("time,value", STAMPS, HEAT),
        text("time,heat,supply °C", STAMPS, HEAT, HEAT + 60),
    ):
        with pytest.raises(NoSuchColumn, match=r"read\.weather\.temperature"):
            weather(content)


def test_two_stations_need_the_hint(weather):
    with pytest.raises(InputError, match=r"could both be.*read\.weather\.temperature"):
        weather(text("time,temp north,temp south", STAMPS, COLD, COLD + 1))


def test_unnamed_kelvin_is_refused_and_likely_fahrenheit_or_km_an_hour_warned_of(weather):
    with pytest.raises(InputError, match=r"read\.weather\.unit"):
        weather(text("time,temp", STAMPS, COLD + 273.15))
    warnings = weather(text("time,temp,wind", STAMPS, COLD * 1.8 + 32, WIND * 3.6)).warnings
    assert "read.weather.unit" in warnings[0]
    assert "read.weather.wind_unit" in warnings[1]


def test_files_may_each_bring_a_quantity(weather):
    files = [text(f"time,{name}", STAMPS, ALL[name]) for name in ALL]
    assert_same(weather(*files).table, ALL)


def test_quantities_in_long_form(weather):
    long = ALL.stack().reset_index()
    content = text("time,parameter,value", iso(long.iloc[:, 0].dt), long.iloc[:, 1], long.iloc[:, 2])
    found = weather(content, select="temperature", temperature="value").table
    assert_same(found["temperature"], COLD)


@pytest.mark.parametrize(
    ("header", "clock", "cure"),
    [
        ("time_utc", "UTC", None),
        ("time", "Europe/Stockholm", None),
        ("time_utc", "Europe/Stockholm", "Europe/Stockholm"),
        ("time", "Etc/GMT-1", "Etc/GMT-1"),
    ],
)
def test_the_sun_shows_a_wrong_clock(weather, header, clock, cure):
    times = hours("2024-03-10", days=42).tz_convert("UTC")
    sun = np.maximum(0, 600 - 100 * np.abs(times.hour - 10.5))
    content = text(f"{header},temp,solar", iso(times.tz_convert(clock)), times.hour / 4, sun)
    warnings = weather(content).warnings
    assert [f"read.weather.timezone={cure}" in warning for warning in warnings] == [True] * bool(cure)
    assert not weather(content, timezone=clock).warnings


def test_weather_after_until_is_unknown(weather):
    assert_same(weather(text("time,temp", STAMPS, COLD), until=TIMES[30]).table["temperature"], COLD[:30])


def test_a_forecast_without_issue_times_is_plain_weather(forecast):
    assert_same(forecast(text("time,temperature forecast", STAMPS, COLD)).table, ALL[["temperature"]])


@pytest.mark.parametrize("name", ["issued", "forecast_time"])
def test_a_forecast_keeps_every_issue(forecast, name):
    issued = np.repeat(["2024-01-10 12:00", "2024-01-11 12:00"], 48)
    content = text(f"{name},time,temp", issued, [*STAMPS[:48], *STAMPS[24:]], [*COLD[:48], *COLD[24:] + 1])
    issues = dict(list(forecast(content).table.groupby("issued")["temperature"]))
    assert_same(issues[pd.Timestamp("2024-01-10 11:00Z")], COLD[:48])
    assert_same(issues[pd.Timestamp("2024-01-11 11:00Z")], COLD[24:] + 1)


@pytest.mark.parametrize(
    "spell",
    [
        lambda times: times.as_unit("s").asi8,
        lambda times: times.strftime("%Y%m%d%H"),
        lambda times: (times.tz_localize(None) - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1),
        lambda times: times.strftime("%d/%m/%Y %H:%M"),
    ],
    ids=["Unix", "compact", "Excel", "day first"],
)
def test_issue_times_are_found_however_they_are_written(forecast, spell):
    issued = TIMES[[0, 20]].repeat(36)
    reading = forecast(text("issued,time,temp", spell(issued), TIMES.strftime("%d/%m/%Y %H:%M"), HEAT))
    assert list(reading.table["issued"]) == list(issued)
