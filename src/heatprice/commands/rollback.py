"""Make the previous champion the champion again.

  heatprice rollback workspace=town

Run it again to go further back. Days that are published stay as they are; `publish revise=REASON` redoes one.

  tracking.experiment   the registered model's name (default: heatprice)

Moves the registry's `champion` alias, and logs a run that says so.
"""

from heatprice.config.settings import Settings
from heatprice.core.notices import Notices
from heatprice.workflows.champion import registry_of, roll_back
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    notices.note(roll_back(registry_of(settings)))
    return Outcome()
