import shutil

import pytest

from heatprice.cli import main
from heatprice.config import compose
from tests.town import DAY, RIDGE, TRAINED_FOR, Town

_composed, _compose = {}, compose._compose


def compose_once(request):
    """Hydra takes longer than a small publication does, and most tests give it the same words."""
    if (key := repr(request)) not in _composed:
        _composed[key] = _compose(request)
    return _composed[key]


@pytest.fixture(scope="session")
def trained(tmp_path_factory):
    """A town whose workspace has a champion. Tests get copies, so each also shows that it can be moved."""
    town = Town(tmp_path_factory.mktemp("trained"), None).write()
    assert main(["retrain", *town.words, *RIDGE, f"day={TRAINED_FOR}"]) == 0
    return town


@pytest.fixture(scope="session")
def usual(trained, tmp_path_factory):
    """A town that has published a day on which nothing failed."""
    town = Town(tmp_path_factory.mktemp("usual"), None).write()
    shutil.copytree(trained.workspace, town.workspace)
    assert main(["publish", *town.words, f"day={DAY}"]) == 0
    return town


@pytest.fixture
def new_town(tmp_path, heatprice, monkeypatch):
    monkeypatch.setattr(compose, "_compose", compose_once)
    return Town(tmp_path, heatprice).write()


@pytest.fixture
def town(trained, new_town):
    shutil.copytree(trained.workspace, new_town.workspace)
    return new_town


@pytest.fixture
def running_town(usual, new_town):
    shutil.copytree(usual.workspace, new_town.workspace)
    return new_town
