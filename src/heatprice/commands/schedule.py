"""Write the workspace's schedule files anew.

  heatprice schedule workspace=town

Do so after an upgrade, a move, or a change of data.timezone or issue.time, and then install them again.

Writes pipelines/schedule/ in the workspace, keeps the earlier files in previous/ there, and writes
heatprice.env if there is none.
"""

from heatprice.config.settings import Settings
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.synthetic import town
from heatprice.workflows.outcome import Outcome
from heatprice.workspace.schedule import renew_schedule


def run(settings: Settings, notices: Notices) -> Outcome:
    workspace, zone = settings.workspace, settings.data.timezone or town.TIMEZONE
    if not (workspace / "conf" / "config.yaml").is_file():
        raise InputError(f"{workspace.resolve()}: has no conf/ for the jobs to read. Run `heatprice init`.")
    changed = renew_schedule(workspace, zone, settings.issue.issue_time)
    notices.note(*[f"Install this again: {path}" for path in changed] or ["The files are up to date."])
    return Outcome()
