"""When an hour's value became known, and what it seemed to be until then."""

import numpy as np
import pandas as pd

from heatprice.reading.hints import DemandHints
from heatprice.reading.series import read_demand


def read_counter(tmp_path, readings):
    path = tmp_path / "meter.csv"
    path.write_text("time,heat_mwh\n" + "".join(f"2024-01-01 {at},{mwh}\n" for at, mwh in readings.items()))
    return read_demand(path, DemandHints(kind="counter"), "UTC").table


def test_hours_wait_for_the_reading_that_ends_their_last_step(tmp_path):
    readings = {"00:00": 1000, "01:00": 1060, "01:57": 1117, "02:03": 1129, "03:00": 1186, "05:00": 1306}
    table = read_counter(tmp_path, readings | {"06:00": 1366})
    assert list(table["demand_mw"]) == [60, 63, 63, 60, 60, 60]
    known = ["01:00", "02:03", "03:00", "05:00", "05:00", "06:00"]
    assert list(table["known_at"]) == [pd.Timestamp(f"2024-01-01 {at}Z") for at in known]
    np.testing.assert_allclose(table["provisional_mw"], [60, 60, 63, np.nan, np.nan, 60])


def test_readings_on_every_hour_need_neither_column(tmp_path):
    table = read_counter(tmp_path, {"00:00": 1000, "01:00": 1060, "02:00": 1130})
    assert list(table) == ["demand_mw", "flag"]
