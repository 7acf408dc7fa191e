"""From the settings to tariffs with a price for every hour: the shipped ones, the user's, and the dynamic."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from heatprice.config.settings import PlantSettings
from heatprice.core.errors import InputError, located_in, suggest
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.inputs.customers import Customers
from heatprice.inputs.plant import load_pricer
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.tariffs.capacity import charged_capacity
from heatprice.pricing.tariffs.exchange import ExchangeRates, exchange_rate
from heatprice.pricing.tariffs.flow import WaterReadings, flow_charges
from heatprice.pricing.tariffs.metered import MeteredUse, column_blocks
from heatprice.pricing.tariffs.rates import Rates, TooFewPrices, lay_out
from heatprice.pricing.tariffs.settings import BillsSettings
from heatprice.pricing.tariffs.tariff import Tariff
from heatprice.reading.formats.documents import read_document


@dataclass(frozen=True)
class Tariffs:
    by_name: dict[str, Tariff]
    files: dict[str, Path]
    baseline: str


@dataclass(frozen=True, eq=False)
class DynamicPrices:
    pricer: Pricer
    demand_mw: pd.Series  # of the network, over the reference year
    prices: dict[str, pd.Series]  # by tariff, in the plant's currency


def read_tariffs(settings: BillsSettings, workspace: Path) -> Tariffs:
    """The user's files come first, and one that is named like a shipped tariff takes its place."""
    files: dict[str, Path] = {}
    for file in settings.tariff_files:
        if files.setdefault(file.stem, file) != file:
            raise InputError(f'bills.tariff_files: two files would both be called "{file.stem}". Rename one.')
    folders = SHIPPED_CONF / "tariff", workspace / "conf" / "tariff"
    known = {file.stem: file for folder in folders for file in sorted(folder.glob("*.yaml"))} | files
    for name in settings.tariffs:
        if name not in known:
            raise InputError(
                f'bills.tariffs: none is called "{name}". {suggest(name, known)} '
                "For a file of your own, use bills.tariff_files=FILE."
            )
        files[name] = known[name]
    if not files:
        raise InputError("bills.tariffs: the list is empty. Name a tariff, or give bills.tariff_files=FILE.")
    baseline = settings.baseline or next(iter(files))
    if baseline not in files:
        raise InputError(f'bills.baseline: "{baseline}" is not among the tariffs. {suggest(baseline, files)}')
    by_name = {name: validate(Tariff, read_document(file), str(file)) for name, file in files.items()}
    return Tariffs(by_name, files, baseline)


def price_dynamic(
    tariffs: Tariffs, customers: Customers, settings: PlantSettings, notices: Notices
) -> DynamicPrices | None:
    """The hourly prices of the dynamic tariffs, where there are any and the network is known."""
    choices = {
        name: settings.pricing.model_copy(update=energy.model_dump(exclude={"kind"}, exclude_none=True))
        for name, tariff in tariffs.by_name.items()
        if (energy := tariff.energy).kind == "dynamic"
    }
    if not choices or customers.network is None:
        return None
    demand_mw = customers.year.reference(customers.network.cleansed["demand_mw"])
    if demand_mw.reindex(customers.year.hours).isna().all():
        return None
    # Exergy asks the most of the weather, so the plant is checked against that choice if it is made.
    strictest = max(choices.values(), key=lambda choice: choice.allocation == "exergy")
    pricer = load_pricer(settings.model_copy(update={"pricing": strictest}), customers.network, notices)
    prices = {}
    for name, choice in choices.items():
        priced = replace(pricer, settings=choice).price_series(demand_mw)
        notices.note(*priced.notes)
        notices.warn(*priced.warnings)
        prices[name] = priced.table["price"]
    return DynamicPrices(pricer, demand_mw, prices)


def lay_out_tariffs(
    tariffs: Tariffs,
    customers: Customers,
    dynamic: DynamicPrices | None,
    exchange_rates: ExchangeRates,
    notices: Notices,
) -> dict[str, Rates]:
    """A dynamic tariff that cannot be priced is left out, unless it is the baseline."""
    laid_out, left_out = {}, dict[str, list[str]]()
    for name, tariff in tariffs.by_name.items():
        customers.require(tariff.named_customers, str(tariffs.files[name]))
        try:
            laid_out[name] = _lay_out(name, tariff, customers, dynamic, exchange_rates)
        except TooFewPrices as cause:
            if name == tariffs.baseline or tariff.energy.kind != "dynamic":
                raise InputError(f"Tariff {name}: {cause}") from None
            left_out.setdefault(str(cause), []).append(name)
    tell = notices.warn if customers.network else notices.note
    tell(*(f"Left out: {', '.join(names)}, since {cause}" for cause, names in left_out.items()))
    return laid_out


def with_meters(
    name: str, rates: Rates, customers: Customers, water: WaterReadings, notices: Notices
) -> Rates:
    """Add what the tariff charges by and the year's heat does not tell: a set capacity, and metered water."""
    capacity, flow, year = rates.tariff.capacity, rates.tariff.flow, customers.year
    with located_in(f"Tariff {name}"):
        if capacity and (capacity.years_back or capacity.kw_by_customer or capacity.basis == "signature"):
            charged = charged_capacity(capacity, customers.all_kw, year, customers.temperature)
            notices.warn(*charged.warnings)
            peaks_kw = [MeteredUse(kw, year).daily_peak_kw[:, 0] for kw in column_blocks(customers.use_kw)]
            rates = replace(
                rates, capacity=charged.kw.to_frame("kw").assign(daily_peak_kw=np.hstack(peaks_kw))
            )
        if flow and (water.volume_m3 is not None or flow.return_temperature or flow.cooling_k is None):
            table, warnings = flow_charges(flow, customers.use_kw[rates.flow_hours > 0].clip(lower=0), water)
            notices.warn(*warnings)
            per_mwh = table["charge"] / table["mwh"].where(table["mwh"] > 0)
            rates = replace(rates, flow_per_mwh=per_mwh.fillna(0))
    return rates


def _lay_out(
    name: str, tariff: Tariff, customers: Customers, dynamic: DynamicPrices | None, rates: ExchangeRates
) -> Rates:
    if tariff.currency and tariff.energy.kind != "dynamic":
        return lay_out(tariff, tariff.currency, customers.year, temperature_c=customers.temperature)
    if dynamic is None:
        raise TooFewPrices(
            f"a dynamic price needs the network's demand from {customers.year}. "
            "Give it with data.demand=FILE, and your plant with plant_file=FILE."
        )
    plant_currency = dynamic.pricer.currency.upper()
    currency = tariff.currency or plant_currency
    if (rate := exchange_rate(rates, plant_currency, currency)) is None:
        raise InputError(
            f"Tariff {name}: it is in {currency}, but the plant prices in {plant_currency}. "
            f"Give bills.exchange_rates.{plant_currency}_{currency}=RATE."
        )
    return lay_out(tariff, currency, customers.year, dynamic_price=rate * dynamic.prices[name])
