import json
from datetime import date
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from heatprice.cli import main
from heatprice.core.clock import day_hours
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.pricing.tariffs.settings import Shift
from heatprice.workflows.meters import engine
from heatprice.workflows.meters.costs import expected_costs, published_prices
from heatprice.workspace.published import Published
from tests.meters import TIMEZONE, use_and_weather

COLUMNS = ["customer", "time", "issued", "forecast_kw", "p10_kw", "p90_kw"]


def words(folder, use="use.parquet"):
    files = [f"data.customers={folder / use}", f"data.weather={folder / 'weather.csv'}"]
    return [
        "meters",
        *files,
        f"data.timezone={TIMEZONE}",
        "split.test_start=2025-10-20",
        f"workspace={folder}",
    ]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, (use_kw, weather) = tmp_path_factory.mktemp("meters"), use_and_weather()
    use_kw = use_kw.rename(columns={"m3": "<b>Mill"}).assign(m34=np.nan)
    use_kw.iloc[-96:, [0, 3]] = 0
    use_kw.to_parquet(folder / "use.parquet")
    weather.to_csv(folder / "weather.csv")
    (use_kw[["m7", "m8"]] / [1.163 * 40, 1.163 * 8]).to_csv(folder / "volume.csv")
    pd.DataFrame({"customer": use_kw.columns[1:], "area": ["North", "South"] * 17}).to_csv(
        folder / "areas.csv", index=False
    )
    more = [f"meters.groups={folder / 'areas.csv'}", f"bills.volume.files={folder / 'volume.csv'}"]
    assert main([*words(folder), *more, "meters.chunk=12", f"out={folder / 'out'}"]) == 0
    return folder


def test_the_files_hold_every_meter_and_hour_and_the_errors_follow_from_them(folder):
    backtest, forecast = (
        pd.read_parquet(folder / "out" / f"{name}.parquet") for name in ("backtest", "forecast")
    )
    assert (list(forecast), list(backtest)) == (COLUMNS, [*COLUMNS, "actual_kw"])
    assert (len(forecast), len(backtest)) == (35 * 24, 35 * (12 * 24 + 1))
    assert set(forecast["issued"]) == {pd.Timestamp("2025-10-31T14:00+01:00")}
    assert backtest.eval("0 <= p10_kw <= forecast_kw <= p90_kw").all()
    own = backtest[backtest["customer"] == "m2"]
    np.testing.assert_array_equal(own["actual_kw"], use_and_weather()[0]["m2"][-len(own) :])
    meters = pd.read_csv(folder / "out" / "meters.csv", index_col="customer")
    nmae_pct = 100 * (own["forecast_kw"] - own["actual_kw"]).abs().sum() / own["actual_kw"].sum()
    assert meters.loc["m2", "nmae_pct"] == pytest.approx(nmae_pct, abs=1e-3)
    assert meters.loc["m2", "cluster"] > meters.loc["m34", "cluster"] == 0
    summary = json.loads((folder / "out" / "summary.json").read_text())
    assert summary["nmae_pct"] < 0.8 * summary["naive_nmae_pct"]
    assert any("m34" in warning for warning in summary["warnings"])
    assert not list((folder / "out").glob(".*"))


@pytest.mark.parametrize("name", ["backtest", "forecast"])
def test_meters_areas_and_the_whole_add_up(folder, name):
    meters, areas = (
        pd.read_parquet(folder / "out" / f"{file}.parquet").pivot(
            index="time", columns=key, values="forecast_kw"
        )
        for file, key in ((name, "customer"), (f"areas_{name}", "area"))
    )
    north = pd.read_csv(folder / "areas.csv").query("area == 'North'")["customer"]
    np.testing.assert_allclose(areas["North"], meters[north].sum(axis=1))
    np.testing.assert_allclose(areas["total"], meters.sum(axis=1))
    np.testing.assert_allclose(areas["total"], areas[["North", "South", "no area"]].sum(axis=1))


def test_visits_are_ranked_and_shown(folder):
    visits, page = pd.read_csv(folder / "out" / "visits.csv"), (folder / "out" / "report.html").read_text()
    kinds = {"<b>Mill": "stopped", "m0": "stopped", "m8": "poor cooling"}
    assert visits.set_index("customer")["kind"].to_dict() == kinds
    assert visits["kwh_per_day"].is_monotonic_decreasing
    assert "&lt;b&gt;Mill: stopped since 2025-10-28" in page
    assert "<b>Mill" not in page


def test_neither_the_chunks_nor_later_readings_move_a_forecast(folder, heatprice):
    use_kw = pd.read_parquet(folder / "use.parquet")
    use_kw[use_kw.index >= "2025-10-22T12:00Z"] *= 3
    use_kw.assign(newcomer=use_kw["m1"]["2025-10-25":]).to_parquet(folder / "later.parquet")
    assert heatprice(*words(folder, "later.parquet"), "split.test_end=2025-10-23", "out=again").code == 0
    again = pd.read_parquet("again/backtest.parquet")[COLUMNS].query("customer != 'newcomer'")
    first = pd.read_parquet(folder / "out" / "backtest.parquet")[COLUMNS]
    pd.testing.assert_frame_equal(again, first[first["time"].isin(again["time"])].reset_index(drop=True))


def test_the_model_in_mlflow_forecasts_a_day_without_training(folder, heatprice, monkeypatch):
    monkeypatch.setattr("heatprice.workflows.meters.study.train", None)
    assert heatprice(*words(folder), "meters.model=latest", "day=2025-10-26", "out=again").code == 0
    forecast, first = (
        pd.read_parquet("again/forecast.parquet"),
        pd.read_parquet(folder / "out" / "backtest.parquet"),
    )
    assert len(forecast) == 35 * 25
    same_day = first.loc[first["time"].isin(forecast["time"]), COLUMNS].reset_index(drop=True)
    pd.testing.assert_frame_equal(forecast, same_day)
    early = heatprice(*words(folder)[:-2], f"meters.model={folder / 'out'}", "day=2025-10-10", "out=again")
    assert (early.code, "Choose a day from 2025-10-20" in early.stderr) == (2, True)


def test_cost_and_saving_by_hand():
    price = pd.Series([100.0, 200, 100], name="EUR")
    costs = expected_costs(pd.Index(["a"]), np.array([[32.0, 40, 8]]), price, Shift(share=0.25, hours=1))
    # Of the dear hour's 10 kWh, the first hour takes 5 and the last only 2.
    expected = {"expected_cost": 12, "shift_saving": 0.7, "shifted_kwh": 7, "currency": "EUR"}
    assert costs.loc["a"].to_dict() == pytest.approx(expected)


def test_the_published_day_gives_the_prices(usual, tmp_path):
    published, notices = Published(usual.workspace), Notices(quiet=True)
    day = published.read(published.days()[-1])
    network = SimpleNamespace(timezone=day.timezone, synthetic=False)
    price = published_prices(usual.workspace, day.day, network, notices)
    assert list(price.index) == list(day_hours(day.day, day.timezone))
    assert (price.tolist(), price.name) == ([hour.price for hour in day.hours], day.currency)
    assert published_prices(usual.workspace, date(1999, 1, 1), network, notices) is None


def test_ray_is_never_asked_to_start_a_cluster(monkeypatch):
    monkeypatch.setattr(engine, "find_spec", lambda _: True)
    monkeypatch.setenv("RAY_ADDRESS", "local")
    with pytest.raises(InputError, match="no running cluster"), engine.open_engine("ray", "auto"):
        pass
