"""The files of `heatprice invoice`. They follow from the records alone, so a second run writes the same."""

import re
import unicodedata

import pandas as pd

from heatprice.core.files import csv_text
from heatprice.core.notices import Notices
from heatprice.pricing.invoices.batch import Batch, Invoice
from heatprice.report.invoice.page import invoice_pages
from heatprice.report.workbook import workbook
from heatprice.workflows.outcome import Outcome

_LONGEST_NAME = 40


def present(batches: list[Batch], notices: Notices) -> Outcome:
    terms = batches[0].terms
    table = pd.DataFrame(
        {
            "customer": invoice.customer,
            "month": f"{terms.month:%Y-%m}",
            **dict(invoice.billed),
            "currency": terms.currency,
            "number": invoice.number,
            "corrects": invoice.corrects or "",
            "reason": batch.terms.reason if invoice.corrects else "",
            "page": page_name(invoice),
        }
        for batch in batches
        for invoice in batch.invoices
    ).astype({"use_mwh": float})
    if estimated := int(table["estimated_hours"].sum()):
        notices.note(f"{estimated:,} hour(s) had no reading, and are estimated. See estimated_hours.")
    pages = {
        page_name(invoice): page.encode()
        for batch in batches
        for invoice, page in zip(batch.invoices, invoice_pages(batch), strict=True)
    }
    sums = {name: f"{table[name].sum():,}" for name in ("energy", "net", "vat", "total")}
    shown = {"customers": table["customer"].nunique(), "use_mwh": table["use_mwh"].sum(), **sums}
    return Outcome(
        files={"invoices.csv": csv_text(table), "invoices.xlsx": workbook(table, "invoices"), **pages},
        replaces=["pages/[0-9]*-[0-9]*.html"],
        tables={f"Invoiced for {terms.month:%Y-%m}, in {terms.currency}": pd.DataFrame([shown])},
        metrics={"total": float(table["total"].sum())},
    )


def page_name(invoice: Invoice) -> str:
    """The number makes it unique. Of the customer's name, it keeps what every file system takes."""
    plain = unicodedata.normalize("NFKD", invoice.customer).encode("ascii", "ignore").decode()
    words = "-".join([invoice.number, *re.findall("[A-Za-z0-9_]+", plain[:_LONGEST_NAME])])
    return f"pages/{words}.html"
