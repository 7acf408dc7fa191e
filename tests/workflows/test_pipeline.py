"""A workspace from `heatprice init`, under the real DVC."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml

from heatprice.core.shipped import SHIPPED
from heatprice.workflows.pipeline.generated import conf_sha256
from heatprice.workspace.mlflow.store import open_store
from tests.files import PLANT, network_words, town_hours, write_hours, write_plant

QUICK = ["model=ridge", "backtest.baselines=[naive]", "tracking.enabled=false"]


def dvc(workspace, *words, check=True):
    done = subprocess.run(
        [sys.executable, "-m", "dvc", *words], cwd=workspace, capture_output=True, text=True
    )
    assert bool(done.returncode) != check, done.stdout + done.stderr
    return done


def stages_run(done):
    return re.findall(r"Running stage '(.*)'", done.stdout)


def test_the_pipeline_runs_only_what_a_change_touches(heatprice, tmp_path):
    workspace = tmp_path / "my town"
    assert heatprice("init", workspace, *network_words(tmp_path), *QUICK).code == 0
    assert {"clean", "zscore", "supervectors", "train@A", "train@D", "report"} < set(
        stages_run(dvc(workspace, "repro"))
    )
    assert stages_run(dvc(workspace, "repro")) == []

    assert heatprice("run", f"workspace={workspace}").code == 0
    for name in ("prices.csv", "backtest.csv", "clean.csv"):
        assert (workspace / "reports" / name).read_text() == (workspace / "results/run" / name).read_text()

    for words in (
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "Run"],
    ):
        subprocess.run(["git", *words], cwd=workspace, check=True, capture_output=True)
    dearer = dvc(workspace, "exp", "run", "-S", "plant.fuels.biomass.price_per_mwh=30")
    assert stages_run(dearer) == ["price", "report"]
    changes = json.loads(dvc(workspace, "metrics", "diff", "--json").stdout)
    assert list(changes) == ["reports/price_metrics.json"]
    assert changes["reports/price_metrics.json"]["mean_price"]["diff"] > 0
    assert len(json.loads(dvc(workspace, "plots", "show", "--json").stdout)["data"]) == 4

    with (workspace / "conf/plant/report.yaml").open("a") as plant:
        plant.write("co2_price: 5\n")
    assert "Run `heatprice params` first" in dvc(workspace, "repro", check=False).stderr

    write_hours(tmp_path / "meter.csv", town_hours()[["demand_mw"]] * 2)
    assert "history_file@0_meter" in json.loads(dvc(workspace, "status", "--json").stdout)


def test_a_temporary_copy_reads_data_that_git_does_not_track(heatprice, tmp_path):
    heatprice("init", ".", *network_words(tmp_path), *QUICK)
    for key, value in {"user.name": "test", "user.email": "test@localhost"}.items():
        subprocess.run(["git", "config", key, value], check=True)
    done = dvc(tmp_path, "exp", "run", "--temp", "--name", "sun", "-S", "dataset=B", "history_file@0_meter")
    assert stages_run(done) == ["history_file@0_meter"]
    assert heatprice("adopt", "sun").code == 0
    assert yaml.safe_load(Path("conf/config.yaml").read_text())["dataset"] == "B"


def test_a_temporary_copy_logs_to_its_workspace_under_the_experiments_name(heatprice, tmp_path, monkeypatch):
    words = ["model=naive", "dataset=A", "backtest.baselines=[]", "split.test_start=2025-04-01"]
    monkeypatch.setattr("heatprice.workflows.pipeline.generated.is_for_a_copy", lambda: True)
    heatprice("init", ".", *network_words(tmp_path), *words, track=True)
    copy = tmp_path / ".dvc/tmp/exps/copy"
    monkeypatch.chdir(shutil.copytree(tmp_path, copy, ignore=shutil.ignore_patterns(".*", "*.csv")))
    monkeypatch.setenv("DVC_ROOT", str(tmp_path))
    monkeypatch.setenv("DVC_EXP_NAME", "plain")
    assert heatprice("stage", "report", track=True).code == 0  # it first makes the stages that it lacks
    monkeypatch.chdir(tmp_path)
    shutil.rmtree(copy)
    client, experiment = open_store(tmp_path, "heatprice")
    (run,) = client.search_runs([experiment])
    assert run.info.run_name == "plain"
    assert len(client.list_artifacts(run.info.run_id, "figures")) == 2


def test_a_copy_without_git_works_and_only_its_local_config_says_so(heatprice, tmp_path, monkeypatch):
    heatprice("init", "town")
    shutil.rmtree(tmp_path / "town/.git")
    monkeypatch.chdir(tmp_path / "town")
    assert heatprice("params").code == 0
    assert "zscore" in dvc(".", "stage", "list").stdout
    assert "no_scm" in Path(".dvc/config.local").read_text()
    assert "no_scm" not in Path(".dvc/config").read_text()


def test_a_workspace_finds_its_own_files_from_anywhere_after_a_move(heatprice, tmp_path):
    (tmp_path / "town").mkdir()
    heatprice("init", "town", *network_words("town"), "plant=report")
    shutil.move("town", "moved")
    assert heatprice("price", "workspace=moved").code == 0
    assert json.loads(Path("moved/results/price/summary.json").read_text())["demand_mwh"] > 0


def test_init_replaces_nothing(heatprice, tmp_path):
    (tmp_path / "dvc.yaml").write_text("mine")
    assert heatprice("init", ".").code == 2
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("dvc.yaml", "mine")]


def test_the_committed_params_follow_conf():
    generated = yaml.safe_load((SHIPPED / "params.yaml").read_text(encoding="utf-8"))["generated"]
    assert generated["conf_sha256"] == conf_sha256(SHIPPED), "run `heatprice params`"


@pytest.mark.parametrize(
    "file", [SHIPPED / "dvc.yaml", *SHIPPED.glob("pipelines/*/dvc.yaml")], ids=lambda file: file.parent.name
)
def test_the_source_that_a_stage_depends_on_exists(file):
    sources = re.findall(r"\b(?:src|conf)/[\w/.-]*\w", file.read_text(encoding="utf-8"))
    assert sources
    assert [source for source in sources if not (SHIPPED / source).exists()] == []


def test_a_price_that_carries_on_from_the_last_plan_is_made_again_when_that_changes(heatprice, tmp_path):
    words = ["model=naive", "dataset=A", "backtest.baselines=[]", "split.test_start=2025-04-01"]
    heatprice("init", ".", *network_words(tmp_path), write_plant(tmp_path), *words)
    switched = PLANT["units"]["base"] | {"start_cost": 5000, "min_load_mw": 1}
    write_plant(tmp_path, PLANT | {"units": {"base": switched}})
    assert "Run `heatprice params` first" in heatprice("stage", "price", track=True).stderr
    heatprice("params", track=True)

    def price_and_records():
        assert stages_run(dvc(tmp_path, "repro", "records")) == ["records@workspace"]
        assert heatprice("stage", "price", track=True).code == 0
        table = pd.read_csv("reports/prices.csv")
        return table["price"] @ table["demand_mw"], Path("stages/price_files/records").read_text()

    cold, before = price_and_records()
    assert heatprice("plan", "day=2025-04-02").code == 0
    running, after = price_and_records()
    assert before != after
    assert cold - running == pytest.approx(5000 * 1.1, abs=0.1)  # one start less, and its profit
