"""Train once, then forecast each test day as it would have been issued.

  heatprice backtest data.demand=meter.csv data.timezone=Europe/Stockholm split.test_start=2025-01-01

  data.demand, data.timezone        the network (default: a synthetic town)
  data.weather, data.country        its weather and public holidays
  data.weather_forecast             used for the hours after each issue time
  split.test_start, split.test_end  the test period (default: the last year, or third of the history)
  data.inputs, data.holidays        your own inputs and days off
  inputs.future, inputs.past        the columns that are known ahead, and those that are not
  issue.time, issue.days            when the forecast is made (14:00), and for how many days (1)
  model                             blend (default), elman, enn, fusion, lightgbm, ridge, signature, naive,
                                    sklearn or chronos
  dataset                           A, B, C, D or best (default)
  backtest.retrain_every_days       train again this often
  backtest.weather_noise            1 adds a typical forecast's error to the measured weather
  plant, plant_file, data.electricity  to show what the error does to price and revenue

Writes backtest.csv, horizons.csv, issued_prices.csv, metrics.json, report.html and model/.
"""

from heatprice.config.settings import NetworkSettings, PlantSettings, Settings, TrainingSettings
from heatprice.core.notices import Notices
from heatprice.inputs.plant import NeedsSpotPrices, load_pricer
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.run.backtest import evaluate, prepare
from heatprice.workflows.run.issued_prices import issued_prices
from heatprice.workflows.run.present import backtest_outcome
from heatprice.workflows.training import train_each


def run(settings: Settings, notices: Notices) -> Outcome:
    source, plant, seed = settings.part(NetworkSettings), settings.part(PlantSettings), settings.seed
    prepared = prepare(
        source, settings.split, settings.backtest.weather_noise, seed, notices, settings.workspace
    )
    try:
        pricer = load_pricer(plant, prepared.network, notices)
    except NeedsSpotPrices as error:
        pricer = None
        notices.note(f"The test days are not priced. {error}")
    forecasters = train_each(prepared.test, settings.part(TrainingSettings), notices)
    evaluation = evaluate(prepared, forecasters, settings.backtest, seed, notices)
    issued = (
        issued_prices(pricer, prepared, evaluation.backtest, settings.data, notices, evaluation.horizons)
        if pricer
        else None
    )
    return backtest_outcome(prepared, evaluation, issued, plant.files, notices)
