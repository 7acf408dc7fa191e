"""Clear a merit-order heat market on a regional network.

  heatprice market case=region.yaml out=results/market

Producers bid their levelised cost, and the last bid needed sets the price of each step. Each town and
producer is compared with how it does alone. A case with `thermal` also follows the water's temperature
through the pipes; with `thermal` and no `market`, it does only that.

  case=FILE          the case (default: a synthetic region like Styria, written to example/ for editing)
  changes.KEY=VALUE  alters a value of the case, as in changes.market.markup=0.05
  forecast=FILE      also clears a forecast day (time, demand_mw), such as the prices.csv of `heatprice run`
  data.electricity   that day's spot prices

Writes prices.csv, output.csv, limits.csv, units.csv, rounds.csv, summary.json and report.html. With several
towns: towns.csv, producers.csv, alone_prices.csv and pipes.csv. With `thermal`: temperatures.csv,
thermal.csv, junctions.csv and pipe_flows.csv. If asked for: sensitivity.csv, settlement.csv and
forecast_prices.csv.
"""

from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.market import market_study, present


def run(settings: Settings, notices: Notices) -> Outcome:
    result = market_study(
        settings.case, settings.changes, settings.forecast, settings.data, settings.read, notices
    )
    return present(result, notices)
