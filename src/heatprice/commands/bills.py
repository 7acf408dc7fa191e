"""Bill customers under each tariff, and size their alternatives.

  heatprice bills data.customers=meters.csv data.timezone=Europe/Stockholm

  data.customers                   hourly use in kW (default: synthetic customers)
  data.demand, plant_file          the network and its plant, for the dynamic tariffs
  bills.tariffs=[NAME,...]         seasonal, subscription, dynamic_m1 to _m3, cost_plus, marginal
  bills.tariff_files=[FILE,...]    your own tariffs
  bills.baseline=NAME              today's tariff (default: your first file, or else seasonal)
  bills.same_income=true           scale every tariff to the baseline's income
  bills.year=2025                  the calendar year to bill
  bills.exchange_rates.EUR_SEK=11  1 EUR is 11 SEK; currencies meet only through such rates
  bills.electricity.price_per_mwh  what customers pay, in EUR; the alternatives need it
  bills.heat_pump.*, bills.shift.* see docs/bills.md

Writes bills.csv (customer, tariff, total, currency, ...), bills.xlsx, alternatives.csv, changes.csv,
winners.csv, suspect_hours.csv, hourly_prices.csv, shifting.csv, summary.json and report.html.
"""

from dataclasses import replace

import pandas as pd

from heatprice.cleansing.clusters import cluster_meters
from heatprice.config.settings import Settings
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.inputs.customers import load_customers, search_for_faults
from heatprice.pricing.tariffs.caveats import assumptions, cautions
from heatprice.pricing.tariffs.comparison import winners_and_losers
from heatprice.pricing.tariffs.settings import Electricity
from heatprice.pricing.tariffs.shifting import Shifted, shifting_effects
from heatprice.pricing.tariffs.study import TariffStudy
from heatprice.report.bills.page import bills_report
from heatprice.report.workbook import workbook
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.tariffs import lay_out_tariffs, price_dynamic, read_tariffs

_EXAMPLE_RATES = {"EUR_SEK": 11.0, "USD_SEK": 10.0}
_EXAMPLE_ELECTRICITY = Electricity(price_per_mwh=60, currency="EUR")
_DECIMALS = 6
_SHOWN = ["currency", "income", "mean_price", "same_income_scale", "income_at_risk"]


def run(settings: Settings, notices: Notices) -> Outcome:
    tariffs = read_tariffs(settings)
    customers = load_customers(settings, notices)
    if settings.bills.customer is not None:
        customers.require([settings.bills.customer], "bills.customer")
    settings = _with_examples(settings, notices)
    dynamic = price_dynamic(tariffs, customers, settings, notices)
    rates = lay_out_tariffs(tariffs, customers, dynamic, settings, notices)
    searching = search_for_faults(customers)
    clusters = cluster_meters(customers.use_kw, customers.temperature, customers.year.timezone, settings.seed)
    study = TariffStudy(customers.use_kw, customers.year, rates, tariffs.baseline, clusters, settings.bills)
    if settings.bills.same_income:
        study = replace(study, tariffs=study.tariffs_at_same_income())
    shifted = None
    if dynamic and (prices := {name: price for name, price in dynamic.prices.items() if name in rates}):
        shifted = shifting_effects(dynamic.pricer, dynamic.demand_mw, prices, settings.bills.shift)

    files = {
        name: csv_text(_rounded(table), study.year.timezone)
        for name, table in _tables(study, shifted).items()
    }
    suspects = pd.concat(searching, ignore_index=True).rename(columns={"meter": "customer"})
    bills = _rounded(_with_suspect_hours(study.bills.table, suspects))
    notices.note(*assumptions(study))
    notices.warn(*cautions(study, suspects))
    summary = {
        "first_day": str(study.year.local[0].date()),
        "last_day": str(study.year.local[-1].date()),
        "customers": len(study.bills.customers),
        "baseline": study.baseline,
        "tariffs": study.by_tariff.to_dict("index"),
    }
    return Outcome(
        files={
            **files,
            "bills.csv": csv_text(bills),
            "bills.xlsx": workbook(bills),
            "suspect_hours.csv": csv_text(suspects, study.year.timezone),
            "summary.json": json_text(summary | notices.as_dict()),
            "report.html": bills_report(
                study, customers.source, suspects, shifted, notices.notes, notices.warnings
            ),
        },
        replaces=["shifting.csv"],
        tables={
            f"Income from {study.year}": study.by_tariff[_SHOWN]
            .dropna(axis="columns", how="all")
            .reset_index()
        },
        metrics={
            "baseline_income": study.by_tariff.loc[study.baseline, "income"],
            "customers": len(study.bills.customers),
        },
        inputs=[*settings.plant_settings.files, *settings.bills.tariff_files],
    )


def _with_examples(settings: Settings, notices: Notices) -> Settings:
    """Made-up prices complete the all-synthetic run. They never touch a figure from a user's file."""
    bills = settings.bills
    if settings.plant_settings.files or bills.tariff_files:
        return settings
    if not bills.exchange_rates:
        notices.note("The exchange rates are examples. Give your own with bills.exchange_rates.EUR_SEK=RATE.")
        bills = bills.model_copy(update={"exchange_rates": _EXAMPLE_RATES})
    if bills.electricity.price_per_mwh is None:
        notices.note(
            "The electricity price is an example. Give your own with bills.electricity.price_per_mwh."
        )
        bills = bills.model_copy(update={"electricity": _EXAMPLE_ELECTRICITY})
    return settings.model_copy(update={"bills": bills})


def _tables(study: TariffStudy, shifted: Shifted | None) -> dict[str, pd.DataFrame]:
    hourly = study.bills.hourly_price.rename_axis("time").reset_index()
    prices = hourly.melt("time", var_name="tariff", value_name="price")
    return {
        "alternatives.csv": study.alternatives,
        "changes.csv": study.changes,
        "winners.csv": winners_and_losers(study.changes),
        "hourly_prices.csv": prices.assign(currency=prices["tariff"].map(study.by_tariff["currency"])),
        **({"shifting.csv": shifted.effects} if shifted else {}),
    }


def _with_suspect_hours(bills: pd.DataFrame, suspects: pd.DataFrame) -> pd.DataFrame:
    hours = suspects[suspects["flag"] != "gap"].groupby("customer")["hours"].sum()
    return bills.assign(suspect_hours=hours.reindex(bills["customer"], fill_value=0).to_numpy(int))


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    return table.round(dict.fromkeys(table.select_dtypes(float), _DECIMALS))
