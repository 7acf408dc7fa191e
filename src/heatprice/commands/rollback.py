"""Make the previous champion the champion again.

  heatprice rollback workspace=town

Run it again to go further back. Days that are published stay as they are; `publish revise=REASON` redoes one.

  tracking.experiment   the registered model's name (default: heatprice)

Moves the registry's `champion` alias, and logs a run that says so.
"""

import time

from heatprice.config.settings import Settings
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.workflows.champion import loadable_predecessor, registry_of
from heatprice.workflows.outcome import Outcome
from heatprice.workspace.promotion import record, restore
from heatprice.workspace.state import keep_champion, one_at_a_time
from heatprice.workspace.tracking import RunRecord


def run(settings: Settings, notices: Notices) -> Outcome:
    registry, place = registry_of(settings), settings.workspace.resolve()
    if registry.champion() is None:
        raise InputError(f"{place}: has no champion to roll back. Check workspace=DIR.")
    with one_at_a_time(settings.workspace, "registry"):
        champion = registry.champion()
        if champion is None or (earlier := loadable_predecessor(registry, champion)) is None:
            raise InputError(
                f"{place}: no earlier champion can be loaded. Run `heatprice retrain` for a new one."
            )
        version, model = earlier
        reason = f"Rolled back from version {champion.number} to version {version.number}."
        restore(registry, version, reason)
        keep_champion(settings.workspace, model)
        record(registry, RunRecord("rollback", time.time(), {}, {"reason": reason}))
    notices.note(reason)
    return Outcome()
