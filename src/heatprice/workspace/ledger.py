"""The workspace's ledger.json. It is one file, so it is written whole or not at all."""

import json
from pathlib import Path

from heatprice.core.errors import HeatpriceError
from heatprice.core.files import write_atomically
from heatprice.core.formats import StoredFormat
from heatprice.pricing.ledger.entries import Ledger

LEDGER = StoredFormat("ledger")


def ledger_path(workspace: Path) -> Path:
    return workspace / "ledger.json"


def read_ledger(workspace: Path) -> Ledger | None:
    """None if nothing was settled yet."""
    if not (path := ledger_path(workspace)).exists():
        return None
    try:
        return Ledger.model_validate(LEDGER.migrated(json.loads(path.read_bytes())))
    except (ValueError, KeyError, TypeError):
        raise HeatpriceError(
            f"{path}: is damaged. Restore it, or move it away to settle every month afresh."
        ) from None
    except HeatpriceError as error:
        raise HeatpriceError(f"{path}: {error}") from None


def write_ledger(workspace: Path, ledger: Ledger) -> None:
    """The caller holds the lock."""
    write_atomically(ledger_path(workspace), ledger.model_dump_json(indent=2) + "\n")
