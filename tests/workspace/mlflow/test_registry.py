import subprocess
import sys

from heatprice.workspace.mlflow.store import open_store, remember_registry
from tests.town import RIDGE


def test_a_job_without_the_registrys_address_starts_no_second_one(running_town, monkeypatch):
    town = running_town
    assert remember_registry(town.workspace) == []
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "postgresql://heat:s3cret@127.0.0.1/mlflow")
    assert "from mlflow.db to postgresql://127.0.0.1/mlflow" in remember_registry(town.workspace)[0]
    monkeypatch.delenv("MLFLOW_TRACKING_URI")

    done = town.run("retrain", *RIDGE)
    assert (done.code, "registry is postgresql://127.0.0.1/mlflow" in done.stderr) == (2, True)
    assert "spare copy" in town.publish(day="2025-03-21")["fallback"]


def test_a_deleted_experiment_is_named_with_its_cure(town):
    client, experiment_id = open_store(town.workspace, "heatprice")
    client.delete_experiment(experiment_id)
    done = town.run("retrain", *RIDGE)
    assert (done.code, f"mlflow experiments restore -x {experiment_id}" in done.stderr) == (2, True)


def test_a_registered_model_installs_its_code_without_an_index(trained, tmp_path):
    [model] = trained.workspace.glob("mlartifacts/*/artifacts/model")
    [ours] = [line for line in (model / "requirements.txt").read_text().splitlines() if "heatprice" in line]
    pip = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-index",
        "--no-deps",
        "--no-compile",
        "--target",
        tmp_path,
    ]
    subprocess.run([*pip, ours], cwd=model, check=True, capture_output=True)
    assert (tmp_path / "heatprice/pyfunc.py").is_file()
    assert (tmp_path / "heatprice/shipped/conf/config.yaml").is_file()
