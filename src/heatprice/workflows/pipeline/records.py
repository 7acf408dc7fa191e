"""A true-up or a production plan carries on from the workspace's records, so DVC must watch them.

They need not exist, and so cannot be a stage's deps. A stage that always runs keeps their hash instead.
"""

import hashlib
import re
from pathlib import Path
from typing import Any

import yaml

from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.plant.units import COMMITMENT_KEYS

_RECORDS = ("ledger.json", "published/*.json", "plans/*.json")
_SWITCHES_UNITS = re.compile("|".join(("commitment", *COMMITMENT_KEYS)))


def may_use_records(config: Any, plant_text: str) -> bool:
    """From the settings alone, so it errs towards yes. An earlier release's conf/ lacks these keys."""
    plant = f"{plant_text} {config.plant} {config.get('changes')}"
    days = config.get("issue", {}).get("days", 1)
    return bool(config.pricing.get("true_up") or str(days) != "1" or _SWITCHES_UNITS.search(plant))


def records_sha256(workspace: Path) -> str:
    digest = hashlib.sha256()
    for file in sorted(file for pattern in _RECORDS for file in workspace.glob(pattern)):
        digest.update(file.relative_to(workspace).as_posix().encode() + file.read_bytes())
    return digest.hexdigest()


def require_watched(notices: Notices) -> None:
    """For a stage whose price uses the records."""
    if "generated.records" not in Path("dvc.yaml").read_text(encoding="utf-8"):
        notices.warn(
            "dvc.yaml: is from an earlier release, and DVC will not see that the published days, the ledger "
            "or the plans change this price. Replace it with the one from a new `heatprice init`."
        )
    elif not yaml.safe_load(Path("params.yaml").read_bytes())["generated"].get("records"):
        raise InputError(
            "params.yaml: the price now carries on from the workspace's plans or ledger, which DVC does not "
            "yet watch. Run `heatprice params` first, or use `dvc exp run`."
        )
