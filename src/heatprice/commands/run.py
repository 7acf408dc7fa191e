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
  plant, plant_file, pricing.*      as for `heatprice price`

Writes prices.csv, backtest.csv, metrics.json, clean.csv, report.html and model/.
"""

from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.inputs.plant import load_pricer
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.run.evaluate import evaluate
from heatprice.workflows.run.forecast import forecast, look_ahead
from heatprice.workflows.run.prepare import prepare
from heatprice.workflows.run.present import backtest_outcome, with_day
from heatprice.workflows.run.price import choose_day, cost_of_error, price
from heatprice.workflows.training import train_each


def run(settings: Settings, notices: Notices) -> Outcome:
    prepared = prepare(settings, notices)
    outlook = look_ahead(prepared.network, settings)
    pricer = load_pricer(settings, prepared.network, notices, outlook.history.hours["demand_mw"])
    choose_day(pricer, outlook)  # so that missing spot prices are told before any training

    forecasters = train_each(prepared.history, settings, prepared.training_end, notices)
    evaluation = evaluate(prepared, forecasters, settings, notices)
    coming = forecast(outlook, evaluation.forecaster.dataset, settings, notices)
    day = price(pricer, prepared, coming, settings.day, notices)
    cost = cost_of_error(pricer, prepared, evaluation.backtest, notices)

    outcome = backtest_outcome(prepared, evaluation, cost, day.currency, settings, notices, day)
    return with_day(outcome, prepared, coming.forecaster, day)
