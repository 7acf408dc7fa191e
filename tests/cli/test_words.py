import subprocess
import sys

import pytest
import yaml

from heatprice.cli.usage import COMMANDS
from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.inputs.cases import check_case
from heatprice.inputs.plant import PlantFile
from tests.files import network_words, town_hours, write_hours, write_plant


def settings_from(*words):
    return validate(Settings, compose_values(parse_request([*words, "out=."], conf=SHIPPED_CONF)), "")


@pytest.mark.parametrize("name", [file.stem for file in (SHIPPED_CONF / "model").glob("*.yaml")])
def test_every_model_config_builds(name):
    assert settings_from(f"model={name}").model.name == name


@pytest.mark.parametrize("name", [file.stem for file in (SHIPPED_CONF / "plant").glob("*.yaml")])
def test_every_plant_config_builds(name):
    assert check_case(settings_from(f"plant={name}").plant, name, PlantFile, {}, Notices()).case.producers


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_with_an_example(heatprice, command):
    done = heatprice(command, "--help")
    assert done.code == 0
    assert f"  heatprice {command}" in done.stdout


def test_help_imports_nothing_heavy():
    code = "import sys; from heatprice.cli import main; main(['--help']); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "heatprice.cli" in modules
    assert not {"numpy", "pandas", "hydra", "pydantic"} & set(modules)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["prise"], "Did you mean price?"),
        (["price", "data.demnad=a.csv"], "data.demnad: unknown key. Did you mean data.demand?"),
        (["price", "timezone=UTC"], "Did you mean data.timezone?"),
        (["price", "meter.csv"], "Write key=value"),
        (["price", "data.demand=a.csv"], "data.timezone: missing"),
        (["price", "data.demand=a.csv", "data.timezone=UTC"], "a.csv"),
        (["price", "data.timezone=Stockholm"], "is not a time zone"),
        (["price", "data.weather=w.csv"], "never mixed"),
        (["price", "plant=billund"], "data.electricity=FILE"),
        (["price", "plant=mine.yaml"], "plant_file=FILE"),
        (["price", "plant=report", "plant_file=a.yaml"], "Leave one out"),
        (["price", "plant.fuels.biomas.price_per_mwh=1"], "plant.fuels.biomass.price_per_mwh"),
        (["price", "pricing.allocation=M-4"], "exergy"),
        (["backtest", "model=ridge,naive"], "Add -m"),
        (["backtest", "split.test_start=1/2/2025"], "YYYY-MM-DD"),
        (["backtest", "split.test_start=2031-01-01"], "The demand covers 2023-01-15 to 2026-01-14"),
        (["backtest", "seed=-1"], "seed"),
    ],
)
def test_bad_words_get_one_line_and_write_nothing(heatprice, tmp_path, words, message):
    done = heatprice(*words)
    assert (done.code, len(done.stderr.splitlines())) == (2, 1)
    assert message in done.stderr
    assert not list(tmp_path.iterdir())


def test_values_that_hydra_would_reject_pass_as_typed(heatprice, tmp_path):
    hours = (
        town_hours(last="2025-02-03")[["demand_mw"]]
        .assign(other=1)
        .set_axis(["Effekt (kW)", "Värme (kW)"], axis=1)
    )
    write_hours(tmp_path / "Mätvärden 2024, v=2.csv", hours)
    done = heatprice(
        "price",
        "data.demand=Mätvärden 2024, v=2.csv",
        "read.demand.column=Effekt (kW)",
        "data.timezone=UTC",
        "out=o",
    )
    assert done.code == 0, done.stderr
    config = yaml.safe_load((tmp_path / "o" / "config.yaml").read_text(encoding="utf-8"))
    assert config["read"]["demand"]["column"] == "Effekt (kW)"


def test_norway_is_not_false():
    assert settings_from("data.country=NO").data.country == "NO"


def test_a_plant_key_changes_the_plant_file_too(heatprice, tmp_path):
    words = [*network_words(tmp_path, town_hours(last="2025-02-03")), write_plant(tmp_path), "out=o"]
    assert heatprice("price", *words, "plant.fuels.wood.price_per_mwh=40").code == 0
    assert (tmp_path / "o" / "prices.csv").read_text().splitlines()[1].split(",")[3] == "50.0"


def test_a_failed_command_leaves_earlier_results(heatprice, tmp_path):
    words = [*network_words(tmp_path, town_hours(last="2025-02-03")), "out=o"]
    heatprice("price", *words)
    before = {file.name: file.read_bytes() for file in (tmp_path / "o").iterdir()}
    assert heatprice("price", *words, "plant_file=missing.yaml").code == 2
    assert {file.name: file.read_bytes() for file in (tmp_path / "o").iterdir()} == before
    assert "prices.csv" in before
