import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real data sets are not in ../shared/data")
    return folder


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
