"""Read a meter, flag its faults and repair the short ones.

  heatprice clean data.demand=meter.csv data.timezone=Europe/Stockholm

  data.demand, data.timezone   the network (default: a synthetic town)
  data.weather                 optional; it improves the repairs
  data.customers               many meters, to cleanse, sum and cluster; with or without data.demand
  read.demand.*                hints for a file that cannot be read without them

Writes clean.csv (time, demand_mw, flag) and report.html. With data.customers also meters.csv (a row a meter),
meters_kw.csv (hourly use), meters_faults.csv and meters_sum.csv. Without data.demand, clean.csv is their sum.
"""

from heatprice.config.settings import NetworkSettings, Settings
from heatprice.core.notices import Notices
from heatprice.workflows.clean import clean_readings, present
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    return present(clean_readings(settings.part(NetworkSettings), settings.seed, notices), notices)
