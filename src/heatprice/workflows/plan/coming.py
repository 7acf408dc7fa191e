"""Plan the coming days from the inputs, the champion and the stand-ins that `publish` would use."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.core.clock import DAY, day_start, local_day
from heatprice.core.errors import InputError
from heatprice.core.forecast import HIGH
from heatprice.core.notices import Notices
from heatprice.inputs.network import network_timezone, read_network
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.reserve import reserves
from heatprice.pricing.plans.spot import PLAN_SPOT_NOTE
from heatprice.pricing.priced import shortfall_warnings
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.champion import refuse_synthetic_town
from heatprice.workflows.plan.opening import opening_state
from heatprice.workflows.publish.fallbacks import Fallbacks
from heatprice.workflows.publish.feeds import Feeds
from heatprice.workflows.publish.known import known_at_issue
from heatprice.workflows.publish.prices import with_stand_ins
from heatprice.workflows.run.days import days_to_price
from heatprice.workflows.spot import ESTIMATE_NOTE
from heatprice.workspace.plans import StoredPlan, keep_plan, plan_before
from heatprice.workspace.published import Published
from heatprice.workspace.state import one_at_a_time


@dataclass(frozen=True, eq=False)
class ComingPlan:
    network: str
    plan: Plan
    p90_mw: pd.Series
    lacking_mw: pd.DataFrame  # at P90 demand, and without the largest unit


def plan_coming_days(settings: PublishSettings, notices: Notices) -> ComingPlan:
    day, records = settings.day or _next_day(settings, notices), Records.of(settings.workspace, settings.data)
    if (last := next(Published(settings.workspace).before(date.max), None)) or records.synthetic:
        real = plan_before(settings.workspace, date.max, False, lambda _: None)
        refuse_synthetic_town(
            settings.workspace, records.synthetic, not real and (not last or last.synthetic)
        )
    fallbacks, read_only = Fallbacks(notices), settings.model_copy(update={"dry_run": True})
    known = known_at_issue(Feeds(read_only, day, fallbacks, has_worked=last is not None))
    issue, forecast = known.issue, known.demand.forecast
    pricer = with_stand_ins(known.pricer(known.feeds.settings, fallbacks), issue, fallbacks)

    opening = opening_state(day, pricer.site, records, day_start(day, pricer.site.timezone), notices)
    plan = issue.plan(pricer, forecast, known.demand.ahead, opening)
    if len(plan.closing) < issue.history.spec.days:
        notices.warn(f"The plan ends with {max(plan.closing)}, since the plant lacks an input after that.")
    if pricer.site.spot_price is not None:
        notices.note(*[ESTIMATE_NOTE] * (not issue.spot_is_out), *[PLAN_SPOT_NOTE] * (len(plan.closing) > 1))
    p90_mw = (known.demand.ahead or forecast).hours[HIGH].reindex(plan.hours)
    p90_mw = p90_mw.fillna(pd.Series(plan.demand_mw, plan.hours))
    lacking_mw, risks = reserves(plan, p90_mw.to_numpy())
    shortfalls = shortfall_warnings(plan.costs.hours["shortfall_mw"], pricer.site.timezone)
    notices.warn(*shortfalls, *risks, *plan.costs.warnings, *pricer.site.figure_warnings(plan.hours))
    _keep(StoredPlan.of(plan, records.synthetic, published=False), settings, notices)
    return ComingPlan(known.network.name, plan, p90_mw, lacking_mw)


def _next_day(settings: PublishSettings, notices: Notices) -> date:
    """Tomorrow, unless the files end days ago. Then it is the last day that they allow."""
    tomorrow = local_day(pd.Timestamp.now("UTC"), network_timezone(settings)) + DAY
    try:
        day = days_to_price(read_network(settings, Notices(quiet=True), need_weather=True), None)[0]
    except InputError:  # told when the day is planned
        return tomorrow
    if day >= tomorrow - 7 * DAY:
        return tomorrow
    notices.warn(f"The data ends long before now, so the plan begins on {day}.")
    return day


def _keep(plan: StoredPlan, settings: PublishSettings, notices: Notices) -> None:
    if settings.dry_run:
        notices.note("This is a dry run: the next plan will not carry on from it.")
        return
    with one_at_a_time(settings.workspace, "plan"):
        is_kept = keep_plan(settings.workspace, plan)
    if not is_kept:
        notices.note(f"{plan.day} is published, so the next plan carries on from the plan behind its prices.")
