from importlib.util import find_spec
from pathlib import Path

import pandas as pd
import pytest
import yaml

from heatprice.workspace.mlflow.store import open_store
from tests.files import network_words, town_hours, write_plant

IN_TURN = "hydra/launcher=basic"


def board():
    return pd.read_csv("o/leaderboard.csv", index_col="job")


@pytest.fixture
def priced(tmp_path):
    return [*network_words(tmp_path, town_hours(last="2025-02-03")), write_plant(tmp_path), "out=o"]


def test_jobs_nest_under_one_run_and_a_failed_one_stops_no_other(heatprice, priced, tmp_path):
    done = heatprice("price", "-m", IN_TURN, *priced, "plant.fuels.wood.price_per_mwh=40,dear,20", track=True)
    assert done.code == 2
    assert "Job 1 failed: " in done.stderr
    assert "Leaderboard, by mean_price" in done.stdout
    assert board()["status"].to_dict() == {2: "done", 0: "done", 1: "failed"}
    assert [pd.read_csv(f"o/{job}/prices.csv")["fuel"][0] for job in (0, 2)] == [50, 25]

    client, experiment = open_store(tmp_path, "heatprice")
    runs = {run.info.run_name: run for run in client.search_runs([experiment])}
    parent = runs.pop("price sweep")
    assert {run.data.tags["mlflow.parentRunId"] for run in runs.values()} == {parent.info.run_id}
    assert sorted(run.info.status for run in runs.values()) == ["FAILED", "FINISHED", "FINISHED"]
    assert parent.data.metrics["mean_price"] == pytest.approx(board()["mean_price"].min())


def test_local_cores_sweep_over_a_workspaces_networks(heatprice, tmp_path):
    heatprice("init", "w")
    for name, scale in {"north": 1, "south": 2}.items():
        (tmp_path / "w" / name).mkdir()
        network_words(tmp_path / "w" / name, town_hours(last="2025-02-03") * scale)
        data = {"demand": f"{name}/meter.csv", "timezone": "Europe/Oslo"}
        Path(f"w/conf/network/{name}.yaml").write_text(
            "# @package _global_\n" + yaml.safe_dump({"data": data})
        )
    done = heatprice("price", "-m", "network=north,south", "workspace=w", "out=o")
    assert done.code == 0, done.stderr
    demand_mwh = board().set_index("network")["demand_mwh"]
    assert demand_mwh["south"] == pytest.approx(2 * demand_mwh["north"])


def test_optuna_ranks_by_the_validation_days_whatever_the_test_days_hold(heatprice, tmp_path):
    def search(hours):
        words = ["model=ridge", "backtest.baselines=[]", "split.test_start=2025-03-28", "out=o"]
        search = [
            "hydra/sweeper=optuna",
            "hydra.sweeper.n_trials=3",
            "model.penalty=tag(log,interval(0.01,1000))",
        ]
        assert (
            heatprice("backtest", "-m", IN_TURN, *network_words(tmp_path, hours), *words, *search).code == 0
        )
        return board()

    hours = town_hours()
    first = search(hours)
    hours.loc["2025-03-28":, "demand_mw"] *= 1.3
    second = search(hours)
    assert first["model.penalty"].nunique() == 3
    assert first["validation_nmae_pct"].is_monotonic_increasing
    assert first["model.penalty"].equals(second["model.penalty"])
    assert (second["nmae_pct"] != first["nmae_pct"]).all()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["pricing.cap=interval(1,9)"], "hydra/sweeper=optuna"),
        (["hydra/sweeper=optuna"], "nothing to search"),
        (["out=a,b"], "shared by all jobs"),
        (["pricing.cep=1,2"], "Did you mean pricing.cap?"),
        (["hydra/launcher=cloud"], "cannot be composed"),
        *([] if find_spec("ray") else [(["hydra/launcher=ray"], "`ray` extra")]),
    ],
)
def test_a_bad_sweep_is_refused_before_any_job(heatprice, tmp_path, words, message):
    done = heatprice("price", "-m", *words)
    assert (done.code, list(tmp_path.iterdir())) == (2, [])
    assert message in done.stderr


def test_the_weather_key_reaches_no_file_and_no_run(heatprice, priced, tmp_path):
    words = ["pricing.cap=40,50", "open_meteo.api_key=not-for-files"]
    assert heatprice("price", "-m", IN_TURN, *priced, *words, track=True).code == 0
    files = [file for file in tmp_path.rglob("*") if file.is_file()]
    assert {tmp_path / "o/config.yaml", tmp_path / "mlflow.db"} < set(files)
    assert [file for file in files if b"not-for-files" in file.read_bytes()] == []
