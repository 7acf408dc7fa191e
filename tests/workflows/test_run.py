import json
import re

import numpy as np
import pandas as pd
import pytest

from tests.files import PLANT, network_words, town_hours, write_hours, write_plant

QUICK = ["model=ridge", "backtest.baselines=[naive]", "out=o"]
ELECTRIC = PLANT | {"units": {"pump": {"kind": "heat_pump", "capacity_mw": 99, "cop": 2}}}


@pytest.fixture
def run(heatprice, tmp_path):
    def run(hours, *words, command="run", weather=("temperature",)):
        done = heatprice(command, *network_words(tmp_path, hours, weather), *QUICK, *words)
        assert done.code == 0, done.stderr
        return done

    return run


def result(name):
    return pd.read_csv(f"o/{name}.csv", index_col="time")


def metered_until(hours, last):
    return hours.assign(demand_mw=hours["demand_mw"][:last])


def test_the_main_job_writes_what_the_interface_names(run, tmp_path):
    hours = metered_until(town_hours(last="2025-03-30"), "2025-03-29 13:00")
    done = run(hours, weather=("temperature", "solar"))
    prices, backtest = result("prices"), result("backtest")
    assert list(prices) == ["demand_mw", "price", "fuel", "capital", "om", "profit", "price_p10", "price_p90"]
    assert list(prices.index[1:3]) == ["2025-03-30T01:00:00+01:00", "2025-03-30T03:00:00+02:00"]
    assert len(prices) == 23
    assert np.allclose(prices[["fuel", "capital", "om", "profit"]].sum(axis=1), prices["price"])
    assert prices["price"].between(prices["price_p10"], prices["price_p90"]).all()
    assert list(backtest) == ["issued", "actual_mw", "forecast_mw", "p10_mw", "p90_mw"]
    assert list(result("clean")) == ["demand_mw", "flag"]

    metrics, known = json.loads((tmp_path / "o/metrics.json").read_text()), backtest.dropna()
    error_mw = (known["forecast_mw"] - known["actual_mw"]).abs()
    assert (metrics["hours"], metrics["mad_mw"]) == (len(known), pytest.approx(error_mw.max()))
    assert metrics["mape_pct"] == pytest.approx(100 * (error_mw / known["actual_mw"]).mean())
    assert metrics["nmae_pct"] < metrics["models"]["naive"]["nmae_pct"]
    assert list(metrics["datasets"]) == ["A", "B"]
    assert metrics["dataset"] == min("AB", key=lambda name: metrics["datasets"][name]["validation_nmae_pct"])

    report = (tmp_path / "o/report.html").read_text(encoding="utf-8")
    for said in ("Datasets C, D are skipped", "Measured weather stands in", "The plant is an example"):
        assert said in done.stdout
        assert said in report
        assert said in " ".join(metrics["notes"])
    assert not re.search(r"<(script|link|img)[^>]*(src|href)=\"http", report)
    assert not done.stderr


def test_without_weather_for_the_next_day_the_last_whole_one_is_replayed(run):
    done = run(town_hours(first="2025-09-01", last="2025-10-27 09:00"))
    assert "replay of 2025-10-26" in done.stderr
    assert len(result("prices")) == 25


def test_without_spot_prices_for_the_next_day_the_one_before_is_priced(run, tmp_path):
    hours = metered_until(town_hours(last="2025-03-20"), "2025-03-19 13:00")
    spot = write_hours(
        tmp_path / "spot.csv", pd.DataFrame({"price_eur_per_mwh": 60}, hours[:"2025-03-19"].index)
    )
    done = run(hours, write_plant(tmp_path, ELECTRIC), f"data.electricity={spot}")
    assert (
        "The spot prices do not reach to the end of 2025-03-20, so this is a replay of 2025-03-19"
        in done.stderr
    )
    assert result("prices")["price"].tolist() == pytest.approx([1.1 * 60 / 2] * 24)


