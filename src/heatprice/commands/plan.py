"""Plan the units and stores for the coming days, at the least cost.

  heatprice plan issue.days=7 data.state=state.yaml plant_file=plant.yaml data.electricity=spot.csv ...
  heatprice plan plant=town issue.days=3      (the synthetic town)

It takes the champion's forecast, the spot prices that are out and an estimate of the rest. It warns where
P90 demand, or the loss of the largest unit, could not be met.

  day                    the first day, YYYY-MM-DD (default: tomorrow)
  issue.days             how many days, up to 14 (default: the champion's, or 1)
  data.state             measured store levels and running units (default: the last plan carries on)
  plan.time_limit_s      for the search of on/off decisions; then the best plan found is used (2)
  dry_run=true           a what-if, which the next plan does not carry on from
  data.*, plant_file     as for `heatprice publish`

Writes plan.csv, summary.json and report.html, and keeps plans/YYYY-MM-DD.json in the workspace.
"""

from heatprice.config.settings import PublishSettings, Settings
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.pricing.plans.tables import plan_summary, plan_table
from heatprice.report.plan import by_day, plan_page
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.plan.coming import plan_coming_days


def run(settings: Settings, notices: Notices) -> Outcome:
    coming = plan_coming_days(settings.part(PublishSettings), notices)
    plan, summary = coming.plan, plan_summary(coming.plan)
    gap = plan.schedule.gap
    described = {"currency": plan.plant.currency, "timed_out": gap is not None, "gap": gap}
    page = plan_page(plan, coming.p90_mw, coming.lacking_mw, coming.network, notices.notes, notices.warnings)
    return Outcome(
        files={
            "plan.csv": csv_text(plan_table(plan), plan.conditions.timezone),
            "summary.json": json_text(summary | described | notices.as_dict()),
            "report.html": page,
        },
        tables={"Planned heat, MWh": by_day(plan)},
        metrics=summary,
    )
