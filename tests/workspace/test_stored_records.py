"""The ledger, issued invoices and plans as format 1 wrote them. The samples are synthetic, and never change.

The invoices are a house's February at 500 SEK/MWh: 60 kWh a day and a fee of 1 a day. One hour was estimated
at 2 kWh, and later read as 4.
"""

import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from heatprice.core.errors import HeatpriceError
from heatprice.report.invoice.page import invoice_pages
from heatprice.workspace.invoices import Issued
from heatprice.workspace.ledger import read_ledger, write_ledger
from heatprice.workspace.plans import keep_plan, plan_before

MONTH = date(2026, 2, 1)


def read_invoices(workspace):
    return Issued(workspace).read(MONTH)


def read_plan(workspace):
    def refuse(message):
        raise HeatpriceError(message)

    return plan_before(workspace, date.max, True, refuse)


RECORDS = {
    "ledger.json": read_ledger,
    "invoices/2026-02/2/invoices.json": read_invoices,
    "plans/2026-01-05.json": read_plan,
}


@pytest.fixture
def workspace(tmp_path):
    return shutil.copytree(Path(__file__).with_name("samples"), tmp_path / "workspace")


def test_the_first_ledger_opens(workspace):
    ledger = read_ledger(workspace)
    assert (ledger.last_closed, ledger.entries[0].fees) == ("2025-02", 900)


def test_the_first_invoices_open_and_print(workspace):
    first, correction = read_invoices(workspace)
    assert first.invoices[0].billed.total == Decimal("1085.00")  # (840 + 28) x 1.25
    assert correction.invoices[0].billed.total == Decimal("1.25")
    assert [(batch.use_kwh.sum(), batch.estimated.sum()) for batch in (first, correction)] == [
        (1680, 1),
        (1682, 0),
    ]
    assert "late reading" in next(invoice_pages(correction))


def test_the_first_plan_opens(workspace):
    state = read_plan(workspace).closing[date(2026, 1, 5)]
    assert (state.level_mwh, state.units["wood"].for_hours) == ({"tank": 100}, 24)
    assert state.stored_cost_per_mwh == (20, 2)


@pytest.mark.parametrize("name", RECORDS)
def test_a_cut_off_or_later_record_is_named_and_not_used(workspace, name):
    text, place = (workspace / name).read_text(), name.partition("/")[0]
    later = text.replace('"format": 1', '"format": 99')
    for other, cause in [(text[:200], "damaged"), (later, "has format 99")]:
        (workspace / name).write_text(other)
        with pytest.raises(HeatpriceError, match=f"{place}.*{cause}"):
            RECORDS[name](workspace)


@pytest.mark.parametrize(
    "write",
    [
        lambda folder: write_ledger(folder, read_ledger(folder).model_copy(update={"entries": []})),
        lambda folder: Issued(folder).add(read_invoices(folder)[0]),
        lambda folder: keep_plan(folder, read_plan(folder).model_copy(update={"currency": "SEK"})),
    ],
    ids=list(RECORDS),
)
def test_a_full_disk_leaves_the_records_as_they_were(workspace, monkeypatch, write):
    def files():
        return {path: path.read_bytes() for path in workspace.rglob("*") if path.is_file()}

    def full_disk(_):
        raise OSError("No space left on device")

    before = files()
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        write(workspace)
    assert files() == before
