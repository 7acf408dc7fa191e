"""A month's invoices as the published prices, the meters and the tariff give them now."""

from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from heatprice.config.settings import InvoiceSettings
from heatprice.core.clock import DAY, days_between
from heatprice.core.errors import InputError, located_in, suggest
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.inputs.customers import read_meters, read_water
from heatprice.pricing.invoices.batch import Batch, Invoice, Terms
from heatprice.pricing.invoices.charges import charge_bases
from heatprice.pricing.invoices.lines import Basis, Lines, energy_amounts, to_cents
from heatprice.pricing.invoices.use import MeterReadings, billed_use, month_hours, next_month
from heatprice.pricing.tariffs.exchange import exchange_rate
from heatprice.pricing.tariffs.metered import KW_PER_MW, some_names
from heatprice.pricing.tariffs.settings import BillsSettings, Contract
from heatprice.pricing.tariffs.tariff import Tariff
from heatprice.pricing.tariffs.year import BillingYear
from heatprice.reading.formats.documents import read_document
from heatprice.workspace.fuel_mix import published_fuel_mix
from heatprice.workspace.invoices import Issued
from heatprice.workspace.published import Published

_LEAST_READ_SHARE = 0.5  # of the month's hours, by any meter; less is taken for the wrong file
_LEAST_SHARE_OF_LAST_YEAR = 0.9
_SPIKE = 10  # times the highest of the customer's other hours, once the top hundredth is left out


def draft_invoices(settings: InvoiceSettings, month: date, notices: Notices) -> Batch:
    """One for each customer that was supplied, or was invoiced in error. They have no numbers yet."""
    terms, issued, bills = _terms(settings, month), Issued(settings.workspace), settings.bills
    zone, hours = terms.timezone, month_hours(month, terms.timezone)
    if terms.synthetic:
        notices.warn("The published prices are those of the synthetic town, and every page says so.")
    file, tariff, worth = _tariff(bills, terms.currency, notices)
    settings = settings.model_copy(update={"data": settings.data.model_copy(update={"timezone": zone})})
    readings = read_meters(settings, notices)
    _check_readings(readings, hours, settings)
    if unknown := [
        name for name in [*tariff.named_customers, *bills.contracts] if name not in readings.use_kw
    ]:
        notices.warn(
            f"Named in the tariff or in bills.contracts, but not in the file: {some_names(unknown)}."
        )
    around = (month - DAY).replace(day=1), next_month(month)
    use = billed_use(
        readings, month, zone, bills.contracts, pd.concat(_invoiced_kwh(issued, m) for m in around)
    )
    nothing = _not_supplied(terms, issued, bills.contracts)
    if not use.days:
        if not nothing.invoices:
            raise InputError(f"month: no customer was supplied in {month:%Y-%m}. Check bills.contracts.")
        return nothing
    water = read_water(bills, [tariff], settings, notices)
    with located_in(str(file)):
        bases, warnings = charge_bases(tariff, worth, use, readings, water, month, zone)
    notices.warn(*use.warnings, *warnings, *_spikes(use.kwh))
    energy = energy_amounts(use.kwh, pd.Series(terms.price_per_mwh, hours))
    last_year_mwh = _last_year_mwh(readings, issued, month.replace(year=month.year - 1), zone)
    invoices = [
        Invoice(
            number="",
            customer=name,
            lines=Lines.of(kwh, {"energy": amount, **basis.charges()}, settings.vat, estimated),
            basis=basis.model_copy(update={"last_year_mwh": last_year_mwh.get(name)}),
        )
        for name, kwh, estimated, amount, basis in zip(
            use.kwh, use.kwh.sum(), use.estimated.sum(), energy, bases, strict=True
        )
    ]
    return Batch(
        terms,
        invoices + nothing.invoices,
        np.vstack([use.kwh.to_numpy().T, nothing.use_kwh]),
        np.vstack([use.estimated.to_numpy().T, nothing.estimated]),
    )


def _not_supplied(terms: Terms, issued: Issued, contracts: Mapping[str, Contract]) -> Batch:
    """Invoices for nothing, to correct those of customers whose contracts now leave the month out."""
    first, last = terms.month, next_month(terms.month) - DAY
    away = [name for name, contract in contracts.items() if contract.last < first or contract.first > last]
    invoiced = {each.customer for batch in (issued.read(first) if away else ()) for each in batch.invoices}
    basis = Basis(first_day=first, last_day=last)
    lines = Lines.of(0, {"energy": to_cents(0), **basis.charges()}, terms.vat, 0)
    invoices = [Invoice(number="", customer=n, lines=lines, basis=basis) for n in away if n in invoiced]
    shape = len(invoices), len(terms.price_per_mwh)
    return Batch(terms, invoices, np.full(shape, np.nan), np.zeros(shape, bool))


