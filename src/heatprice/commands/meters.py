"""Forecast every meter with one model, and find those that need a visit.

  heatprice meters data.customers=meters.parquet data.weather=weather.csv data.timezone=Europe/Stockholm

  data.customers                    hourly use in kW (default: synthetic meters)
  data.weather, data.country        the weather and public holidays; also data.weather_forecast
  split.test_start, split.test_end  the test period (default: the last 14 days)
  day                               the day to forecast (default: the one after the readings)
  meters.groups=FILE                customer and area
  meters.model=latest               a stored model, in place of training; or a run's id, or a folder
  meters.engine=ray                 work on a running cluster, at meters.address=HEAD:6379
  meters.chunk                      meters in memory at a time (250)
  bills.volume.*, bills.return_temperature.*  to find poor cooling
  bills.shift.*                     how much load can move, where the day's prices are published

Writes backtest.parquet, forecast.parquet, the same for areas, meters.csv, visits.csv, summary.json,
report.html and model/.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from heatprice.config.settings import NetworkSettings, Settings, WorkspaceSettings
from heatprice.core.files import staged_folder
from heatprice.core.notices import Notices
from heatprice.workflows.meters.present import present
from heatprice.workflows.meters.study import forecast_meters
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    source, store, bills = settings.part(NetworkSettings), settings.part(WorkspaceSettings), settings.bills
    files = [*settings.data.files, *bills.volume.files, *bills.return_temperature.files]
    # Under `out`, which a cluster's nodes share.
    with staged_folder(settings.out.resolve()) as out, TemporaryDirectory(dir=out) as scratch:
        result = forecast_meters(
            settings.meters, source, settings.split, bills, store, settings.seed, Path(scratch), out, notices
        )
        return present(result, [*files, *filter(None, [settings.meters.groups])], notices)
