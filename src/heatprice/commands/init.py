"""Lay out a DVC workspace for your own data.

  heatprice init town data.demand=meter.csv data.weather=weather.csv data.timezone=Europe/Stockholm
  cd town && dvc repro

Settings after the folder's name go into its conf/config.yaml, where you can edit them later.
Every command that is run in the folder, or with workspace=DIR, uses that conf/. No file is replaced.

Writes conf/, dvc.yaml, params.yaml and pipelines/schedule/, and starts a git repository if need be.
"""

from pathlib import Path

from heatprice.core.errors import InputError
from heatprice.workflows.pipeline.layout import lay_out_workspace


def main(words: list[str]) -> None:
    if not words or "=" in words[0]:
        raise InputError("init: needs a folder. Name it first, as in `heatprice init my-network`.")
    workspace = Path(words[0]).expanduser()
    data = lay_out_workspace(workspace, words[1:])
    print(f"The workspace is in {workspace.resolve()}. Go there, and run `dvc repro`.")
    if not data.demand:
        print("Its town is synthetic. Name your files in conf/config.yaml, then run `heatprice params`.")
