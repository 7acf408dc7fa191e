"""`heatprice forecast`, its explanation and what-ifs, and the issue keys through the other commands."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import heatprice as hp
from heatprice.pyfunc import DayAhead
from heatprice.workflows.issue import Issue
from heatprice.workflows.pipeline.bundle import from_files, to_files
from heatprice.workflows.run.backtest import Prepared
from heatprice.workspace.models import Card, RegisteredModel
from tests.factory_town import FACTORY_MW, MW_PER_DEGREE, ZONE, read, tables
from tests.files import PLANT, town_hours, write_hours
from tests.town import DAY, RIDGE, TRAINED_FOR

TABLES = tables()
CAUSES = [f"{cause}_mw" for cause in ("temperature", "sun", "wind", "calendar", "own_inputs", "recent_level")]


@pytest.fixture(scope="module")
def network():
    return read(TABLES, holidays=["2025-02-12", "2025-03-12"])


@pytest.fixture(scope="module")
def model(network):
    return hp.fit(network, model="ridge", day="2025-03-08")


def test_an_explanation_adds_up_and_finds_the_true_causes(model, network):
    daily = pd.concat([TABLES["weather"], TABLES["inputs"]], axis=1).resample("D").mean()
    change = daily.diff(2)["2025-03-10":]
    day = (change["temperature"] * change["shifts"]).abs().idxmax()
    table = hp.explain(model, network, day - pd.Timedelta(hours=10))

    known_mw = TABLES["demand"].loc[table["last_known_day"].iloc[0], "demand_mw"].to_numpy()
    assert table["last_known_day"].iloc[0] == str((day - pd.Timedelta(days=2)).date())
    np.testing.assert_allclose(table[CAUSES].sum(axis=1), table["forecast_mw"] - known_mw, atol=1e-9)
    mean_mw = table[CAUSES].mean()
    assert mean_mw["temperature_mw"] == pytest.approx(-MW_PER_DEGREE * change["temperature"][day], rel=0.2)
    assert mean_mw["own_inputs_mw"] == pytest.approx(FACTORY_MW * change["shifts"][day], rel=0.2)
    assert mean_mw["sun_mw"] == mean_mw["wind_mw"] == 0


@pytest.mark.parametrize(
    ("shift", "mw"), [({"temperature": -3}, 3 * MW_PER_DEGREE), ({"shifts": 0.5}, FACTORY_MW / 2)]
)
def test_a_what_if_moves_the_demand_as_the_network_would(model, network, shift, mw):
    hours = hp.predict_ahead(model, network, "2025-03-12T09:30", what_if=shift)
    assert hours.index[0] == pd.Timestamp("2025-03-12 09:00", tz=ZONE)
    assert hours.loc["2025-03-13", "what_if_mw"].mean() == pytest.approx(mw, rel=0.2)


@pytest.mark.parametrize(
    ("at", "what_if", "message"),
    [
        ("2025-03-12T09:30", {"temprature": 1}, "Did you mean temperature"),
        ("2025-03-12T09:30", {"return_c": 1}, "not an input that the model knows ahead"),
        ("2025-03-12", None, "not a day with a time"),
        ("2024-03-12T09:30", None, "no demand before"),
        ("2026-03-12T09:30", None, "Check the year"),
        ("2025-03-01T09:30", None, "has learnt up to 2025-03-07 14:00"),
    ],
)
def test_a_wrong_request_is_told(model, network, at, what_if, message):
    with pytest.raises(hp.InputError, match=message):
        hp.predict_ahead(model, network, at, what_if=what_if)


def test_own_inputs_and_days_reach_the_pyfunc(network, model):
    card = Card(dataset="A", seed=0, country=None, holidays=network.holidays, synthetic=False)
    champion = RegisteredModel.from_files(RegisteredModel(model, card).to_files())
    known = pd.concat([TABLES["demand"][:"2025-03-11 13:00"], TABLES["weather"], TABLES["inputs"]], axis=1)
    found = DayAhead(champion).predict(known.reset_index())
    network = replace(network, weather_forecast=None)
    np.testing.assert_allclose(found["forecast_mw"], hp.predict(model, network, "2025-03-12")["forecast_mw"])


def test_own_inputs_and_days_pass_between_dvc_stages(network, model, tmp_path):
    issue = Issue.of(network, model.spec, [model.trained_until.date() + pd.Timedelta(days=1)])
    for name, content in to_files(Prepared(network, network.cleansed, issue), "clean").items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    loaded = from_files(Prepared, tmp_path / "clean")
    assert (loaded.network.known_ahead, loaded.test.history.holidays) == (("shifts",), network.holidays)
    assert loaded.test.forecast(model).hours.equals(issue.forecast(model).hours)


def test_the_command_uses_the_champion_and_at_its_issue_time_gives_what_is_published(running_town):
    done = running_town.run(
        "forecast", "at=2025-03-19T14:00", "issue.days=2", "issue.quantiles=[0.95]", "out=o"
    )
    assert "The champion forecasts: ridge, version 1." in done.stdout
    hours = pd.read_csv("o/forecast.csv")
    assert list(hours) == ["time", "issued", "days_ahead", "forecast_mw", "p10_mw", "p90_mw", "p95_mw"]
    assert hours["days_ahead"].value_counts().to_dict() == {0: 10, 1: 24, 2: 24}
    published = pd.DataFrame(json.loads(running_town.published().read_text())["hours"])
    np.testing.assert_allclose(hours["forecast_mw"][10:34], published["demand_mw"], rtol=1e-7)
    np.testing.assert_allclose(
        pd.read_csv("o/explanation.csv")["forecast_mw"], published["demand_mw"], rtol=1e-7
    )


def test_without_a_champion_a_plant_or_a_time_it_goes_on_from_the_last_reading(new_town):
    hours = town_hours()
    new_town.write(hours.assign(demand_mw=hours["demand_mw"][:"2025-03-29 08:00"]), plant={"no": "plant"})
    done = new_town.run("forecast", *RIDGE, "out=o")
    assert (
        done.stderr == "warning: The data ends before now, so this is the forecast as of 2025-03-29 09:00.\n"
    )
    times = pd.read_csv("o/forecast.csv")["time"]
    assert (times[0], len(times)) == ("2025-03-29T09:00:00+01:00", 15 + 23)


def test_a_backtest_is_scored_by_the_day_ahead(new_town):
    words = ["issue.time=07:45", "issue.days=3", "split.test_start=2025-03-18", "split.test_end=2025-03-22"]
    assert new_town.run("backtest", *RIDGE, *words, "backtest.baselines=[]", "out=o").code == 0
    horizons, metrics = pd.read_csv("o/horizons.csv"), json.loads(Path("o/metrics.json").read_text())
    assert list(horizons) == ["time", "issued", "days_ahead", "actual_mw", "forecast_mw", "p10_mw", "p90_mw"]
    assert horizons["days_ahead"].value_counts().to_dict() == {0: 5 * 17, 1: 120, 2: 120, 3: 120}
    next_day = horizons.query("days_ahead == 1").drop(columns="days_ahead").reset_index(drop=True)
    assert next_day.equals(pd.read_csv("o/backtest.csv"))
    assert next_day["issued"][0] == "2025-03-17T07:45:00+01:00"
    for days, hours in horizons.groupby("days_ahead"):
        mae_mw = (hours["forecast_mw"] - hours["actual_mw"]).abs().mean()
        assert metrics["days_ahead"][str(days)]["mae_mw"] == pytest.approx(mae_mw)


def test_a_champion_keeps_its_spec_until_one_with_another_replaces_it(town):
    town.write(plant=PLANT | {"units": {"pump": {"kind": "heat_pump", "capacity_mw": 99, "cop": 2}}})
    hours = town_hours().index
    write_hours(
        Path("spot.csv"), pd.DataFrame({"price_eur": hours.day + 3.0 * hours.hour}, hours)[:"2025-03-19"]
    )
    town.words.append("data.electricity=spot.csv")
    early = town.publish("issue.time=07:45", day="2025-03-19")
    assert (early["issued"], "preview" in early) == ("2025-03-18T14:00:00+01:00", False)
    assert "keeps its own issue.time=14:00" in town.stderr

    done = town.run("retrain", *RIDGE, "issue.time=07:45", "issue.days=3", f"day={TRAINED_FOR}")
    assert "Version 2 is the champion. The champion was trained for issue.time=14:00" in done.stdout
    published = town.publish(day=DAY)
    assert (published["issued"], published["fallback"]) == ("2025-03-19T07:45:00+01:00", None)
    assert any("are an estimate" in note for note in published["notes"])
    assert [(day["day"], day["days_ahead"]) for day in published["preview"]] == [
        ("2025-03-21", 2),
        ("2025-03-22", 3),
    ]
    for day in (published, *published["preview"]):  # 16 March is the median of the week to the 19th
        assert [hour["fuel"] for hour in day["hours"]] == pytest.approx((16 + 3 * np.arange(24)) / 2)
    assert len(pd.read_csv(town.published().with_suffix(".csv"))) == 24


def test_a_plan_that_stops_short_is_a_fallback(new_town):
    write_hours(Path("plan.csv"), TABLES["inputs"][:"2025-03-20 11:00"])
    words = ["data.inputs=plan.csv", "inputs.future=[shifts]"]
    assert new_town.run("retrain", *RIDGE, *words, f"day={TRAINED_FOR}").code == 0
    assert new_town.publish(words[0])["fallback"] == "The input shifts lacks 12 of the day's hours."
    assert "own inputs could not be read" in new_town.publish(day="2025-03-21")["fallback"]
