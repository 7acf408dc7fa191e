"""A day's prices from its demand forecast, with stand-ins for the plant's inputs that are late."""

from dataclasses import dataclass, replace
from datetime import date

from heatprice.core.clock import DAY, day_hours
from heatprice.core.errors import InputError
from heatprice.core.forecast import BAND, HIGH, LOW
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.spot import RANGE_DAYS, TYPICAL_DAYS
from heatprice.pricing.pricer import Priced, Pricer
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.issue import Issue
from heatprice.workflows.plan.opening import opening_state
from heatprice.workflows.publish.demand import DayDemand
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks, at_these_hours


@dataclass(frozen=True, eq=False)
class PricedDay:
    priced: Priced  # its table has every column of a published day
    plan: Plan | None  # if the price follows one


def price_demand(
    pricer: Pricer, issue: Issue, demand: DayDemand, records: Records, fallbacks: Fallbacks
) -> PricedDay:
    usual = with_stand_ins(pricer, issue, fallbacks)
    plan = _plan(usual, issue, demand, records, fallbacks) if pricer.follows_plan(issue.days[0]) else None
    forecast = fallbacks.widen_demand(demand.forecast)
    try:
        priced = issue.price(usual, forecast)
        prices = priced.table
        for level in BAND if _late_hours(pricer, issue) else ():
            other = issue.price(with_stand_ins(pricer, issue, fallbacks, RANGE_DAYS, level), forecast)
            prices = prices.assign(
                price_p10=prices["price_p10"].clip(upper=other.table["price_p10"]),
                price_p90=prices["price_p90"].clip(lower=other.table["price_p90"]),
            )
        priced = issue.as_planned(usual, replace(priced, table=prices), plan)
    except InputError as error:
        raise CannotPrice(str(error)) from None
    prices = fallbacks.widen_price(priced.table, pricer.settings)
    table = prices.assign(demand_p10_mw=forecast.hours[LOW], demand_p90_mw=forecast.hours[HIGH])
    return PricedDay(replace(priced, table=table), plan)


def with_stand_ins(
    pricer: Pricer, issue: Issue, fallbacks: Fallbacks, days: int = TYPICAL_DAYS, level: float = 0.5
) -> Pricer:
    """Spot prices that should be out, and are not, become a quantile of those on the last `days`."""
    if late := _late_hours(pricer, issue):
        whose = "the day's" if issue.spot_is_out else "the day before's"
        fallbacks.add(f"There are no spot prices for {late} of {whose} hours, so last week's stand in.")
    return _filled(_filled(pricer, "outdoor_c", issue.days[0]), "spot_price", _last_out(issue), days, level)


def _plan(
    pricer: Pricer, issue: Issue, demand: DayDemand, records: Records, fallbacks: Fallbacks
) -> Plan | None:
    """Neither the state nor the solver may cost the day its price."""
    day, site, said = issue.days[0], pricer.site, fallbacks.notices
    try:
        try:
            opening = opening_state(day, site, records, issue.first_issued, said, fallbacks.warn)
        except (InputError, OSError) as error:
            fallbacks.add("The plant's state could not be read, so the last plan carries on.", error)
            unmeasured = replace(records, state_file=None)
            opening = opening_state(day, site, unmeasured, issue.first_issued, said, fallbacks.warn)
        return issue.plan(pricer, demand.forecast, demand.ahead, opening)
    except Exception as error:
        fallbacks.add("No production plan could be made, so the day is priced alone.", error)
        return None


def _last_out(issue: Issue) -> date:
    return issue.days[0] if issue.spot_is_out else issue.days[0] - DAY


def _late_hours(pricer: Pricer, issue: Issue) -> int:
    spot_price, hours = pricer.site.spot_price, day_hours(_last_out(issue), pricer.site.timezone)
    if spot_price is None or not pricer.site.plant.as_on(issue.days[0]).trades_electricity:
        return 0
    return int(spot_price.reindex(hours).isna().sum())


def _filled(pricer: Pricer, name: str, day: date, days: int = 1, level: float = 0.5) -> Pricer:
    """The pricer with the day's holes in one of its series filled from the days before."""
    if (series := getattr(pricer.site, name)) is None:
        return pricer
    filled = series.combine_first(at_these_hours(series, day, pricer.site.timezone, days, level))
    return replace(pricer, site=replace(pricer.site, **{name: filled}))
