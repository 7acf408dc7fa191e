"""The workspace's invoices/ folder. Each run that issues any adds one batch, and no batch is ever changed.

invoices/2026-01/1/ holds invoices.json, and hours.parquet with the use behind each invoice.
"""

import hashlib
import json
import shutil
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import parquet

from heatprice.core.errors import HeatpriceError
from heatprice.core.files import write_atomically
from heatprice.core.formats import StoredFormat
from heatprice.core.schema import Schema
from heatprice.pricing.invoices.batch import Batch, Invoice, Terms

ISSUED_INVOICES = StoredFormat("batch of invoices")
_RECORD, _HOURS = "invoices.json", "hours.parquet"


class _BatchRecord(Schema):
    format: int
    hours_sha256: str
    terms: Terms
    invoices: list[Invoice]


@dataclass(frozen=True)
class Issued:
    workspace: Path

    def folder(self, month: date) -> Path:
        return self.workspace / "invoices" / f"{month:%Y-%m}"

    def read(self, month: date) -> list[Batch]:
        """In the order of issue."""
        folder = self.folder(month)
        return [_read_batch(folder / str(number)) for number in range(1, self._last(month) + 1)]

    def add(self, batch: Batch) -> None:
        """The batch appears whole, by one rename, or not at all. The caller holds the lock."""
        month, hours = batch.terms.month, _hours_file(batch)
        record = _BatchRecord(
            format=ISSUED_INVOICES.version,
            hours_sha256=hashlib.sha256(hours).hexdigest(),
            terms=batch.terms,
            invoices=batch.invoices,
        )
        scratch = self.folder(month) / ".staging"
        shutil.rmtree(scratch, ignore_errors=True)  # left by a process that was killed
        write_atomically(scratch / _HOURS, hours)
        write_atomically(scratch / _RECORD, record.model_dump_json(indent=1) + "\n")
        scratch.rename(scratch.with_name(str(self._last(month) + 1)))

    def _last(self, month: date) -> int:
        return max(
            (int(path.name) for path in self.folder(month).glob("*") if path.name.isdigit()), default=0
        )


def _hours_file(batch: Batch) -> bytes:
    """A row for each invoice and hour, in that order."""
    table = pa.table({"use_kwh": batch.use_kwh.ravel(), "estimated": batch.estimated.ravel()})
    parquet.write_table(table, content := pa.BufferOutputStream(), compression="zstd")
    return content.getvalue().to_pybytes()


def _read_batch(folder: Path) -> Batch:
    try:
        document = ISSUED_INVOICES.migrated(json.loads((folder / _RECORD).read_bytes()))
        record, hours = _BatchRecord.model_validate(document), (folder / _HOURS).read_bytes()
        if hashlib.sha256(hours).hexdigest() != record.hours_sha256:
            raise ValueError("the hours are not those that were issued")
    except (OSError, ValueError, KeyError, TypeError):
        raise HeatpriceError(
            f"{folder}: these issued invoices are damaged or missing. Restore the folder from a backup; "
            "without it, customers would be billed twice."
        ) from None
    except HeatpriceError as error:
        raise HeatpriceError(f"{folder}: {error}") from None
    table = parquet.read_table(pa.BufferReader(hours))
    use_kwh, estimated = (
        np.reshape(column.to_numpy(), (len(record.invoices), -1)) for column in table.columns
    )
    return Batch(record.terms, record.invoices, use_kwh, estimated)
