"""Each way to fall back is reached through the command, as it would be on the day."""

import json
import socket

import numpy as np
import pandas as pd
import pytest

from heatprice.forecast.models.ridge import Ridge
from tests.files import PLANT, town_hours, write_hours
from tests.town import DAY, hours_with, table

NEXT_DAY = "2025-03-21"
ELECTRIC = PLANT | {"units": {"boiler": {"kind": "electric_boiler", "capacity_mw": 99, "efficiency": 1}}}


def band(publication, low="price_p10", high="price_p90"):
    return (table(publication)[high] - table(publication)[low]).mean()


@pytest.fixture
def falls_back(town, usual):
    """Publishes, and checks for an honest price near the usual one."""
    expected = json.loads(usual.published().read_text())

    def check(reason, *words):
        published = town.publish(*words)
        assert reason in published["fallback"]
        assert reason in town.stderr
        assert band(published) > band(expected)
        assert list(table(published)["price"]) == pytest.approx(list(table(expected)["price"]), rel=0.4)
        return published

    return check


def test_a_late_meter(town, falls_back):
    town.write(hours_with("demand_mw", "2025-03-18 08:00", None, np.nan))
    falls_back("no sound reading in the 30 hours")


def test_an_hour_of_delay_is_no_fallback(town):
    assert town.write(hours_with("demand_mw", "2025-03-19 13:00", None, np.nan)).publish()["fallback"] is None


def test_a_dead_meter_that_sends_noise(town, falls_back):
    hours = town_hours()
    hours.loc["2025-03-18":, "demand_mw"] = np.random.default_rng(0).uniform(
        0, 0.02, len(hours["2025-03-18":])
    )
    town.write(hours)
    falls_back("no sound reading in the 38 hours")


def test_no_weather_for_the_day(town, falls_back):
    town.write(hours_with("temperature", "2025-03-19 14:00", None, np.nan))
    assert falls_back("lacks temperature for 24")["model_version"] == 1


def test_a_weather_forecast_serves_if_it_was_issued_in_time(town, tmp_path):
    town.write(hours_with("temperature", "2025-03-19 14:00", None, np.nan))
    coming = town_hours("2025-03-19", NEXT_DAY)[["temperature"]]
    issues = [
        coming.assign(issued="2025-03-19T06:00+01:00"),
        (coming + 15).assign(issued="2025-03-19T18:00+01:00"),
    ]

    published = town.publish(
        f"data.weather_forecast={write_hours(tmp_path / 'coming.csv', pd.concat(issues))}"
    )

    assert published["fallback"] is None
    assert published["temperature_c"] == pytest.approx(coming.loc[DAY, "temperature"].mean(), abs=0.05)


def test_no_weather_at_all_repeats_the_latest_demand(falls_back):
    published = falls_back("latest demand at each hour", "data.weather=null")
    known_mw = town_hours()["demand_mw"]
    expected_mw = [
        *known_mw["2025-03-19 00:00":"2025-03-19 13:00"],
        *known_mw["2025-03-18 14:00":"2025-03-18 23:00"],
    ]
    assert list(table(published)["demand_mw"]) == pytest.approx(expected_mw)


def test_a_damaged_champion_has_a_spare(town, falls_back):
    town.damage_model(1)
    falls_back("spare copy of version 1")


def test_with_the_spare_damaged_too_a_model_is_fitted_on_the_spot(town, falls_back):
    town.damage_model(1)
    (town.workspace / "state/champion.zip").write_bytes(b"PK")
    assert falls_back("fitted on the spot")["model_version"] is None


def test_a_workspace_without_a_model(new_town):
    assert "no champion" in new_town.publish()["fallback"]


def test_a_damaged_registry(town, falls_back):
    (town.workspace / "mlflow.db").write_bytes(b"not a database" * 100)
    falls_back("registry could not be reached")


def test_an_unreachable_tracking_server(town, falls_back, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))  # ours, and never listening
        monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        assert "127.0.0.1" not in falls_back("registry could not be reached")["fallback"]
        done = town.run("retrain")
    assert (done.code, len(done.stderr.splitlines())) == (1, 1)


def test_no_spot_prices_for_the_day(town, tmp_path):
    spot = town_hours(last="2025-03-19").assign(price_eur_per_mwh=lambda hours: 10.0 * hours.index.day)
    town.write(plant=ELECTRIC)

    published = town.publish(
        f"data.electricity={write_hours(tmp_path / 'spot.csv', spot[['price_eur_per_mwh']])}"
    )

    hours = table(published)
    assert "no spot prices for 24" in published["fallback"]
    assert list(hours["fuel"]) == pytest.approx([160] * 24)  # the median of 13 to 19 March
    assert (hours["price_p10"] < 1.1 * 50).all()  # the last four weeks had from 10 to 280
    assert (hours["price_p90"] > 1.1 * 240).all()
    assert "spot prices could not be read" in town.publish(day=NEXT_DAY)["fallback"]


def test_a_plant_that_has_never_had_spot_prices_is_a_wrong_setting(town):
    done = town.write(plant=ELECTRIC).run("publish", f"day={DAY}")
    assert (done.code, "data.electricity" in done.stderr) == (2, True)


@pytest.mark.parametrize("content", [None, b"", b"\x00\x01 not a table"])
def test_a_demand_file_that_fails_on_the_day_is_a_late_meter(running_town, content):
    meter = running_town.folder / "meter.csv"
    meter.unlink() if content is None else meter.write_bytes(content)

    published = running_town.publish(day=NEXT_DAY)

    assert "demand could not be read" in published["fallback"]
    assert "in the 24 hours" in published["fallback"]
    assert published["model_version"] == 1
    assert "meter.csv" in running_town.stderr


def test_an_export_that_lost_its_history_keeps_the_reference_year(running_town):
    whole = running_town.publish(day=NEXT_DAY)
    cut = running_town.write(town_hours("2025-03-10")).publish("revise=again", day=NEXT_DAY)

    assert "has shrunk" in cut["fallback"]
    assert list(table(cut)["capital"]) == pytest.approx(list(table(whole)["capital"]), rel=0.02)


def test_a_champion_whose_forecast_is_absurd_is_passed_over(falls_back, monkeypatch):
    predict, factors = Ridge.predict, iter([1000])
    monkeypatch.setattr(Ridge, "predict", lambda *given: predict(*given) * next(factors, 1))
    assert falls_back("Version 1 could not forecast")["model_version"] is None


def test_a_missing_file_on_the_first_day_is_a_wrong_setting(town):
    assert town.run("publish", f"day={DAY}", "data.demand=nowhere.csv").code == 2


def test_with_nothing_left_the_last_prices_are_repeated_by_the_clock(running_town):
    last = json.loads(running_town.published().read_text())
    (running_town.folder / "meter.csv").unlink()
    running_town.lose_spares()

    published = running_town.publish(day="2025-03-30")

    assert f"those of {DAY} are repeated" in published["fallback"]
    assert list(table(published)["price"]) == list(table(last)["price"].drop(f"{DAY}T02:00:00+01:00"))
    assert band(published) > band(last)


def test_not_even_a_bug_leaves_a_day_without_a_price(running_town, monkeypatch):
    monkeypatch.setattr("heatprice.workflows.publish.day.price_demand", lambda *_: 1 / 0)
    assert "repeated" in running_town.publish(day=NEXT_DAY)["fallback"]
    assert "ZeroDivisionError" in running_town.stderr


def test_a_wider_band_keeps_within_the_cap(new_town):
    assert table(new_town.publish("pricing.cap=30"))["price_p90"].max() == 30
