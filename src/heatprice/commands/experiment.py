"""Test sun and wind as inputs, as Li, Wallin and Song (2017) did.

  heatprice experiment data.demand=meter.csv data.weather=weather.csv data.timezone=Europe/Stockholm

Trains their Elman network on working days, for each split, dataset, window and depth. It looks
1 to 4 hours ahead, so its errors cannot be compared with a backtest's.

  data.demand, data.timezone        the network (default: a synthetic town)
  data.weather, data.country        its weather and public holidays
  dataset                           A, B, C or D (default: each that the weather allows)
  experiment.splits                 [short,long1,long2,long3]: 5 months, then 1; or 1-3 years, then 1
  experiment.window_hours           [2,4,8]
  experiment.layers                 [4,8]
  split.test_start, split.test_end  where each test starts, and the last day to use

Writes table_4_2.csv (overall), table_4_3.csv (MAPE by demand band), table_4_4.csv (MAD by band),
histograms.csv, summary.json and report.html.
"""

from dataclasses import replace

from heatprice.config.settings import NetworkSettings, Settings
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_network
from heatprice.workflows.experiment import experiment
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    network = read_network(settings.part(NetworkSettings), notices, need_weather=True)
    outcome = experiment(
        network, settings.experiment, settings.split, settings.dataset, settings.seed, notices
    )
    return replace(outcome, inputs=settings.data.demand + settings.data.weather)
