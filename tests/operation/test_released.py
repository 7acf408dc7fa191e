"""A workspace that an earlier release wrote still opens whole, and results stay as they were released."""

import json
import os
import shutil
from pathlib import Path

import httpx
import numpy as np
import pandas as pd
import pytest

from tests.files import town_hours
from tests.operation.freeze import CASES, assert_as_frozen, figures, frozen_figures, published_figures
from tests.town import DAY, ISSUED, ZONE, serving, table

RELEASED = Path(os.environ.get("HEATPRICE_RELEASED", Path(__file__).with_name("released")))


def assert_only_the_capital_rate_moved(name, found):
    """The release spread the base unit's 10 an hour over seven winter weeks, in which it ran at its 15 MW.

    A normal year has a summer too, so that rate is higher. The rest of the price stays, with its 10% profit.
    """
    assert_as_frozen(name, found, corrected=("capital", "profit", "price", "price_p10", "price_p90"))
    old, new = (pd.DataFrame(each) for each in (frozen_figures(name), found))
    factor = new["capital"][0] / old["capital"][0]
    true_year_mw = town_hours("2024-03-21", "2025-03-20")["demand_mw"]
    assert factor == pytest.approx(15 / np.minimum(true_year_mw, 15).mean(), rel=0.1)
    for column, gain in {"capital": 1, "profit": 0.1, "price": 1.1}.items():
        assert list(new[column] - old[column]) == pytest.approx(
            list(gain * (factor - 1) * 10 / old["demand_mw"]), abs=1e-7
        )
    for end in ("p10", "p90"):
        rise = 1.1 * (factor - 1) * 10 / old[f"demand_{end}_mw"]
        assert list(new[f"price_{end}"] - old[f"price_{end}"]) == pytest.approx(list(rise), abs=1e-3)


@pytest.mark.parametrize("release", sorted(RELEASED.glob("*")), ids=lambda path: path.name)
def test_a_released_workspace_opens_whole(release, new_town, monkeypatch):
    import mlflow

    town = new_town
    shutil.copytree(release, town.folder, dirs_exist_ok=True)
    stored = town.published().read_bytes()

    assert town.run("status", f"day={DAY}").code == 0
    town.publish()
    assert town.published().read_bytes() == stored
    following = town.publish(day="2025-03-21")
    assert (following["model_version"], following["fallback"]) == (1, None)
    assert_only_the_capital_rate_moved(f"next-day-{release.name}", published_figures(following))
    with serving(town.workspace) as address:
        assert httpx.get(f"{address}prices/{DAY}", timeout=60).content == stored
        assert len(httpx.get(f"{address}prices?date={DAY}", timeout=60).json()["actual"]) == 24

    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{town.workspace}/mlflow.db")
    hours = pd.read_csv(town.folder / "weather.csv").merge(pd.read_csv(town.folder / "meter.csv"))
    hours["time"] = pd.to_datetime(hours["time"], utc=True).dt.tz_convert(ZONE)
    hours.loc[hours["time"] >= ISSUED, "demand_mw"] = None
    forecast = mlflow.pyfunc.load_model("models:/heatprice@champion").predict(hours)
    assert list(forecast["forecast_mw"]) == pytest.approx(
        list(table(json.loads(stored))["demand_mw"]), rel=1e-4
    )

    monkeypatch.delenv("MLFLOW_TRACKING_URI")
    assert town.run("retrain", "model=ridge").code == 0


@pytest.mark.parametrize("case", CASES)
def test_a_released_result_stays_the_same(case, tmp_path):
    assert_as_frozen(case, figures(case, tmp_path))
