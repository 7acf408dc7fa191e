"""Train on all that is known, then forecast and price the next day."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.config.settings import NetworkSettings
from heatprice.core.clock import day_hours
from heatprice.core.forecast import Forecast
from heatprice.core.notices import Notices
from heatprice.forecast.forecaster import Forecaster
from heatprice.inputs.series import Inputs
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.settings import ALLOCATION_NAMES
from heatprice.workflows.accounts.balance import true_up_on
from heatprice.workflows.accounts.records import NO_RECORDS, Records
from heatprice.workflows.issue import Issue
from heatprice.workflows.plan.opening import opening_state
from heatprice.workflows.run.days import days_to_price, next_day
from heatprice.workflows.training import train_for

_CURVE_POINTS = 200
_CURVE_HOUR = 12


@dataclass(frozen=True, eq=False)
class NextDay:
    issue: Issue
    forecaster: Forecaster
    forecast: Forecast


@dataclass(frozen=True, eq=False)
class DayPrices:
    day: date
    currency: str
    table: pd.DataFrame
    heat_mw: pd.DataFrame  # by unit
    by_demand: pd.DataFrame  # the price at noon, by demand and allocation


def look_ahead(network: Inputs, settings: NetworkSettings) -> Issue:
    """The days that may be priced. With spot prices, only the plant can tell which day they must cover."""
    days = days_to_price(network, settings.day)
    return Issue.of(network, settings.issue, days if settings.data.electricity else days[:1])


def forecast_ahead(issue: Issue, tested: Forecaster, seed: int, notices: Notices) -> NextDay:
    forecaster = train_for(issue, tested.model, tested.dataset, seed)
    forecast = issue.forecast(forecaster)
    notices.note(*forecast.notes)
    return NextDay(issue, forecaster, forecast)


def choose_day(pricer: Pricer, issue: Issue) -> date:
    """The latest day that the plant can be run for."""
    hours = pd.DatetimeIndex([hour for day in issue.days for hour in day_hours(day, pricer.site.timezone)])
    site = issue.pricer_for(pricer, hours).site
    if not (days := site.whole_days(hours)):
        site.require(hours)
    return days[-1]


def price(
    pricer: Pricer,
    network: Inputs,
    coming: NextDay,
    asked: date | None,
    notices: Notices,
    records: Records = NO_RECORDS,
) -> DayPrices:
    issue, day = coming.issue, choose_day(pricer, coming.issue)
    if not asked and day < (wanted := next_day(network)):
        lacking = "spot prices do" if wanted in issue.days else "weather does"
        notices.warn(f"The {lacking} not reach to the end of {wanted}, so this is a replay of {day}.")
    hours = day_hours(day, network.timezone)
    true_up = true_up_on(day, pricer, issue.known_mw, records, notices)
    forecast, plan = coming.forecast.during(hours), None
    if pricer.follows_plan(day):
        opening = opening_state(
            day, pricer.site, records, issue.history.spec.issued(day, network.timezone), notices
        )
        plan = issue.plan(pricer, forecast, issue.forecast_ahead(coming.forecaster), opening)
    priced = issue.price(pricer, forecast, true_up, plan)
    notices.note(*priced.notes)
    notices.warn(*priced.warnings)
    by_demand = _by_demand(issue.pricer_for(pricer.unplanned, hours), issue.known_mw, hours[_CURVE_HOUR])
    return DayPrices(day, pricer.currency, priced.table, priced.heat_mw, by_demand)


def _by_demand(pricer: Pricer, known_mw: pd.Series, hour: pd.Timestamp) -> pd.DataFrame:
    levels_mw = np.linspace(0, known_mw.max(), _CURVE_POINTS + 1)[1:]
    demand_mw = pd.Series(levels_mw, pd.DatetimeIndex([hour] * _CURVE_POINTS))
    curves = {}
    for allocation, name in ALLOCATION_NAMES.items():
        allocated = replace(pricer, settings=pricer.settings.model_copy(update={"allocation": allocation}))
        curves[f"{name} {allocation}"] = allocated.price_days(demand_mw, known_mw).table["price"].to_numpy()
    return pd.DataFrame(curves, pd.Index(levels_mw, name="demand_mw"))
