"""The workspace's archive of weather forecasts."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import heatprice as hp
from heatprice.api.arguments import settings_with
from heatprice.core.notices import Notices
from heatprice.inputs.weather.past_forecasts import archive_forecast, with_past_forecasts
from heatprice.workspace.forecasts import ForecastArchive
from tests.factory_town import ZONE, read, tables
from tests.files import town_hours, write_hours

TABLES = tables()
ISSUED = pd.Timestamp("2025-03-12 14:00", tz=ZONE)


def too_warm(issued):
    """A forecast without an issue time, as a service gives it."""
    return TABLES["weather"][issued - pd.Timedelta(hours=14) :][:60].tz_convert("UTC") + 2


def test_a_workspace_learns_the_error_of_its_forecasts(tmp_path):
    network = read(TABLES | {"weather_forecast": too_warm(ISSUED)})
    for days in range(-30, 3):  # the last two lie after the issue time
        issued = ISSUED + pd.Timedelta(days=days)
        archive_forecast(too_warm(issued) + 20 * (days > 0), issued, tmp_path, Notices())
    learnt = with_past_forecasts(network, settings_with(), tmp_path, ISSUED.tz_convert("UTC"), Notices())
    model, actual_mw = (
        hp.fit(network, model="ridge", day="2025-03-13"),
        TABLES["demand"].loc["2025-03-13", "demand_mw"],
    )
    before, after = (
        (hp.predict(model, each, "2025-03-13")["forecast_mw"] - actual_mw).mean()
        for each in (network, learnt)
    )
    assert before == pytest.approx(-4, abs=1.5)  # 2 °C at 2 MW each
    assert abs(after) < abs(before) / 2


def test_only_the_runs_that_were_used_are_kept_and_a_damaged_month_costs_no_other(tmp_path):
    runs, notices = TABLES["weather_forecast"], Notices(quiet=True)
    archive = ForecastArchive(tmp_path / "weather_forecasts")
    for issued in (ISSUED - pd.Timedelta(days=20), ISSUED, ISSUED):
        archive_forecast(runs, issued, tmp_path, notices)
    kept = archive.read()[0]["issued"].dt.tz_convert(ZONE).dt.strftime("%m-%d %H")
    assert kept.value_counts().to_dict() == {"02-20 12": 90, "03-12 12": 90}

    (archive.folder / "2025-03.parquet").write_bytes(b"PAR1")
    archive_forecast(runs, ISSUED, tmp_path, notices)
    assert (archive.folder / "2025-03.parquet").read_bytes() == b"PAR1"
    assert "could not be archived" in notices.warnings[0]
    table, [warning] = archive.read()
    assert (len(table), "2025-03.parquet: is damaged" in warning) == (90, True)

    table.attrs = {"format": 2}
    table.to_parquet(archive.folder / "2025-03.parquet")
    assert "has format 2" in archive.read()[1][0]


def test_publish_archives_its_forecast_for_the_other_commands(town):
    coming = town_hours("2025-03-19", "2025-03-21")[["temperature"]] + 1
    write_hours(Path("coming.csv"), coming)
    town.publish("data.weather_forecast=coming.csv")
    kept, _ = ForecastArchive(town.workspace / "weather_forecasts").read()
    assert set(kept["issued"]) == {kept.index[0]} == {pd.Timestamp("2025-03-19 14:00", tz=ZONE)}
    np.testing.assert_allclose(kept["temperature"], coming["temperature"][14:48])
    for words in (
        ["retrain", "model=ridge", "dataset=A", "day=2025-03-16"],
        ["forecast", "at=2025-03-21T09:00"],
    ):
        assert "1 past weather forecasts" in town.run(*words).stdout
