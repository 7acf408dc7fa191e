"""Price every hour of a demand series from the levelized cost of heat.

  heatprice price data.demand=meter.csv data.timezone=Europe/Stockholm plant_file=plant.yaml

The series is cleansed, and is its own reference year: over it, revenue equals cost plus profit.

  data.demand, data.timezone   the network (default: a synthetic town)
  data.weather                 for a COP that follows the temperature, and for exergy
  data.electricity             spot prices
  plant=NAME, plant_file=FILE  example (default), report, billund, or your own
  pricing.allocation           market (default), energy or exergy
  pricing.rule                 lcoh (default), cost_plus, marginal or marginal_plus
  pricing.floor, pricing.cap   limits on the price

Writes prices.csv (time, demand_mw, price, fuel, capital, om, profit) and summary.json. With the
plant's distribution, prices are per MWh sold, and prices.csv gains sold_mw and distribution.
"""

import pandas as pd

from heatprice.config.settings import NetworkSettings, PlantSettings, Settings
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_network
from heatprice.inputs.plant import load_pricer
from heatprice.pricing.rules import price_summary
from heatprice.workflows.accounts.balance import price_own_hours
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    network = read_network(settings.part(NetworkSettings), notices)
    pricer = load_pricer(settings.part(PlantSettings), network, notices)
    if repaired := int((network.cleansed["flag"].ne("ok") & network.cleansed["demand_mw"].notna()).sum()):
        notices.note(f"{repaired} faulty hours were repaired before pricing; `heatprice clean` shows them.")
    priced = price_own_hours(
        pricer, network.cleansed["demand_mw"], Records(cost_files=settings.data.costs), notices
    )
    notices.note(*priced.notes)
    notices.warn(*priced.warnings)
    summary = price_summary(priced.table)
    return Outcome(
        files={
            "prices.csv": csv_text(priced.table, network.timezone),
            "summary.json": json_text({"currency": pricer.currency, **summary, **notices.as_dict()}),
        },
        tables={f"Prices in {pricer.currency}/MWh": pd.DataFrame([summary])},
        metrics=summary,
        inputs=settings.part(PlantSettings).files,
    )
