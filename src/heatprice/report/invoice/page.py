"""An invoice as a page that is fit to print. It has no scripts, and fetches nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, partial
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from heatprice.pricing.invoices.batch import Batch, Invoice, Terms
from heatprice.pricing.invoices.lines import CHARGES, to_cents
from heatprice.report.invoice.hours import HourTables
from heatprice.report.language import Language, language


def invoice_pages(batch: Batch) -> Iterator[str]:
    """A page for each of its invoices."""
    terms, words = batch.terms, language(batch.terms.language)
    jinja = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    source = files("heatprice.report.invoice").joinpath("invoice.html").read_text(encoding="utf-8")
    shared = {
        "terms": terms,
        "words": words,
        "text": words.text,
        "month": words.month(terms.month),
        "last_year": words.month(terms.month.replace(year=terms.month.year - 1)),
        "day": cache(words.day),
        "date": words.day(terms.created.date()),
        "mix": [
            (words.source(name), words.percent(share, 1), share)
            for name, share in terms.fuel_mix.shares.items()
        ],
    }
    template, tables, wording = (
        jinja.from_string(source, shared),
        HourTables(terms, words),
        _Wording(terms, words),
    )
    for invoice, kwh, estimated in zip(batch.invoices, batch.use_kwh, batch.estimated, strict=True):
        yield template.render(invoice=invoice, rows=wording.rows(invoice), hours=tables.of(kwh, estimated))


@dataclass(frozen=True)
class _Wording:
    terms: Terms
    words: Language

    def rows(self, invoice: Invoice) -> list[dict[str, Any]]:
        """A correction shows each line as it is now, as it was billed, and the difference."""
        billed, bases = invoice.billed, self._bases(invoice)
        columns = [invoice.lines, invoice.before, billed] if invoice.before else [billed]
        charged = [name for name in CHARGES if name in bases or any(getattr(c, name) for c in columns)]
        labels = {name: self.words.text(f"invoice.{name}") for name in [*charged, "net"]}
        labels["vat"] = self.words.text("invoice.vat", rate=self.words.percent(self.terms.vat, 2))
        labels["total"] = self.words.text("invoice.credit" if billed.total < 0 else "invoice.to_pay")
        return [
            {
                "name": name,
                "label": label,
                "basis": bases.get(name, ""),
                "amounts": [self.words.number(getattr(column, name), 2) for column in columns],
            }
            for name, label in labels.items()
        ]

    def _bases(self, invoice: Invoice) -> dict[str, str]:
        lines, basis, number, text = invoice.lines, invoice.basis, self.words.number, self.words.text
        yearly = partial(text, "invoice.yearly_basis", days=basis.days, year_days=basis.year_days)
        parts = {"energy": [text("invoice.energy_basis", kwh=number(1000 * lines.use_mwh, 0, 3))], "flow": []}
        if lines.use_mwh:
            price = f"{number(lines.energy / lines.use_mwh, 2)} {self.terms.currency}/MWh"
            parts["energy"].append(text("invoice.mean_price", price=price))
        if basis.capacity_kw is not None and basis.capacity_per_year is not None:
            size = f"{number(basis.capacity_kw, 0, 3)} kW"
            parts["capacity"] = [size, yearly(amount=self._money(basis.capacity_per_year))]
        if basis.fixed_per_year is not None:
            parts["fixed"] = [yearly(amount=self._money(basis.fixed_per_year))]
        if basis.volume_m3 is not None and basis.price_per_m3 is not None:
            price = f"{number(basis.price_per_m3, 2, 4)} {self.terms.currency}/m³"
            parts["flow"].append(f"{number(basis.volume_m3, 0, 3)} m³ × {price}")
        if basis.return_c is not None and basis.reference_c is not None:
            degrees = {"degrees": number(basis.return_c, 0, 2), "reference": number(basis.reference_c, 0, 2)}
            parts["flow"].append(
                text("invoice.return_basis", amount=self._money(basis.return_charge), **degrees)
            )
        return {name: "; ".join(phrases) for name, phrases in parts.items() if phrases}

    def _money(self, amount: float | Decimal | None) -> str:
        return f"{self.words.number(to_cents(amount or 0), 2)} {self.terms.currency}"
