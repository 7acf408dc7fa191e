import shutil
from pathlib import Path

import pandas as pd
import pytest

CASES = Path(__file__).parents[1] / "reading/cases"
ZONE = "data.timezone=Europe/Amsterdam"


def test_inspect_writes_and_draws_each_file(heatprice, tmp_path):
    files = {
        "demand": "14a_spaced_kw.csv",
        "weather": "15a_wwo_hist.csv",
        "electricity": "23c_elprisetjustnu.json",
    }
    keys = [f"data.{key}={shutil.copy(CASES / name, tmp_path)}" for key, name in files.items()]
    assert heatprice("inspect", *keys, ZONE, "currency=SEK", "out=out").code == 0
    weather, spot = (pd.read_csv(tmp_path / "out" / name) for name in ("weather.csv", "electricity.csv"))
    assert list(weather) == ["time", "temperature", "solar", "wind"]
    assert weather.iloc[0][["time", "temperature"]].tolist() == ["2024-02-05T00:00:00+01:00", 2]
    assert spot.iloc[0].tolist() == ["2024-02-05T00:00:00+01:00", pytest.approx(585.81)]
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("power in kW", "Price (SEK/MWh)", "Wind (m/s)"))


def test_one_refusal_hides_no_other_file(heatprice, tmp_path):
    files = {"demand": "22b_log_by_period.csv", "weather": "13a_knmi_hourly.txt", "electricity": "none.csv"}
    finished = heatprice(
        "inspect", *(f"data.{key}={CASES / name}" for key, name in files.items()), ZONE, "out=out"
    )
    assert finished.code == 2
    assert "monthly" in finished.stderr
    assert "no such file" in finished.stderr
    assert "KNMI" in finished.stdout
    assert not (tmp_path / "out/weather.csv").exists()
