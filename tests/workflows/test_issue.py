"""Every door gives the same numbers for a day, whatever befell the meter around its issue time."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import heatprice as hp
from heatprice.forecast.models.ridge import Ridge
from heatprice.pyfunc import DayAhead
from heatprice.workspace.mlflow.registry import Registry
from tests.files import town_hours, write_hours
from tests.town import RIDGE, ZONE, table

BAND = ["forecast_mw", "p10_mw", "p90_mw"]
PRICES = ["price", "price_p10", "price_p90", "capital"]
AUTUMN, SPRING = "2025-10-26", "2025-03-30"  # the clock changes


def faulty_meter(hours, day, form, random):
    """One fault across the day's issue time, and one across that of the day before."""
    power_mw = hours["demand_mw"].interpolate().copy()
    issue = hours.index.get_loc(pd.Timestamp(f"{day} 14:00", tz=ZONE) - pd.DateOffset(days=1))
    spans = [slice(at - random.integers(1, 5), at + random.integers(1, 5)) for at in (issue - 24, issue)]
    for span in spans:
        if form == "catch-up":
            power_mw.iloc[span.stop] += power_mw.iloc[span].sum()
            power_mw.iloc[span] = 0
        elif form == "gap":
            power_mw.iloc[span] = np.nan
    if "counter" not in form:
        return power_mw.to_frame("demand_mw")
    total_mwh = (1000 + power_mw.cumsum().shift(fill_value=0)).to_frame("counter_mwh")
    if form == "counter read off the hour":
        return total_mwh.shift(int(random.integers(-25, -2)), freq="min")
    return total_mwh.drop(total_mwh.index[np.r_[tuple(spans)]])


def weather_runs(hours, random):
    """A synthetic forecast from each noon."""
    noons = hours.index[hours.index.hour == 12]
    runs = [hours.loc[noon:, ["temperature"]][:40].assign(issued=noon) for noon in noons]
    return pd.concat(run.assign(temperature=run["temperature"] + random.normal()) for run in runs)


@pytest.mark.parametrize(
    ("seed", "form"), list(enumerate(["counter", "catch-up", "gap", "counter read off the hour"]))
)
def test_every_door_gives_the_same_day(new_town, seed, form):
    random, town = np.random.default_rng(seed), new_town
    change = pd.Timestamp([SPRING, AUTUMN][seed % 2]) + pd.Timedelta(days=seed // 2)
    start, first, day, end = (str((change + pd.Timedelta(days=days)).date()) for days in (-30, -4, 0, 3))
    hours = town_hours(start, end)
    meter, runs = faulty_meter(hours, day, form, random), weather_runs(hours, random)
    town.write(hours)
    write_hours(town.folder / "meter.csv", meter.dropna())
    write_hours(town.folder / "runs.csv", runs.assign(issued=runs["issued"].map(pd.Timestamp.isoformat)))
    town.words.append("data.weather_forecast=runs.csv")
    test = [*RIDGE, f"split.test_start={first}", "backtest.baselines=[]"]
    network = hp.read("meter.csv", weather="weather.csv", weather_forecast="runs.csv", timezone=ZONE)

    def agree(trained_for, *tables):
        """A published day, the Python API and these tables, for a model that was trained for that day."""
        town.words.append(f"tracking.experiment=for {trained_for}")
        assert town.run("retrain", *RIDGE, f"day={trained_for}").code == 0
        published = table(town.publish("revise=again", day=day))
        expected = published[["demand_mw", "demand_p10_mw", "demand_p90_mw"]].set_axis(BAND, axis=1)
        forecast = hp.predict(hp.fit(network, model="ridge", dataset="A", day=trained_for), network, day)
        prices = hp.price(network, forecast, plant_file="plant.yaml")
        # A late meter is a fallback, whose wider band only `publish` has.
        late = json.loads(town.published(day).read_text())["fallback"]
        for found in (forecast, *tables):
            np.testing.assert_allclose(found[BAND], forecast[BAND], rtol=1e-7)
            np.testing.assert_allclose(
                *(each[BAND[: 1 if late else 3]] for each in (found, expected)), rtol=1e-7
            )
        np.testing.assert_allclose(
            *(each[PRICES[:: 3 if late else 1]] for each in (prices, published)), rtol=1e-7
        )
        return forecast, prices

    assert town.run("run", *test, f"day={day}", "out=run").code == 0
    assert town.run("backtest", *test, "backtest.retrain_every_days=4", "out=again").code == 0
    once, again = (
        pd.read_csv(f"{out}/backtest.csv", index_col="time").filter(like=day, axis=0)
        for out in ("run", "again")
    )
    forecast, _ = agree(first, once)

    registry = Registry(town.workspace, f"for {first}")
    known = meter[: forecast["issued"].iloc[0] - pd.Timedelta(minutes=0 if "counter" in form else 1)].dropna()
    rows = pd.concat([known.join(hours["temperature"], how="outer"), runs]).rename_axis("time").reset_index()
    if form != "counter read off the hour":  # one table cannot hold two clocks
        from_pyfunc = DayAhead(registry.load(registry.champion())).predict(rows)
        np.testing.assert_allclose(from_pyfunc[BAND], forecast[BAND], rtol=1e-7)

    _, prices = agree(day, again)
    np.testing.assert_allclose(pd.read_csv("run/prices.csv")[PRICES], prices[PRICES], rtol=1e-7)


def test_no_door_passes_an_absurd_forecast_in_silence(new_town, monkeypatch):
    predict = Ridge.predict
    monkeypatch.setattr(Ridge, "predict", lambda *given: 1000 * predict(*given))
    network = hp.read("meter.csv", weather="weather.csv", timezone=ZONE)
    with pytest.raises(hp.HeatpriceError, match="over 10 times the highest demand"):
        hp.predict(hp.fit(network, model="ridge"), network)
    backtest, run = (
        new_town.run(command, *RIDGE, "backtest.baselines=[]") for command in ("backtest", "run")
    )
    assert (backtest.code, run.code) == (0, 1)
    assert "over 10 times the highest demand" in backtest.stderr
    assert not Path("workspace/results/run/prices.csv").exists()
