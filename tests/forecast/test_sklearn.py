import sys

import numpy as np
import pytest
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeRegressor

import heatprice as hp
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.metrics import errors
from heatprice.forecast.models import trust
from heatprice.forecast.models.registry import chosen_model
from tests.forecast.networks import TEST_DAYS, assert_usable, backtest, fit

OUTSIDE = """
import numpy as np
import heatprice as hp
from sklearn.base import BaseEstimator


class Mean:
    def fit(self, rows, target):
        self.mean_ = float(target.mean())

    def predict(self, rows):
        return np.full(len(rows), self.mean_)


class Step(Mean, BaseEstimator):
    pass


class Flat(hp.Member):
    mw: float

    def predict(self, windows):
        return np.full((len(windows.hour), 24), self.mw)
"""


@pytest.fixture
def outside(tmp_path, monkeypatch):
    (tmp_path / "outside.py").write_text(OUTSIDE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(trust, "_chosen", set())
    yield __import__("outside")
    sys.modules.pop("outside", None)


def in_a_new_process(forecaster):
    files = forecaster.to_files()
    trust._chosen.clear()
    sys.modules.pop("outside", None)
    return Forecaster.from_files(files)


@pytest.mark.parametrize(
    "choice",
    [
        {"name": "sklearn", "params": {"max_iter": 3}, "windows": 50},
        make_pipeline(StandardScaler(), DecisionTreeRegressor(max_depth=3, max_features=9)),
    ],
)
def test_a_plain_estimator_loads_unasked_and_can_be_trained_again(history, trained, outside, choice):
    forecaster = fit(history, chosen_model(choice))
    hours, loaded = backtest(forecaster, history, TEST_DAYS), in_a_new_process(forecaster)
    assert_usable(hours)
    assert errors(hours)["nmae_pct"] < errors(backtest(trained("naive"), history, TEST_DAYS))["nmae_pct"] / 3
    for same in (loaded, fit(history, loaded.model)):
        assert backtest(same, history, TEST_DAYS).equals(hours)
    assert not hasattr(choice, "n_features_in_")


@pytest.mark.parametrize(
    ("choose", "needed"),
    [
        (lambda outside: outside.Mean(), "outside.Mean"),
        (lambda outside: make_pipeline(StandardScaler(), outside.Step()), "outside.Step"),
        (lambda outside: outside.Flat(mw=30), "outside.Flat"),
        (
            lambda _: {"name": "blend", "members": ["ridge", {"name": "outside.Flat", "mw": 30}]},
            "outside.Flat",
        ),
    ],
)
def test_another_package_is_imported_only_if_it_is_allowed(history, outside, monkeypatch, choose, needed):
    forecaster = fit(history, chosen_model(choose(outside)), dataset="A")
    files = forecaster.to_files()
    with pytest.raises(hp.HeatpriceError, match=f"HEATPRICE_TRUSTED_MODELS={needed}"):
        in_a_new_process(forecaster)
    assert "outside" not in sys.modules
    monkeypatch.setenv("HEATPRICE_TRUSTED_MODELS", f"other.Model, {needed}")
    assert Forecaster.from_files(files).members[-1].name == forecaster.members[-1].name


def test_what_scikit_learn_only_imports_is_not_its_own():
    trust.require_allowed(["sklearn.tree._tree.Tree", "sklearn.feature_selection.f_regression"])
    with pytest.raises(trust.NotAllowed):
        trust.require_allowed(["sklearn.base.defaultdict"])


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        (LinearRegression, r"Give an instance: LinearRegression\(\)"),
        (3, "is not a model"),
        ({"name": "sklearn.linear_model.Ridge"}, "Choose a regressor as"),
        (
            {"name": "sklearn", "estimator": "sklearn.linear_model.Rigde"},
            "model.estimator: .* cannot be imported",
        ),
        ({"name": "sklearn", "estimator": "sklearn.preprocessing.StandardScaler"}, "is not a regressor"),
        ({"name": "sklearn", "params": {"trees": 3}}, "model.params: .*'trees'"),
        ({"name": "sklearn", "estimator": "sklearn.linear_model.LogisticRegression"}, "could not be fitted"),
        ({"name": "blend", "members": ["rigde"]}, "model.members: .* Did you mean ridge"),
    ],
)
def test_a_wrong_estimator_is_told_in_one_line(history, choice, message):
    with pytest.raises(hp.InputError, match=message):
        fit(history, chosen_model(choice))


def test_an_estimator_from_python_is_published_by_the_program(new_town, outside):
    network = hp.read("meter.csv", weather="weather.csv", timezone="Europe/Stockholm")
    estimator, day = DecisionTreeRegressor(max_depth=2), "2025-03-15"
    assert hp.retrain(network, new_town.workspace, model=estimator, day=day)
    expected = hp.predict(hp.fit(network, model=estimator, day=day), network, "2025-03-20")
    trust._chosen.clear()
    published = new_town.publish()
    assert published["fallback"] is None
    np.testing.assert_allclose([hour["demand_mw"] for hour in published["hours"]], expected["forecast_mw"])
