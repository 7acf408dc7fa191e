"""The SQL on MLflow's tables, and the way round it when their schema is unknown."""

import shutil

import pytest

from heatprice.workspace.mlflow import tables as mlflow_tables
from heatprice.workspace.mlflow.registry import Registry, promote, register
from heatprice.workspace.mlflow.store import open_store
from heatprice.workspace.mlflow.tracking import RunRecord, log_run
from tests.operation.test_released import RELEASED

RUN = RunRecord("retrain", 0, {}, {"reason": "a test"})


@pytest.fixture
def moved(tmp_path):
    """Its database names a folder that does not exist."""
    return Registry(shutil.copytree(RELEASED / "1/workspace", tmp_path / "moved"), "heatprice")


def forget_schema(monkeypatch):
    monkeypatch.setattr(mlflow_tables, "TESTED_SCHEMAS", set())


def test_the_installed_mlflow_writes_a_tested_schema(tmp_path):
    (tmp_path / "mlflow.db").touch()  # an empty file counts as none
    open_store(tmp_path, "heatprice")
    assert mlflow_tables.has_tested_schema(tmp_path / "mlflow.db"), "Check the SQL, then add the revision."


def test_the_sql_and_the_client_find_the_same_champion(moved, monkeypatch):
    by_sql = moved.champion()
    assert by_sql.source.startswith(moved.workspace.as_uri())
    forget_schema(monkeypatch)
    assert moved.champion() == by_sql


def test_a_moved_workspace_of_an_unknown_schema_keeps_its_models_and_takes_new_ones(moved, monkeypatch):
    forget_schema(monkeypatch)
    first = moved.champion()
    assert first.source.startswith("file:///released/")  # no SQL has touched it
    model = moved.load(first)

    # Asked before anything is written, lest a fault here write to the old place.
    client, experiment = open_store(moved.workspace, moved.name)
    assert client.get_experiment(experiment).artifact_location == (moved.workspace / "mlartifacts").as_uri()
    assert open_store(moved.workspace, moved.name)[1] == experiment
    assert client.get_experiment("1").name == "heatprice (before move 1)"

    promote(moved, register(moved, model, RUN), over=first)
    second = moved.champion()
    assert second.source.startswith(moved.workspace.as_uri())
    assert moved.load(second).version == 2
    assert list(moved.predecessors(second)) == [first]


def test_more_settings_and_metrics_than_fit_one_request_are_logged(moved):
    settings = {"units": {f"u{number}": number for number in range(250)}, "unset": None}
    run_id = log_run(RunRecord("run", 0, settings, curves={"loss": [1.0] * 1100}), moved.workspace, "other")
    client, _ = open_store(moved.workspace, "other")
    assert client.get_run(run_id).data.params == {f"units.u{number}": str(number) for number in range(250)}
    assert len(client.get_metric_history(run_id, "loss")) == 1100
