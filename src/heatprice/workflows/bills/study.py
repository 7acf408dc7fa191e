"""Customers billed under each tariff, with their alternatives and the load that they could shift."""

from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from heatprice.cleansing.clusters import cluster_meters
from heatprice.config.settings import NetworkSettings, PlantSettings
from heatprice.core.notices import Notices
from heatprice.inputs.customers import load_customers, read_water, search_for_faults
from heatprice.pricing.tariffs.caveats import assumptions, cautions
from heatprice.pricing.tariffs.comparison import winners_and_losers
from heatprice.pricing.tariffs.settings import BillsSettings, Electricity
from heatprice.pricing.tariffs.shifting import Shifted, shifting_effects
from heatprice.pricing.tariffs.study import TariffStudy
from heatprice.report.bills.page import bills_report
from heatprice.report.workbook import workbook
from heatprice.workflows.bills.tariffs import lay_out_tariffs, price_dynamic, read_tariffs, with_meters
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.shared import result_files

_EXAMPLE_RATES = {"EUR_SEK": 11.0, "USD_SEK": 10.0}
_EXAMPLE_ELECTRICITY = Electricity(price_per_mwh=60, currency="EUR")
_DECIMALS = 6
_SHOWN = ["currency", "income", "mean_price", "same_income_scale", "same_income_at_risk_pct"]


@dataclass(frozen=True, eq=False)
class BillsResult:
    study: TariffStudy
    source: str  # what the customers are called
    suspects: pd.DataFrame  # a row for each customer and kind of fault
    shifted: Shifted | None
    inputs: list[Path]


def bills_study(
    settings: BillsSettings,
    network: NetworkSettings,
    plant: PlantSettings,
    workspace: Path,
    seed: int,
    notices: Notices,
) -> BillsResult:
    tariffs = read_tariffs(settings, workspace)
    customers = load_customers(network, settings.year, seed, notices)
    if settings.customer is not None:
        customers.require([settings.customer], "bills.customer")
    if not (inputs := [*plant.files, *settings.tariff_files]):
        settings = _with_examples(settings, notices)
    dynamic = price_dynamic(tariffs, customers, plant, notices)
    rates = lay_out_tariffs(tariffs, customers, dynamic, settings.exchange_rates, notices)
    water = read_water(settings, tariffs.by_name.values(), network, notices)
    rates = {name: with_meters(name, each, customers, water, notices) for name, each in rates.items()}
    searching = search_for_faults(customers.use_kw, customers.temperature, customers.year.timezone)
    clusters = cluster_meters(customers.use_kw, customers.temperature, customers.year.timezone, seed)
    study = TariffStudy(customers.use_kw, customers.year, rates, tariffs.baseline, clusters, settings)
    if settings.same_income:
        study = replace(study, tariffs=study.tariffs_at_same_income())
    shifted = None
    if dynamic and (prices := {name: price for name, price in dynamic.prices.items() if name in rates}):
        shifted = shifting_effects(dynamic.pricer, dynamic.demand_mw, prices, settings.shift)
    _ = study.by_tariff  # bill and size now, while other processes search
    suspects = pd.concat(searching, ignore_index=True).rename(columns={"meter": "customer"})
    notices.note(*assumptions(study))
    notices.warn(*cautions(study, suspects))
    return BillsResult(study, customers.source, suspects, shifted, inputs)


def present(result: BillsResult, notices: Notices) -> Outcome:
    study, suspects, shifted = result.study, result.suspects, result.shifted
    faulty_hours = suspects[suspects["flag"] != "gap"].groupby("customer")["hours"].sum()
    bills = _rounded(study.bills.table)
    bills["suspect_hours"] = faulty_hours.reindex(bills["customer"], fill_value=0).to_numpy(int)
    hourly = study.bills.hourly_price.rename_axis("time").reset_index()
    prices = hourly.melt("time", var_name="tariff", value_name="price")
    tables = {
        "alternatives.csv": study.alternatives,
        "changes.csv": study.changes,
        "winners.csv": winners_and_losers(study.changes),
        "hourly_prices.csv": prices.assign(currency=prices["tariff"].map(study.by_tariff["currency"])),
        **({"shifting.csv": shifted.effects} if shifted else {}),
    }
    tables = {name: _rounded(table) for name, table in tables.items()}
    tables |= {"bills.csv": bills, "suspect_hours.csv": suspects}
    summary = {
        "first_day": str(study.year.local[0].date()),
        "last_day": str(study.year.local[-1].date()),
        "customers": len(study.bills.customers),
        "baseline": study.baseline,
        "tariffs": study.by_tariff.to_dict("index"),
    }
    income = study.by_tariff.loc[study.baseline, "income"]
    shown = study.by_tariff.assign(
        same_income_at_risk_pct=100 * study.by_tariff["same_income_at_risk"] / income
    )
    shown = shown[_SHOWN].dropna(axis="columns", how="all").reset_index()
    return Outcome(
        files={
            **result_files(tables, summary, notices, study.year.timezone),
            "bills.xlsx": workbook(bills),
            "report.html": bills_report(study, result.source, suspects, shifted, notices),
        },
        replaces=["shifting.csv"],
        tables={f"Income from {study.year}": shown},
        metrics={"baseline_income": income, "customers": len(study.bills.customers)},
        inputs=result.inputs,
    )


def _with_examples(bills: BillsSettings, notices: Notices) -> BillsSettings:
    """Made-up prices complete the all-synthetic run. They never touch a figure from a user's file."""
    if not bills.exchange_rates:
        notices.note("The exchange rates are examples. Give your own with bills.exchange_rates.EUR_SEK=RATE.")
        bills = bills.model_copy(update={"exchange_rates": _EXAMPLE_RATES})
    if bills.electricity.price_per_mwh is None:
        notices.note(
            "The electricity price is an example. Give your own with bills.electricity.price_per_mwh."
        )
        bills = bills.model_copy(update={"electricity": _EXAMPLE_ELECTRICITY})
    return bills


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    return table.round(dict.fromkeys(table.select_dtypes(float), _DECIMALS))
