"""Forecast the demand from the latest reading on, at any time of day.

  heatprice forecast data.demand=meter.csv data.weather=weather.csv data.timezone=Europe/Stockholm
  heatprice forecast at=2026-01-15T09:30 issue.days=7 what_if.temperature=-5

The champion forecasts if the workspace has one. If not, a model is trained. No plant is needed.

  at                     on the network's clock; nothing later is used (default: now)
  issue.days             days after today, up to 14 (default: the champion's, or 1)
  issue.quantiles        others beside P10 and P90, as in [0.05,0.95]
  what_if.NAME           add this to temperature, solar, wind or one of inputs.future
  data.*, inputs.*       as for `heatprice backtest`
  model, dataset, seed   what to train if there is no champion

Writes forecast.csv, summary.json, and explanation.csv: why tomorrow differs from the last known day.
"""

from heatprice.config.settings import PublishSettings, Settings, TrainingSettings
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.report.run.backtest import by_day, causes
from heatprice.workflows.forecast import forecast_now
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    source, training = settings.part(PublishSettings), settings.part(TrainingSettings)
    ahead = forecast_now(source, training, settings.at, settings.what_if, notices)
    zone, metrics = ahead.timezone, {"tomorrow_mwh": float(ahead.explanation["forecast_mw"].sum())}
    return Outcome(
        files={
            "forecast.csv": csv_text(ahead.hours, zone),
            "explanation.csv": csv_text(ahead.explanation, zone),
            "summary.json": json_text(metrics | {"model": ahead.model} | notices.as_dict()),
        },
        tables={
            "The demand ahead": by_day(ahead.hours, zone),
            "Tomorrow against the last known day, mean MW": causes(ahead.explanation),
        },
        metrics=metrics,
        inputs=settings.data.files,
    )
