"""List the workspace's DVC experiments, the best first.

  heatprice compare

Each has its error on the validation days, which ranks them, its error on the test days, the mean price of
its next day, and how its settings differ from conf/. `heatprice adopt NAME` takes one into production.
"""

from heatprice.core.console import print_table
from heatprice.core.errors import InputError
from heatprice.workflows.adopt.comparison import compare_experiments
from heatprice.workflows.pipeline.words import workspace_words


def main(words: list[str]) -> None:
    names, workspace, _ = workspace_words(words)
    if names:
        raise InputError(f'"{names[0]}": compare takes only workspace=DIR. Leave it out.')
    if (table := compare_experiments(workspace)).empty:
        print("There are no DVC experiments yet. Make one, as in `dvc exp run -S model=ridge`.")
    else:
        print_table("DVC experiments", table)
