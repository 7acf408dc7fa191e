"""Issue a month's invoices once. What changes later is billed as a correction, and only when asked for."""

from dataclasses import replace

from heatprice.config.settings import InvoiceSettings
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.pricing.invoices.batch import Batch, Invoice
from heatprice.pricing.tariffs.metered import some_names
from heatprice.workflows.invoices.drafting import draft_invoices
from heatprice.workspace.invoices import Issued
from heatprice.workspace.state import one_at_a_time


def issue_invoices(settings: InvoiceSettings, notices: Notices) -> list[Batch]:
    """All that has been issued for the month, by earlier runs and by this one."""
    if (month := settings.month) is None:
        raise InputError("month: missing. Name the month to invoice, as in month=2026-01.")
    if not settings.data.customers:
        raise InputError("data.customers: missing. Give the customers' hourly use with data.customers=FILE.")
    issued = Issued(settings.workspace)
    with one_at_a_time(settings.workspace, "invoice"):
        earlier = issued.read(month)
        batch = _still_to_issue(draft_invoices(settings, month, notices), earlier, notices)
        if batch.invoices:
            issued.add(batch)
    corrections = sum(invoice.corrects is not None for invoice in batch.invoices)
    notices.note(
        f"Issued now: {len(batch.invoices) - corrections:,} invoice(s) and {corrections:,} correction(s). "
        f"Issued before, and unchanged: {sum(len(each.invoices) for each in earlier):,}."
    )
    return [*earlier, batch] if batch.invoices else earlier


def _still_to_issue(draft: Batch, earlier: list[Batch], notices: Notices) -> Batch:
    """Invoices for those that have none and, given a reason, corrections. Numbers run on without a gap."""
    terms, count = draft.terms, sum(len(batch.invoices) for batch in earlier)
    if earlier and earlier[0].terms.currency != terms.currency:
        raise InputError(
            f"month: {terms.month:%Y-%m} was invoiced in {earlier[0].terms.currency}, but its prices are "
            f"now in {terms.currency}. Publish them in the currency of the invoices."
        )
    latest = {invoice.customer: invoice for batch in earlier for invoice in batch.invoices}
    due, changed = dict[int, Invoice](), []
    for place, invoice in enumerate(draft.invoices):
        changes: dict[str, object] = {"number": f"{terms.month:%Y%m}-{count + len(due) + 1:05}"}
        if last := latest.pop(invoice.customer, None):
            if invoice.lines.charges_as(last.lines):
                continue
            if not terms.reason:
                changed.append(invoice.customer)
                continue
            changes |= {"corrects": last.number, "before": last.lines}
        due[place] = invoice.model_copy(update=changes)
    if changed:
        notices.warn(
            f"A price, reading or charge has changed since these were invoiced: {some_names(changed)}. "
            "Their invoices stay. To bill the difference as a correction, add revise=REASON."
        )
    if latest:
        notices.note(f"Invoiced before, and not in this run: {some_names(latest)}. Their invoices stay.")
    places = list(due)
    return replace(
        draft, invoices=[*due.values()], use_kwh=draft.use_kwh[places], estimated=draft.estimated[places]
    )
