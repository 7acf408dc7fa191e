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

from heatprice.config.settings import NetworkSettings, PlantSettings, Settings
from heatprice.core.notices import Notices
from heatprice.workflows.bills.study import bills_study, present
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    network, plant = settings.part(NetworkSettings), settings.part(PlantSettings)
    result = bills_study(settings.bills, network, plant, settings.workspace, settings.seed, notices)
    return present(result, notices)
