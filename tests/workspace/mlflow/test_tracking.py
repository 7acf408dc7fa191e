import shutil
import socket
from pathlib import Path

import pytest

from heatprice.workspace.mlflow.pages import runs_address
from heatprice.workspace.mlflow.store import open_store
from tests.files import network_words


def test_a_run_is_logged_whole_and_survives_a_move(heatprice, tmp_path):
    words = [
        *network_words(tmp_path),
        "model=elman",
        "model.steps=20",
        "backtest.baselines=[]",
        "workspace=first",
    ]
    done = heatprice("backtest", *words, track=True)
    assert (done.code, done.stderr) == (0, "")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["first", "meter.csv", "weather.csv"]

    moved = Path(shutil.move(tmp_path / "first", tmp_path / "second å"))
    client, experiment = open_store(moved, "heatprice")
    (run,) = client.search_runs([experiment])
    assert (run.info.status, run.data.params["model.steps"]) == ("FINISHED", "20")
    assert len(run.data.tags["data_sha256"]) == 64
    assert run.data.tags["dataset"] == "A"
    assert [each.dataset.name for each in run.inputs.dataset_inputs] == ["meter.csv, weather.csv"]
    assert client.get_experiment(experiment).tags["mlflow.experimentKind"] == "custom_model_development"
    assert [each.path for each in client.list_artifacts(run.info.run_id, "figures")] == [
        "figures/forecast.png"
    ]
    assert run.data.metrics["nmae_pct"] > 0
    curve = next(name for name in run.data.metrics if name.startswith("elman"))
    assert len(client.get_metric_history(run.info.run_id, curve)) > 1
    assert runs_address(moved, "heatprice", 5001).startswith(
        f"http://127.0.0.1:5001/#/experiments/{experiment}/runs?"
    )
    for name in ("report.html", "model/model.safetensors", "config.yaml"):
        copy = Path(client.download_artifacts(run.info.run_id, name, str(tmp_path)))
        assert copy.read_bytes() == (moved / "results/backtest" / name).read_bytes()


@pytest.fixture
def closed_port():
    with socket.socket() as held:  # bound but not listening, so that it refuses
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def test_results_are_kept_when_the_tracking_server_is_down(heatprice, tmp_path, monkeypatch, closed_port):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://127.0.0.1:{closed_port}")
    done = heatprice("price", *network_words(tmp_path), track=True)
    assert done.code == 0
    assert done.stderr.startswith("warning: This run is not logged to MLflow")
    assert (tmp_path / "results/price/prices.csv").exists()