@pytest.mark.parametrize("spoil", [lambda mw: mw * 1000, lambda mw: mw * 0, lambda mw: mw * np.nan])
def test_spoiling_all_after_an_issue_time_moves_no_earlier_forecast_or_price(run, spoil):
    words, hours = (
        ["split.test_start=2025-03-10", "split.test_end=2025-03-28", "day=2025-03-20"],
        town_hours(),
    )
    hours.loc["2025-03-19 11:00":"2025-03-19 13:00", "demand_mw"] = (
        0  # what follows would tell which fault this is
    )
    run(hours, *words)
    prices, backtest = result("prices"), result("backtest").drop(columns="actual_mw")
    hours.loc["2025-03-19 14:00":, "demand_mw"] = spoil(hours["demand_mw"])
    hours.loc["2025-03-21":, "temperature"] += 25
    run(hours, *words)
    earlier = backtest.index < "2025-03-21"
    pd.testing.assert_frame_equal(result("backtest").loc[earlier, list(backtest)], backtest[earlier])
    pd.testing.assert_frame_equal(result("prices"), prices)
    assert not np.allclose(result("backtest")["forecast_mw"][~earlier], backtest["forecast_mw"][~earlier])


def test_a_flagged_hour_has_no_actual_and_a_long_gap_still_has_forecasts(run):
    hours = town_hours(last="2025-06-10")
    hours.loc["2025-03-15":"2025-06-01", "demand_mw"] = np.nan
    hours.loc["2025-06-05 12:00", "demand_mw"] = 900
    run(hours, "split.test_start=2025-03-10", command="backtest")
    backtest = result("backtest")
    assert len(backtest) == 93 * 24 - 1
    assert backtest.drop(columns="actual_mw").notna().all().all()
    assert backtest["actual_mw"].isna()[
        ["2025-06-05T12:00:00+02:00", "2025-06-05T13:00:00+02:00"]
    ].tolist() == [True, False]


def test_a_weather_forecast_sets_tomorrows_cop(run, tmp_path):
    hours = town_hours(last="2025-03-20")
    forecast = write_hours(tmp_path / "forecast.csv", hours.loc["2025-03-19":, ["temperature"]] * 0 + 10)
    pump = {"kind": "heat_pump", "capacity_mw": 99, "cop": {"at_0_c": 2, "per_k": 0.1, "min": 1, "max": 5}}
    plant = write_plant(tmp_path, PLANT | {"electricity_price": 60, "units": {"pump": pump}})
    run(hours, plant, f"data.weather_forecast={forecast}", "day=2025-03-20")
    assert result("prices")["fuel"].tolist() == pytest.approx([60 / 3] * 24)


def test_weather_noise_costs_accuracy_and_is_called_synthetic(run, tmp_path):
    def nmae_pct(*words):
        done = run(town_hours(), *words, command="backtest")
        return json.loads((tmp_path / "o/metrics.json").read_text())["nmae_pct"], done.stdout

    (measured, _), (noisy, said) = nmae_pct(), nmae_pct("backtest.weather_noise=3")
    assert noisy > measured
    assert "weather forecast is synthetic" in said


def test_a_backtest_needs_no_spot_prices_but_a_run_does(run, heatprice, tmp_path):
    plant = write_plant(tmp_path, ELECTRIC)
    assert "The test days are not priced" in run(town_hours(), plant, command="backtest").stdout
    assert heatprice("run", *network_words(tmp_path), plant).code == 2


def test_a_dataset_that_is_asked_for_must_have_its_weather(heatprice, tmp_path):
    done = heatprice("backtest", *network_words(tmp_path), *QUICK, "dataset=D")
    assert done.code == 2
    assert "D needs solar and wind" in done.stderr


def test_a_users_names_stay_text_in_the_report(run, tmp_path):
    name = "</script><img src=x onerror=alert(1)>"
    run(town_hours(), write_plant(tmp_path, PLANT | {"note": name, "units": {name: PLANT["units"]["base"]}}))
    report = (tmp_path / "o/report.html").read_text(encoding="utf-8")
    assert "<img src=x" not in report
    assert "&lt;img src=x" in report
