"""A workspace's Hydra plugin names this module, so it must not move."""

import sys
from pathlib import Path

from heatprice.config.scalars import read_as_meant
from heatprice.workflows.pipeline import generated


def register_resolver(workspace: Path) -> None:
    """Prepare Hydra for a workspace's conf/. In `dvc exp run`, this is all of heatprice that runs."""
    generated.register_resolver(workspace)
    if "dvc.utils.hydra" in sys.modules:
        read_as_meant()
