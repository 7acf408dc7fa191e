"""Plan which areas to connect to the network, and in which order.

  heatprice expand case=town.yaml changes.budget_per_year=5000000

Finds the plan with the highest net present value for each scenario of the case: as the company sees it,
the customers, or society. The best plan is proven up to 20 areas at one a year, and up to 13 at several.
A larger town gets the best plan found in time_limit_s, and a value that no plan can exceed.

  case=FILE           areas, links and scenarios (default: Lycksele, east of the river)
  changes.KEY=VALUE   alters the case, as in changes.areas_per_year=2 or changes.time_limit_s=10

Writes summary.json, years.csv and report.html. Without case=, it also writes example/case.yaml, to edit.
"""

from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.expand import expansion_study, present


def run(settings: Settings, notices: Notices) -> Outcome:
    return present(expansion_study(settings.case, settings.changes, notices), notices)
