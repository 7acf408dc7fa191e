"""A model from outside the package is one file and one YAML."""

import json
import sys
from pathlib import Path

import pandas as pd
import pytest

from heatprice.core.errors import HeatpriceError, InputError
from heatprice.forecast.models import registry, trust
from heatprice.workspace.mlflow.registry import Registry
from tests.files import town_hours
from tests.town import DAY, TRAINED_FOR

ONE_FILE = """
import numpy as np
import heatprice as hp


class Flat(hp.Member):
    share: float

    def fit(self, training):
        _, demand_mw = training.examples(training.issue_times())
        return self.load({"peak_mw": np.array([np.nanmax(demand_mw)])})

    def predict(self, windows):
        return np.full((len(windows.hour), windows.spec.horizon_hours), self.share * self.save()["peak_mw"])
"""


def test_a_model_from_outside_is_trained_stored_and_published(new_town, monkeypatch):
    town = new_town.write(town_hours().assign(demand_mw=lambda hours: 10 + hours.index.hour))
    assert town.heatprice("init", "workspace").code == 0
    Path("my_models.py").write_text(ONE_FILE)
    Path("workspace/conf/model/flat.yaml").write_text("name: my_models.Flat\nshare: 0.9\n")
    monkeypatch.syspath_prepend(town.folder)
    monkeypatch.setattr(trust, "_chosen", set())

    assert town.run("retrain", "model=flat", "model.share=0.5", f"day={TRAINED_FOR}").code == 0
    published = town.publish("model=flat")
    assert (published["model"], published["fallback"]) == ("my_models.Flat on dataset A, version 1", None)
    assert set(pd.DataFrame(json.loads(town.published(DAY).read_text())["hours"])["demand_mw"]) == {0.5 * 33}

    trust._chosen.clear()
    del sys.modules["my_models"]
    models = Registry(town.workspace, "heatprice")
    with pytest.raises(HeatpriceError, match="not imported unasked"):
        models.load(models.champion())
    assert "my_models" not in sys.modules
    monkeypatch.setenv("HEATPRICE_TRUSTED_MODELS", "my_models.Flat")
    assert models.load(models.champion()).forecaster.model.share == 0.5


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"name": "rigde"}, "Did you mean ridge"),
        ({"name": "nowhere.Model"}, "cannot be imported"),
        ({"name": "json.JSONDecoder"}, "is not a model"),
        ({"name": "ridge", "penalty": -1}, "model.penalty: -1 is not allowed"),
    ],
)
def test_a_wrong_model_is_told_in_one_line(keys, message):
    with pytest.raises(InputError, match=message):
        registry.chosen_model(keys)
