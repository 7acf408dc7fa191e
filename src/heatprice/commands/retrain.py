"""Train a challenger, and promote it if it is better.

  heatprice retrain data.demand=meter.csv data.weather=weather.csv data.timezone=Europe/Stockholm

The first model becomes the champion. A later one must beat it on recent days that neither has trained on,
and is then fitted on all the data. Training ends at the last issue time that the demand reaches.

  data.demand, data.timezone   the network (default: a synthetic town)
  data.weather, data.country   its weather and public holidays
  model, dataset, seed         the challenger
  issue.*, inputs.*            what it forecasts, and from what; a champion with others is replaced
  day                          train as of this day's issue time, YYYY-MM-DD
  tracking.experiment          the registered model's name (default: heatprice)

Writes to the MLflow registry: mlflow.db and mlartifacts/ in the workspace, or MLFLOW_TRACKING_URI.
"""

from heatprice.config.settings import NetworkSettings, Settings, TrainingSettings
from heatprice.core.notices import Notices
from heatprice.workflows.champion import registry_of
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.retrain import retrain


def run(settings: Settings, notices: Notices) -> Outcome:
    source, training = settings.part(NetworkSettings), settings.part(TrainingSettings)
    return Outcome(metrics=retrain(source, training, registry_of(settings), notices).metrics)
