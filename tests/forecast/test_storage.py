import subprocess
import sys

import pandas as pd
import pytest

from heatprice.core.errors import HeatpriceError
from heatprice.core.formats import StoredFormat
from heatprice.core.schema import Schema
from heatprice.forecast.dayahead import forecast_days
from heatprice.forecast.features.supervectors import Supervectors, build_supervectors
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.storage import pack, unpack
from heatprice.forecast.training import train
from tests.forecast.networks import MODELS, TEST_DAYS


@pytest.mark.parametrize("name", MODELS)
def test_a_stored_model_forecasts_the_same(history, trained, name):
    loaded = Forecaster.from_files(trained(name).to_files())
    frames = [forecast_days(model, history, TEST_DAYS[:3]).hours for model in (trained(name), loaded)]
    pd.testing.assert_frame_equal(*frames, check_exact=True)
    assert loaded.to_files() == trained(name).to_files()


@pytest.mark.parametrize(
    ("file", "spoil", "message"),
    [
        ("model.safetensors", lambda body: body[:-9], "is damaged"),
        ("model.safetensors", lambda body: body[:-1] + bytes([body[-1] ^ 1]), "is damaged"),
        ("model.json", lambda text: text[:50], "is damaged"),
        ("model.json", lambda text: text.replace(b'"dataset":"D"', b'"dataset":"A"'), "is damaged"),
        ("model.json", lambda text: text.replace(b'"format":', b'"format":9'), "has format 9"),
        ("model.json", lambda text: None, "lacks model.json"),
    ],
)
def test_a_corrupt_model_is_refused_in_one_line(trained, file, spoil, message):
    files = trained("ridge").to_files()
    files[file] = spoil(files[file])
    with pytest.raises(HeatpriceError, match=message):
        Forecaster.from_files({name: content for name, content in files.items() if content})


def test_a_header_that_gains_fields_still_opens_what_was_stored():
    class Before(Schema):
        hours: int

    class After(Schema):
        note: str = "new"
        days: int

    stored = pack(StoredFormat("model"), Before(hours=48), {})
    later = StoredFormat("model", [lambda old: old | {"days": old["hours"] // 24}])
    assert unpack(later, After, *stored)[0] == After(note="new", days=2)


def test_stored_supervectors_train_the_same_model(history, trained):
    ridge = trained("ridge")
    stored = build_supervectors(history, ridge.zscore, 8, ridge.trained_until).to_bytes()
    assert train(history, Supervectors.from_bytes(stored), ridge.model, "D", 0).to_files() == ridge.to_files()


def test_forecasting_imports_no_training_library(trained, tmp_path, pytestconfig):
    for name, content in trained("blend").to_files().items():
        (tmp_path / name).write_bytes(content)
    script = """
import pathlib, sys
from heatprice.forecast.dayahead import Forecaster, forecast_days
from tests.forecast.networks import TEST_DAYS, make_history
model = Forecaster.from_files({path.name: path.read_bytes() for path in pathlib.Path(sys.argv[1]).iterdir()})
print(len(forecast_days(model, make_history(), TEST_DAYS[:1]).hours))
print(*{"torch", "pytorch_lightning", "sklearn", "lightgbm", "scipy"} & set(sys.modules))
"""
    printed = subprocess.check_output([sys.executable, "-c", script, tmp_path], cwd=pytestconfig.rootpath)
    assert printed.split() == [b"24"]
