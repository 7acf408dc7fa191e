"""Price the forecast day, and find what the forecast's error did to the prices of the test days."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from heatprice.core.clock import day_hours, local_day, wall_clock
from heatprice.core.notices import Notices
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.recovery import recovery
from heatprice.pricing.settings import ALLOCATION_NAMES
from heatprice.workflows.issue import as_issued, price_day
from heatprice.workflows.run.days import next_day
from heatprice.workflows.run.forecast import Forecast, Outlook
from heatprice.workflows.run.prepare import Prepared

_CURVE_POINTS = 200
_CURVE_HOUR = 12


@dataclass(frozen=True, eq=False)
class DayPrices:
    day: date
    currency: str
    table: pd.DataFrame
    heat_mw: pd.DataFrame  # by unit
    by_demand: pd.DataFrame  # the price at noon, by demand and allocation


def choose_day(pricer: Pricer, outlook: Outlook) -> date:
    """The latest day that the plant can be run for."""
    hours = pd.DatetimeIndex(
        [hour for day in sorted(outlook.days) for hour in day_hours(day, pricer.site.timezone)]
    )
    site = as_issued(pricer, outlook.history, hours).site
    if not (days := site.whole_days(hours)):
        site.require(hours)
    return days[-1]


def price(
    pricer: Pricer, prepared: Prepared, forecast: Forecast, asked: date | None, notices: Notices
) -> DayPrices:
    history, day = forecast.outlook.history, choose_day(pricer, forecast.outlook)
    if not asked and day < (wanted := next_day(prepared.network)):
        lacking = "spot prices do" if wanted in forecast.outlook.days else "weather does"
        notices.warn(f"The {lacking} not reach to the end of {wanted}, so this is a replay of {day}.")
    hours = day_hours(day, history.timezone)
    priced = price_day(pricer, history, forecast.hours.loc[hours])
    notices.note(*priced.notes)
    notices.warn(*priced.warnings)
    by_demand = _by_demand(as_issued(pricer, history, hours), history.hours["demand_mw"], hours[_CURVE_HOUR])
    return DayPrices(day, pricer.currency, priced.table, priced.heat_mw, by_demand)


def cost_of_error(
    pricer: Pricer, prepared: Prepared, backtest: pd.DataFrame, notices: Notices
) -> dict[str, float]:
    """Price the test days twice, from forecast and from actual demand. Empty if none can be priced."""
    history = prepared.history
    known_mw = history.hours["demand_mw"]
    usable = pricer.site.runnable(known_mw[known_mw > 0]).index
    # A day needs a reference period, with some heat from before the day of its issue.
    too_early = local_day(usable[0], history.timezone) + timedelta(days=1) if len(usable) else date.max
    days = [day for day in pricer.site.whole_days(backtest.index) if day > too_early]
    if left_out := len(prepared.test_days) - len(days):
        notices.note(f"{left_out} test days lack an input of the plant, and have no price error.")
    hours = backtest[pd.Index(wall_clock(backtest.index, history.timezone).date).isin(days)]
    if hours["actual_mw"].isna().all():
        return {}
    issued = as_issued(pricer, history, hours.index).price_days(hours["forecast_mw"], known_mw)
    hindsight = pricer.price_days(hours["actual_mw"].fillna(hours["forecast_mw"]), known_mw)
    return recovery(pricer, issued.table["price"], hindsight, hours["actual_mw"])


def _by_demand(pricer: Pricer, known_mw: pd.Series, hour: pd.Timestamp) -> pd.DataFrame:
    levels_mw = np.linspace(0, known_mw.max(), _CURVE_POINTS + 1)[1:]
    demand_mw = pd.Series(levels_mw, pd.DatetimeIndex([hour] * _CURVE_POINTS))
    curves = {}
    for allocation, name in ALLOCATION_NAMES.items():
        allocated = replace(pricer, settings=pricer.settings.model_copy(update={"allocation": allocation}))
        curves[f"{name} {allocation}"] = allocated.price_days(demand_mw, known_mw).table["price"].to_numpy()
    return pd.DataFrame(curves, pd.Index(levels_mw, name="demand_mw"))
