"""Plan which areas to connect to the network, and in which order.

  heatprice expand case=town.yaml changes.budget_per_year=5000000

Finds the plan with the highest net present value for each scenario of the case: as the company sees it,
the customers, or society. The town is a list of areas and links, or a map of buildings and streets.
Where the best plan cannot be proven in time_limit_s, the best one found comes with a value that none exceeds.

  case=FILE           areas and links or a map, and scenarios (default: Lycksele, east of the river)
  changes.KEY=VALUE   alters the case, as in changes.areas_per_year=2 or changes.time_limit_s=10

Writes summary.json, years.csv, report.html, and for a map plan.geojson.
Without case=, it also writes example/case.yaml, to edit.
"""

from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.expand import expansion_study, present


def run(settings: Settings, notices: Notices) -> Outcome:
    return present(expansion_study(settings.case, settings.changes, notices), notices)
