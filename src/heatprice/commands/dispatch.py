"""Find the least-cost way to run the plants of a pipe network.

  heatprice dispatch case=network.yaml out=results/plan
  heatprice dispatch -m case=network.yaml changes.fuels.gas.price_per_mwh=30,40,50
  heatprice dispatch case=network.yaml changes.commitment=true changes.spill=false

The case is a plant file with nodes, pipes and scenarios; see docs/dispatch.md.

  case=FILE           default: a synthetic network, which is also written to example/ for you to edit
  changes.KEY=VALUE   alters a value of the case; null removes an entry

Writes report.html, summary.json, scenarios.csv, pipes.csv and shortages.csv, and step by step units.csv,
commitment.csv, flows.csv, storage.csv, nodal_prices.csv, demand.csv and unserved.csv. Other scenarios go to
scenarios/NAME.
"""

from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.dispatch import dispatch_study, present


def run(settings: Settings, notices: Notices) -> Outcome:
    return present(dispatch_study(settings.case, settings.changes, settings.seed, notices), notices)
