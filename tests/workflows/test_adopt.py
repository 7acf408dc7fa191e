"""From an experiment to conf/. DVC's own part is in test_pipeline.py."""

import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

from heatprice.config.compose import GROUPS, Request, compose_values, parse_request
from heatprice.core.errors import InputError
from heatprice.workflows.adopt.adoption import adopt, plan_adoption
from heatprice.workflows.adopt.differences import disagreement
from heatprice.workflows.adopt.sources import EarlierRun, earlier_run
from heatprice.workflows.pipeline.layout import lay_out_workspace
from heatprice.workflows.pipeline.params_file import write_params
from tests.files import network_words, write_plant


@pytest.fixture(scope="module")
def laid_out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    lay_out_workspace(folder, [*network_words(folder), "backtest.baselines=[]"])
    return folder


@pytest.fixture
def workspace(laid_out, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(laid_out, tmp_path / "town"))
    return Path.cwd()


def composed(*words):
    return compose_values(Request(Path.cwd() / "conf", list(words)))


def run_with(*words):
    request = Request(
        Path.cwd() / "conf", [word if word.split("=")[0] in GROUPS else f"++{word}" for word in words]
    )
    return EarlierRun("the run", compose_values(request), request.keys)


def take(run, *only):
    adopt(adoption := plan_adoption(run, Path(), only), Path())
    return adoption


def test_each_value_goes_to_the_file_that_holds_it_and_nothing_else_moves(workspace):
    before = Path("conf/config.yaml").read_text().splitlines()
    adoption = take(
        run_with("model=ridge", "model.penalty=10", "dataset=A", "data.country=NO", "day=2025-03-01")
    )
    assert sorted(adoption.files) == ["config.yaml", "model/ridge.yaml"]
    after = Path("conf/config.yaml").read_text().splitlines()
    changed = [new.split("#")[0].strip() for old, new in zip(before, after, strict=True) if old != new]
    assert changed == ["- model: ridge", "country: 'NO'", "dataset: A"]
    assert "more is smoother" in Path("conf/model/ridge.yaml").read_text()
    assert composed()["model"] == {"name": "ridge", "penalty": 10}
    assert composed("model=naive")["model"] == {"name": "naive"}
    assert yaml.safe_load(Path("params.yaml").read_text())["dataset"] == "A"


@pytest.mark.parametrize(
    "words",
    [
        ["plant=billund", "model=sklearn", "model.params.max_iter=5", "changes.fuels.oil.price_per_mwh=2"],
        ["plant.fuels.biomass.price_per_mwh=31", "read.demand.unit=kW", "issue.days=3"],
    ],
)
def test_conf_then_composes_as_the_run_did(workspace, words):
    run = run_with(*words)
    take(run)
    assert composed() == run.values


def test_a_model_that_conf_does_not_have_gets_a_file(workspace):
    shutil.copy("conf/model/ridge.yaml", "kept.yaml")
    take(EarlierRun("the run", composed() | {"model": {"name": "ridge"}}, []))  # without the option's penalty
    assert composed()["model"] == {"name": "ridge"}
    assert Path("conf/model/ridge.yaml").read_text() == Path("kept.yaml").read_text()
    with pytest.raises(InputError, match="model"):
        take(EarlierRun("the run", composed() | {"model": {"name": "no_such.Model"}}, []))
    assert composed()["model"] == {"name": "ridge"}


def test_a_later_fuel_price_is_not_put_back_unless_it_is_named(workspace):
    run, price = run_with("dataset=A"), composed()["plant"]["fuels"]["biomass"]["price_per_mwh"]
    take(run_with("plant.fuels.biomass.price_per_mwh=99"))
    assert [each.key for each in take(run).left] == ["plant.fuels.biomass.price_per_mwh"]
    assert composed()["plant"]["fuels"]["biomass"]["price_per_mwh"] == 99
    take(run, "plant")
    assert composed()["plant"]["fuels"]["biomass"]["price_per_mwh"] == price
    with pytest.raises(InputError, match="Did you mean plant"):
        take(run, "plants")


def test_a_run_on_another_network_gives_only_its_forecast(workspace):
    adoption = take(run_with("data.demand=north.csv", write_plant("."), "model=naive"))
    now = composed()
    assert adoption.other_demand
    assert (now["model"]["name"], now["data"]["demand"], now["plant_file"]) == ("naive", "meter.csv", None)
    with pytest.raises(InputError, match=r"gone\.csv: the run read this file"):
        take(run_with("data.weather=gone.csv"))


def test_a_sweep_is_adopted_by_its_folder_and_by_its_mlflow_run(workspace, heatprice):
    words = ["workspace=town", "model=ridge", "dataset=A", "split.test_start=2025-03-30", "out=sweep"]
    swept = heatprice("backtest", "-m", *words, "hydra/launcher=basic", "model.penalty=900000,2", track=True)
    assert swept.code == 0, swept.stderr
    for name in ("sweep", "backtest sweep", "model.penalty=2"):
        assert earlier_run(name, workspace).values["model"]["penalty"] == 2
    run_id = earlier_run("model.penalty=900000", workspace).title.split()[-1]
    assert earlier_run(run_id[:8], workspace).values["model"]["penalty"] == 900000

    shown = heatprice("adopt", "sweep", "workspace=town", "dry_run=true")
    assert ["dataset", "best", "A"] in [line.split() for line in shown.stdout.splitlines()]
    assert "dataset: best" in (workspace / "conf/config.yaml").read_text()
    assert heatprice("adopt", "sweep", "workspace=town").stderr == ""
    now = compose_values(Request(workspace / "conf", []))
    assert (now["model"]["penalty"], now["data"]["demand"], now["out"]) == (2, "meter.csv", None)
    assert heatprice("adopt", "nothing", "workspace=town").code == 2


def test_production_is_warned_while_params_and_conf_disagree(workspace, heatprice):
    def warnings(*words):
        request = parse_request([f"workspace={workspace}", *words])
        return disagreement(request, compose_values(request))

    assert warnings("model=ridge", "day=2025-04-01") == []
    write_params(workspace, ["dataset=A"])
    assert "params.yaml has dataset=A." in heatprice("status", "workspace=town").stderr
    assert heatprice("adopt", "params.yaml", "workspace=town").code == 0
    assert warnings() == []
    (workspace / "params.yaml").write_text("<<<<<<< a merge: {")
    assert warnings() == []


def test_experiments_are_ranked_in_80_columns(workspace, heatprice):
    def git(*words):
        subprocess.run(
            ["git", "-c", "user.name=t", "-c", "user.email=t@localhost", *words], cwd=workspace, check=True
        )

    (workspace / "reports").mkdir()
    for name, error, setting in [
        ("a-long-name-for-an-experiment", 7, "plant=billund"),
        ("better", 5, "model=ridge"),
    ]:
        write_params(workspace, [setting])
        (workspace / "reports/metrics.json").write_text(
            f'{{"validation_nmae_pct": {error}, "nmae_pct": {20 - error}}}'
        )
        git("add", "params.yaml", "reports")
        git("commit", "-m", name)
        git("update-ref", f"refs/exps/ab/cdef/{name}", "HEAD")
    lines = heatprice("compare", "workspace=town").stdout.splitlines()
    assert max(len(line) for line in lines) <= 80
    first, second = (line.split() for line in lines if line.lstrip().startswith(("a-long", "better")))
    assert (first[0], float(first[1]), first[-1], float(second[1])) == ("better", 5, "model=ridge", 7)
