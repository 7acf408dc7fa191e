"""Write an experiment's settings into conf/, where `retrain` and `publish` read them.

  heatprice adopt NAME
  heatprice adopt NAME model pricing.allocation      (these keys alone)

NAME is a DVC experiment, an MLflow run's name or id, a result folder, or params.yaml. For a sweep's folder
or run, it is the job that won.

The forecast's settings are taken whole: model, dataset, seed, issue and inputs. Others are taken only if they
were set for that run, so a fuel price that you have changed since stays. Every difference is shown.

  dry_run=true    show the differences, and write nothing

Writes conf/ and params.yaml. The champion stays until `heatprice retrain` finds the new model better.
"""

import pandas as pd

from heatprice.core.console import print_table
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.workflows.adopt.adoption import adopt, plan_adoption
from heatprice.workflows.adopt.differences import FORECAST_KEYS, ChangedSetting, shown
from heatprice.workflows.adopt.sources import earlier_run
from heatprice.workflows.pipeline.words import workspace_words


def main(words: list[str]) -> None:
    names, workspace, dry_run = workspace_words(words)
    if not names:
        raise InputError("adopt: needs the name of an experiment or a run. `heatprice compare` lists DVC's.")
    run = earlier_run(names[0], workspace)
    adoption = plan_adoption(run, workspace, only=names[1:])
    if not dry_run:
        adopt(adoption, workspace)

    if adoption.other_demand:
        Notices().warn(f"data.demand: {run.title} had other demand than this workspace has.")
    if adoption.taken:
        print_table(f"{'To take' if dry_run else 'Taken'} from {run.title}", _table(adoption.taken))
    if adoption.left:
        print_table("Left as they are. To take one, name its key after the run", _table(adoption.left))
    files = ", ".join(f"conf/{name}" for name in sorted(adoption.files))
    if not adoption.taken:
        print(f"\nThere is nothing to take from {run.title}.")
    elif dry_run:
        print(f"\nThis would change {files}.")
    else:
        print(f"\nChanged {files}.")
        if any(each.touches(FORECAST_KEYS) for each in adoption.taken):
            print("Run `heatprice retrain`, which promotes the new model if it beats the champion.")


def _table(found: list[ChangedSetting]) -> pd.DataFrame:
    rows = [(each.key, shown(each.ours), shown(each.theirs)) for each in found]
    return pd.DataFrame(rows, columns=["key", "conf/", "the run"])
