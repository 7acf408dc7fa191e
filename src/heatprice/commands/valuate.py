"""Value lower network temperatures: who gains, how much and how soon.

  heatprice valuate case=village.yaml
  heatprice valuate changes.levels.ULTDH.heat_price_per_mwh=270

Each temperature level is compared with the first, for the company, its consumers, the two
together (the community) and society.

  case=FILE          a plant file with levels, demand, profile, network and substations
                     (default: 105 houses in Nivå, Denmark, written to example/case.yaml)
  changes.KEY=VALUE  alters a value of the case, as in changes.interest_rate=0.06

Writes summary.json, technologies.csv, sensitivity.csv, ranges.csv, cashflows.csv,
report.html and, with loans, financing.csv.
"""

from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.valuate import present, temperature_study


def run(settings: Settings, notices: Notices) -> Outcome:
    return present(temperature_study(settings.case, settings.changes, notices), notices)
