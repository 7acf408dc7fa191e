import json
from datetime import date

import numpy as np
import pandas as pd
import pytest

from heatprice.forecast.experiment.grid import tabulate, weather_gains, working_days
from heatprice.forecast.experiment.splits import Period, period_of
from heatprice.forecast.features.supervectors import find_origins
from heatprice.forecast.features.timeline import Timeline
from heatprice.forecast.spec import ForecastSpec
from tests.forecast.networks import ZONE, make_history


@pytest.mark.parametrize(
    ("split", "test_start", "days"),
    [
        ("short", date(2009, 3, 1), ["2008-10-01", "2009-03-01", "2009-03-31"]),
        ("long1", None, ["2010-01-01", "2011-01-01", "2011-12-31"]),
        ("long3", None, ["2008-01-01", "2011-01-01", "2011-12-31"]),
    ],
)
def test_the_reports_own_periods(split, test_start, days):
    found = period_of(split, date(2008, 1, 1), date(2011, 12, 31), test_start)
    assert found == Period(split, *map(date.fromisoformat, days))


def test_a_split_that_is_too_long_has_no_period():
    assert period_of("long3", date(2014, 1, 1), date(2016, 12, 31)) is None


def test_supervectors_move_by_half_a_window_and_never_span_a_gap():
    demand_mw = np.ones(24)
    demand_mw[11] = np.nan
    timeline = Timeline(
        ForecastSpec(), date(2025, 1, 1), demand_mw, demand_mw, {"temperature": np.ones(24)}, np.zeros(24)
    )
    assert list(find_origins(timeline, 4)) == [4, 6, 8, 16, 18, 20, 22]


def test_only_working_days_are_kept():
    period = Period("short", date(2025, 4, 16), date(2025, 4, 20), date(2025, 4, 22))  # around Easter
    kept = working_days(make_history("2025-04-10", "2025-04-30"), period, ["A"]).actual_mw.dropna()
    assert set(kept.index.tz_convert(ZONE).day) == {16, 17, 22}


def test_the_tables_by_hand():
    network = {"split": "short", "window_hours": 2, "layers": 4, "actual_mw": [100, 600], "repeated_mw": 300}
    forecasts = {"A": [112, 588], "B": [101, 606]}
    rows = [pd.DataFrame(network | {"dataset": name, "forecast_mw": mw}) for name, mw in forecasts.items()]
    tables = tabulate(pd.concat(rows, ignore_index=True))
    assert tables.overall.iloc[0, -5:].tolist() == pytest.approx([7, 12, 12, 2, 125])
    assert tables.by_band["band_mw"].tolist() == ["0-150", ">450"] * 2
    assert tables.by_band["mad_mw"].tolist() == [12, 12, 1, 6]
    bars = tables.histograms.query("dataset == 'A' and band_mw == 'all' and share_pct > 0")
    assert bars[["from_pct", "share_pct"]].to_numpy().tolist() == [[-5, 50], [10, 50]]
    gains = weather_gains(tables.overall).set_index("dataset")
    assert gains.loc["B", ["change_from_a_pct", "wins_over_a"]].tolist() == pytest.approx([-6, 1])


def test_the_command_runs_what_the_data_allows(heatprice, tmp_path):
    hours = make_history("2024-10-01", "2025-04-02").hours.drop(columns=["sound", "wind"])
    hours.to_csv(tmp_path / "net.csv", index_label="time")
    grid = "experiment.window_hours=[8]", "experiment.layers=[2]", "experiment.steps=150"
    words = "experiment", "data.demand=net.csv", f"data.timezone={ZONE}", "out=out", *grid
    finished = heatprice(*words)
    assert finished.code == 0, finished.stderr
    assert "C, D are skipped" in finished.stdout
    assert "long1, long2, long3" in finished.stdout
    table = pd.read_csv(tmp_path / "out" / "table_4_2.csv")
    assert table["dataset"].tolist() == ["A", "B"]
    assert (table["mape_pct"] < table["repeated_mape_pct"]).all()
    assert (
        json.loads((tmp_path / "out" / "summary.json").read_text())["splits"][0]["test_start"] == "2025-03-01"
    )
    assert "Table 4-4" in (tmp_path / "out" / "report.html").read_text()
    refused = heatprice(*words, "experiment.splits=[long1]")
    assert (refused.code, "none fits" in refused.stderr) == (2, True)
