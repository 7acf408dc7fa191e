"""The days after the published one, as they look at its issue time."""

from dataclasses import replace

import pandas as pd

from heatprice.core.clock import local_day
from heatprice.core.forecast import HIGH, LOW, Forecast
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.spot import PLAN_SPOT_NOTE
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.true_up import with_true_up
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.demand import DayDemand
from heatprice.workflows.publish.fallbacks import Fallbacks, at_these_hours
from heatprice.workflows.spot import price_on_estimate, with_estimated_spot
from heatprice.workspace.publication import PreviewDay, hours_from


def preview(
    demand: DayDemand,
    issue: Issue,
    pricer: Pricer,
    plan: Plan | None,
    published: pd.DataFrame,
    fallbacks: Fallbacks,
) -> tuple[list[PreviewDay], list[str]]:
    """The days, and notes on them. `published` is the day's own price table, which no fault here may cost."""
    days: list[PreviewDay] = []
    notes = demand.later_notes
    if (forecast := demand.ahead) is None:
        return days, notes
    try:
        for days_ahead in range(2, issue.history.spec.days + 1):
            hours = forecast.hours[forecast.hours["days_ahead"] == days_ahead]
            later = fallbacks.widen_demand(Forecast(hours))
            days.append(_priced(later, issue, pricer, plan, published, fallbacks))
    except Exception as error:
        fallbacks.notices.warn(f"The preview has {len(days)} of its days. {error}")
    if days and pricer.site.spot_price is not None:
        notes.append(
            PLAN_SPOT_NOTE if plan else "The preview's spot prices are an estimate from the last week's."
        )
    return days, notes


def _priced(
    forecast: Forecast,
    issue: Issue,
    pricer: Pricer,
    plan: Plan | None,
    published: pd.DataFrame,
    fallbacks: Fallbacks,
) -> PreviewDay:
    hours, zone = forecast.hours, issue.history.timezone
    day, days_ahead = local_day(hours.index[0], zone), int(hours["days_ahead"].iloc[0])
    since_known = days_ahead - issue.spot_is_out
    pricer = _with_temperature(pricer, issue, hours.index)
    priced = price_on_estimate(pricer, forecast, issue.known_mw, since_known)
    if plan:
        priced = with_estimated_spot(pricer, hours.index, since_known).as_planned(
            priced, plan.costs, issue.known_mw
        )
    table = priced.table
    if "true_up" in published:
        table = with_true_up(table, {day: float(published["true_up"].iloc[0])}, pricer.settings, zone)
    table = fallbacks.widen_price(table, pricer.settings).assign(
        demand_p10_mw=hours[LOW], demand_p90_mw=hours[HIGH]
    )
    return PreviewDay(day=day, days_ahead=days_ahead, hours=hours_from(table, zone))


def _with_temperature(pricer: Pricer, issue: Issue, hours: pd.DatetimeIndex) -> Pricer:
    """For a heat pump's COP: the latest forecast, or else the week before it ends."""
    if (measured_c := pricer.site.outdoor_c) is None:
        return pricer
    expected_c, zone = measured_c, issue.history.timezone
    if (runs := issue.history.weather_forecast) is not None:
        runs = runs.sort_values("issued", kind="stable") if "issued" in runs else runs
        forecast_c = runs["temperature"].groupby(level=0).last()
        expected_c = forecast_c.combine_first(measured_c[measured_c.index < issue.first_issued])
    usual_c = at_these_hours(expected_c, local_day(hours[0], zone), zone, days=7)
    return replace(
        pricer, site=replace(pricer.site, outdoor_c=expected_c.combine_first(usual_c)), measured_c=measured_c
    )