def _terms(settings: InvoiceSettings, month: date) -> Terms:
    published, days = Published(settings.workspace), days_between(month, next_month(month) - DAY)
    if missing := [str(day) for day in days if not published.path(day).exists()]:
        listed = f"any day from {days[0]} to {days[-1]}" if len(missing) == len(days) else ", ".join(missing)
        raise InputError(
            f"{published.folder}: no price is published for {listed}, so {month:%Y-%m} cannot be invoiced. "
            f"Check month and workspace, or publish each day, as in `heatprice publish day={missing[0]}`."
        )
    first, *_ = publications = [published.read(day) for day in days]
    for day in publications:
        for key in ("currency", "timezone", "synthetic"):
            if getattr(day, key) != getattr(first, key):
                raise InputError(
                    f"{published.path(day.day)}: {key} is {getattr(day, key)}, but {getattr(first, key)} on "
                    f"{first.day}. Replace the wrong days with `heatprice publish day=DAY revise=REASON`."
                )
    if settings.data.timezone and not month_hours(month, settings.data.timezone).equals(
        month_hours(month, first.timezone)
    ):
        raise InputError(
            f"data.timezone: is {settings.data.timezone}, but the prices are published in {first.timezone}. "
            "Leave it out. If the meters keep another clock, give read.customers.timezone."
        )
    return Terms(
        month=month,
        timezone=first.timezone,
        created=datetime.now(ZoneInfo(first.timezone)).replace(microsecond=0),
        reason=settings.revise,
        utility=settings.utility.name,
        language=settings.utility.language,
        currency=first.currency,
        vat=settings.vat,
        synthetic=first.synthetic,
        price_per_mwh=[hour.price for day in publications for hour in day.hours],
        fuel_mix=published_fuel_mix(published, publications),
    )


def invoiced_tariff(bills: BillsSettings) -> tuple[Path | None, Tariff]:
    """The tariff whose charges are billed beside the published prices, and its file."""
    files = {file.stem: file for file in bills.tariff_files}
    if not files:
        return None, Tariff()
    if len(bills.tariff_files) > 1 and (bills.baseline not in files or len(files) < len(bills.tariff_files)):
        raise InputError(
            "bills.tariff_files: an invoice follows one tariff. Give one file, or name today's with "
            f"bills.baseline=NAME. {suggest(bills.baseline or '', files)}"
        )
    file = files.get(bills.baseline or "", bills.tariff_files[0])
    return file, validate(Tariff, read_document(file), str(file))


def _tariff(bills: BillsSettings, currency: str, notices: Notices) -> tuple[Path | None, Tariff, float]:
    """Its file, the tariff, and what its currency is worth in that of the prices."""
    file, tariff = invoiced_tariff(bills)
    if tariff.energy.kind != "dynamic":
        notices.warn(f"{file}: its energy price is not used. An invoice bills the published prices.")
    own = tariff.currency or currency.upper()
    if (worth := exchange_rate(bills.exchange_rates, own, currency.upper())) is None:
        raise InputError(
            f"{file}: its charges are in {own}, but the prices are published in {currency}. "
            f"Restate them, or give bills.exchange_rates.{own}_{currency.upper()}=RATE."
        )
    return file, tariff, worth


def _check_readings(readings: MeterReadings, hours: pd.DatetimeIndex, settings: InvoiceSettings) -> None:
    read = int(readings.use_kw.loc[hours[0] : hours[-1]].notna().any(axis="columns").sum())
    contracted = all(name in settings.bills.contracts for name in readings.use_kw)
    if read < _LEAST_READ_SHARE * len(hours) and not contracted:
        raise InputError(
            f"{settings.data.customers[0]}: has readings for {read} of the month's {len(hours)} hours, and "
            f"runs from {BillingYear(readings.use_kw.index, str(settings.data.timezone))}. "
            "Export the whole month. To invoice all the same, name each customer in bills.contracts."
        )


def _spikes(use_kwh: pd.DataFrame) -> list[str]:
    ordered = np.sort(np.nan_to_num(use_kwh.to_numpy().T), axis=1)
    usual_kwh = ordered[:, -1 - len(use_kwh) // 100]
    names = use_kwh.columns[(ordered[:, -1] > _SPIKE * usual_kwh) & (usual_kwh > 0)]
    warning = f"An hour is over {_SPIKE} times the usual peak: {some_names(names)}. It is billed as metered."
    return [f"{warning} If it is wrong, correct the file and add revise=REASON."] if len(names) else []


def _invoiced_kwh(issued: Issued, month: date) -> pd.DataFrame:
    """By hour and customer, after all corrections."""
    batches = issued.read(month)
    kwh = {i.customer: row for batch in batches for i, row in zip(batch.invoices, batch.use_kwh, strict=True)}
    hours = month_hours(month, batches[0].terms.timezone) if batches else month_hours(month, "UTC")[:0]
    return pd.DataFrame(kwh, hours, dtype=float)


def _last_year_mwh(readings: MeterReadings, issued: Issued, month: date, timezone: str) -> dict[str, float]:
    """What was invoiced for that month, or else what was read, if nearly all of it was."""
    hours = month_hours(month, timezone)
    use_kw = readings.use_kw.loc[hours[0] : hours[-1]]
    read_kwh = len(hours) * use_kw.mean()[use_kw.count() >= _LEAST_SHARE_OF_LAST_YEAR * len(hours)]
    return (_invoiced_kwh(issued, month).sum().combine_first(read_kwh) / KW_PER_MW).to_dict()
