"""Generate params.yaml from conf/, before `dvc repro`.

  heatprice params model=ridge && dvc repro

Run it in a workspace. `dvc exp run` does the same by itself, but `dvc repro` does not.
"""

from pathlib import Path

from heatprice.workflows.pipeline.git import tell_dvc_about_git
from heatprice.workflows.pipeline.params_file import write_params


def main(words: list[str]) -> None:
    write_params(Path(), words)
    tell_dvc_about_git(Path())
