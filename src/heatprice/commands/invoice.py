"""Invoice a month: each hour's metered use at the published price.

  heatprice invoice month=2026-01 data.customers=meters.csv

An issued invoice stays. A second run writes the same files again, and invoices only customers that are new.

  month                            YYYY-MM; every day of it has to be published
  data.customers                   hourly use in kW, or counters. Earlier months serve for capacity
  bills.tariff_files=FILE          fixed, capacity and flow charges (default: none)
  bills.volume.*, bills.return_temperature.*, bills.contracts    see docs/invoices.md
  vat                              the rate, as a fraction
  utility.name, utility.language   the sender, and en, sv, da, no, fi or de
  revise=REASON                    issue a correction wherever a price, reading or charge has changed

Writes invoices.csv (customer, month, use_mwh, energy, capacity, fixed, flow, net, vat, total,
estimated_hours, ...), invoices.xlsx and pages/. The records stay under invoices/ in the workspace.
"""

from heatprice.config.settings import InvoiceSettings, Settings
from heatprice.core.notices import Notices
from heatprice.workflows.invoices.issuing import issue_invoices
from heatprice.workflows.invoices.present import present
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    return present(issue_invoices(settings.part(InvoiceSettings), notices), notices)
