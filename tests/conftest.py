import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from benchmarks.measure import DATA
from tests.town_fixtures import new_town, running_town, town, trained, usual  # noqa: F401

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=30,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
os.environ.pop("MLFLOW_TRACKING_URI", None)


@pytest.fixture(scope="session")
def real_data():
    if DATA.is_dir():
        return DATA
    if os.environ.get("HEATPRICE_DATA"):
        pytest.fail(f"HEATPRICE_DATA: {DATA} is not a folder. Correct it, or unset it to skip these tests.")
    pytest.skip("set HEATPRICE_DATA to the folder of public data sets; see docs/public-data.md")


@dataclass
class Finished:
    code: int
    stdout: str
    stderr: str


@pytest.fixture
def heatprice(tmp_path, monkeypatch, capsys):
    """Run the program in this process, in an empty folder. MLflow is off unless `track=True`."""
    from heatprice.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*words, track=False):
        capsys.readouterr()
        code = main([*map(str, words), *([] if track else ["tracking.enabled=false"])])
        return Finished(code, *capsys.readouterr())

    return run
