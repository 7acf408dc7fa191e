import json

import pandas as pd
import pytest

import heatprice as hp
from tests.files import PLANT, TIMEZONE, network_words, town_hours, write_plant


def test_the_api_gives_the_prices_of_the_program(heatprice, tmp_path):
    hours = town_hours()
    heatprice(
        "run",
        *network_words(tmp_path, hours),
        write_plant(tmp_path),
        "model=ridge",
        "backtest.baselines=[]",
        "day=2025-04-01",
        "out=o",
    )
    expected = pd.read_csv("o/prices.csv", index_col="time")

    network = hp.read(hours["demand_mw"], weather=hours[["temperature"]], timezone=TIMEZONE)
    model = hp.fit(network, model="ridge", day="2025-04-01")
    prices = hp.price(network, hp.predict(model, network, "2025-04-01"), plant_file=tmp_path / "plant.yaml")
    assert [hour.isoformat() for hour in prices.index] == list(expected.index)
    assert prices.to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-6)
    with pytest.raises(hp.InputError, match="learnt from after the issue time"):
        hp.predict(model, network, "2025-03-31")


def test_a_series_is_cleansed_and_priced_without_weather(tmp_path):
    write_plant(tmp_path)
    demand = town_hours(last="2025-02-07")["demand_mw"].rename(None) * 1000
    network = hp.read(demand, timezone=TIMEZONE, hints={"demand": {"unit": "kW"}})
    assert hp.cleanse(network)["demand_mw"].tolist() == pytest.approx((demand / 1000).tolist())
    assert hp.price(network, plant_file=tmp_path / "plant.yaml")["fuel"].tolist() == pytest.approx([25] * 168)
    with pytest.raises(hp.InputError, match="weather=FILE"):
        hp.fit(network)


@pytest.fixture(scope="module")
def network():
    return hp.read(town_hours()[["demand_mw", "temperature"]], timezone=TIMEZONE)


def test_a_backtest_gives_the_figures_of_the_program(heatprice, tmp_path, network):
    words = ["model=ridge", "backtest.baselines=[naive]", "split.test_start=2025-03-28", "out=o"]
    heatprice("backtest", *network_words(tmp_path), *words)
    expected = pd.read_csv("o/backtest.csv", index_col="time")
    result = hp.backtest(network, model="ridge", baselines=["naive"], test_start="2025-03-28")
    assert [hour.isoformat() for hour in result.hours.index] == list(expected.index)
    assert result.hours["forecast_mw"].tolist() == pytest.approx(expected["forecast_mw"].tolist())
    error_mw = (expected["forecast_mw"] - expected["actual_mw"]).abs().mean()
    assert result.metrics["mae_mw"] == pytest.approx(error_mw)
    assert list(result.models.index) == ["ridge", "naive"]
    lines = {line.name: line for line in result.plot().data}
    assert (lines["Actual"].x[0], lines["Actual"].y[0]) == (
        "2025-03-28T00:00",
        pytest.approx(expected["actual_mw"].iloc[0]),
    )

    earlier = hp.backtest(network, model="naive", baselines=[], day="2025-03-28")
    assert earlier.hours.index[-1].isoformat() == "2025-03-26T23:00:00+01:00"  # the 27th is known to 14:00


def test_a_forecast_of_ones_own_is_priced_without_a_band_and_notes_are_said_once(tmp_path, network, capsys):
    write_plant(tmp_path)
    own = pd.DataFrame({"forecast_mw": 30}, town_hours("2025-03-30", "2025-03-30").index)
    prices = hp.price(network, own, plant_file=tmp_path / "plant.yaml")
    assert prices["fuel"].tolist() == pytest.approx([20 / 0.8] * 23)
    assert "price_p10" not in prices
    assert prices.figure().layout.yaxis.title.text == "EUR/MWh"
    assert type(prices[["price"]]) is pd.DataFrame
    assert "reference year" in capsys.readouterr().out
    assert hp.price(network, own["forecast_mw"], plant_file=tmp_path / "plant.yaml").equals(prices)
    assert capsys.readouterr().out == ""

    for wrong, fault in [
        (own.add_prefix("my_"), "needs forecast_mw"),
        (own.assign(p10_mw=1), "or neither"),
        (own.tz_localize(None), "with a zone"),
        (own[1:], "whole local day"),
        (own.assign(forecast_mw=[30] * 22 + [None]), "23:00 has no demand"),
    ]:
        with pytest.raises(hp.InputError, match=fault):
            hp.price(network, wrong)


def test_the_next_day_of_a_weeks_forecast_is_priced(network):
    model = hp.fit(network, model="naive", day="2025-03-20", issue={"days": 7})
    week = hp.predict_ahead(model, network, "2025-03-19 14:00")
    assert week.index[-1].isoformat() == "2025-03-26T23:00:00+01:00"
    assert hp.price(network, week)["demand_mw"].tolist() == week.loc["2025-03-20", "forecast_mw"].tolist()


def test_a_price_that_follows_the_plan_is_that_of_the_program(heatprice, tmp_path, network):
    base = PLANT["units"]["base"] | {"capacity_mw": 30, "start_cost": 900, "min_load_mw": 5}
    peak = PLANT["units"]["base"] | {"efficiency": 0.4}
    tank = {"kind": "storage", "capacity_mw": 20, "capacity_mwh": 600}
    words = ["model=naive", "backtest.baselines=[]", "split.test_start=2025-04-03", "issue.days=3", "out=o"]
    plant = write_plant(tmp_path, PLANT | {"units": {"base": base, "peak": peak, "tank": tank}})
    assert heatprice("run", *network_words(tmp_path), plant, *words, "day=2025-03-20").code == 0
    expected = pd.read_csv("o/prices.csv")["price"].tolist()

    model = hp.fit(network, model="naive", day="2025-03-20", issue={"days": 3})
    day, days = hp.predict(model, network, "2025-03-20"), hp.predict_ahead(model, network, "2025-03-19 14:00")
    planned, from_all, alone = (
        hp.price(network, forecast, plant_file="plant.yaml")["price"].tolist()
        for forecast in (day, days, day["forecast_mw"])
    )
    assert planned == pytest.approx(expected)
    assert from_all == pytest.approx(expected)
    assert alone != pytest.approx(expected)


def test_a_study_takes_changes_and_gives_its_files(tmp_path):
    study = hp.valuate(changes={"levels.ULTDH.heat_price_per_mwh": 270})
    study.save(tmp_path)
    assert study.summary == json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))
    assert study.tables["cashflows"].equals(pd.read_csv(tmp_path / "cashflows.csv"))
    assert "<script" not in study._repr_html_()
    with pytest.raises(hp.InputError, match="heat_prise"):
        hp.valuate(changes={"levels.ULTDH.heat_prise": 270})


def test_the_public_names():
    assert [name for name in dir(hp) if callable(getattr(hp, name))] == [
        *(
            "Backtest",
            "HeatpriceError",
            "InputError",
            "Member",
            "ResultTable",
            "Study",
            "backtest",
            "cleanse",
        ),
        *("dispatch", "expand", "explain", "fit", "market", "predict", "predict_ahead", "price", "read"),
        *("retrain", "valuate"),
    ]


def test_a_day_other_than_the_next_is_warned_of(capsys):
    hours = town_hours()
    hp.fit(hp.read(hours[["demand_mw", "temperature"]], timezone=TIMEZONE), model="naive")
    assert "does not reach to the end of 2025-04-04, so the day is 2025-04-03" in capsys.readouterr().err
