"""The main job: cleanse, train, backtest, price the next day, report.

  heatprice run data.demand=meter.csv data.weather=weather.csv data.timezone=Europe/Stockholm

The next day is the one after the last reading. Without weather for it, the last whole day is replayed.

  data.demand, data.timezone        the network (default: a synthetic town)
  data.weather, data.country        its weather and public holidays
  data.weather_forecast             used for the hours after each issue time
  data.electricity                  spot prices
  day                               price this day instead, YYYY-MM-DD
  split.test_start, split.test_end  the test period (default: the last year, or third of the history)
  model, dataset, backtest.*        as for `heatprice backtest`
  issue.*, inputs.*, data.inputs    the same
  plant, plant_file, pricing.*      as for `heatprice price`

Writes prices.csv, explanation.csv, clean.csv, and all that `heatprice backtest` writes.
"""

from heatprice.config.settings import NetworkSettings, PlantSettings, Settings, TrainingSettings
from heatprice.core.notices import Notices
from heatprice.inputs.plant import load_pricer
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.run.backtest import evaluate, prepare
from heatprice.workflows.run.issued_prices import issued_prices
from heatprice.workflows.run.next_day import choose_day, forecast_ahead, look_ahead, price
from heatprice.workflows.run.present import run_outcome
from heatprice.workflows.training import train_each


def run(settings: Settings, notices: Notices) -> Outcome:
    source, plant, seed = settings.part(NetworkSettings), settings.part(PlantSettings), settings.seed
    prepared = prepare(
        source, settings.split, settings.backtest.weather_noise, seed, notices, settings.workspace
    )
    issue = look_ahead(prepared.network, source)
    pricer = load_pricer(plant, prepared.network, notices, issue.known_mw)
    choose_day(pricer, issue)  # so that missing spot prices are told before any training

    forecasters = train_each(prepared.test, settings.part(TrainingSettings), notices)
    evaluation = evaluate(prepared, forecasters, settings.backtest, seed, notices)
    coming = forecast_ahead(issue, evaluation.forecaster, seed, notices)
    day = price(
        pricer, prepared.network, coming, settings.day, notices, Records.of(settings.workspace, settings.data)
    )
    issued = issued_prices(pricer, prepared, evaluation.backtest, settings.data, notices, evaluation.horizons)

    return run_outcome(prepared, evaluation, issued, coming, day, plant.files, notices)
