"""Show how each of your files is read, and draw it.

  heatprice inspect data.weather=station.csv data.electricity=spot.json data.timezone=Europe/Stockholm

  data.demand, data.weather, data.weather_forecast, data.electricity, data.customers, data.inputs
  data.timezone   the network's zone
  currency        of the spot prices to take (default: the plant's)
  read.*          hints for a file that cannot be read without them

Writes report.html and, for the files that are given, weather.csv (time, temperature, solar, wind) and
electricity.csv (time, price). The values are hourly, in our units, and not yet cleansed.
"""

from heatprice.config.settings import NetworkSettings, PlantSettings, Settings
from heatprice.core.notices import Notices
from heatprice.workflows.inspect import present, read_files
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    readings = read_files(
        settings.part(NetworkSettings), settings.part(PlantSettings), settings.currency, notices
    )
    return present(readings, notices)
