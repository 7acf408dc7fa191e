"""Set the published prices' income against the cost, and close the months that have ended.

  heatprice settle data.demand=meter.csv data.timezone=Europe/Stockholm plant_file=plant.yaml

A closed month stays as it is. What changes in it later is booked as a correction in the open month.

  data.*, plant, plant_file, pricing.*   as for `heatprice publish`
  data.costs                             the books' cost (month, cost), in place of the plant's
  pricing.opening_balance                what customers had paid too much before the first published day
  month                                  YYYY-MM: go no further than its end
  day                                    use what was known at this day's issue time (default: now)
  dry_run=true                           show the result, but close and store nothing

Writes ledger.csv (month, sold_mwh, revenue, fees, cost, allowed, balance), corrections.csv, gaps.csv,
summary.json and report.html. The ledger itself is ledger.json in the workspace.
"""

from heatprice.config.settings import PublishSettings, Settings
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.report.accounts.ledger import ledger_page
from heatprice.workflows.accounts.settle import settle
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    settled = settle(settings.part(PublishSettings), settings.month, notices)
    currency = settled.ledger.currency
    described = {
        "currency": currency,
        "through": str(settled.through),
        "last_closed_month": settled.ledger.last_closed or None,
        "budget_year_end": str(settled.expected.year_end),
    }
    return Outcome(
        files={
            "ledger.csv": csv_text(settled.months),
            "corrections.csv": csv_text(settled.corrections),
            "gaps.csv": csv_text(settled.gaps),
            "summary.json": json_text(settled.summary | described | notices.as_dict()),
            "report.html": ledger_page(settled, notices),
        },
        tables={f"Ledger in {currency}": settled.months},
        metrics=settled.summary,
        inputs=settings.part(PublishSettings).files,
    )
