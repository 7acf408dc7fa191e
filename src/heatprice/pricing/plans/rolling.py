"""Days that are planned one after the other, each with what was known of the days ahead of it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, day_end, wall_clock
from heatprice.pricing.plans.costs import PlannedCosts
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.spot import ExpectedSpot
from heatprice.pricing.site import Site

# For a day, what is expected of the days after it: `demand_mw` and `outdoor_c`, as far as they are forecast.
Expectation = Callable[[date], pd.DataFrame | None]


def days_ahead(
    site: Site,
    demand_mw: pd.Series,
    days_from: Callable[[date], int],
    expected: Expectation | None,
    actual_spot: pd.Series | None,
) -> Iterator[tuple[date, Site, pd.Series]]:
    """For each day of the demand: the site and the demand of its plan's hours, as they looked then.

    What is not `expected` of the later days is as on the day itself, and their spot prices are an estimate.
    With `actual_spot`, the day's own prices are not out either, and the site holds their estimate.
    """
    zone = site.timezone
    day_of_hour, days = pd.factorize(wall_clock(demand_mw.index, zone).date)
    spot_price, lag = (site.spot_price, 0) if actual_spot is None else (actual_spot, 1)
    estimate = None if spot_price is None else ExpectedSpot(spot_price, zone, days[0] - DAY, days[-1])
    own = pd.DataFrame({"demand_mw": demand_mw})
    for name in ("outdoor_c", "spot_price"):
        if (series := getattr(site, name)) is not None:
            own[name] = series.reindex(own.index)
    for place, day in enumerate(days):
        hours = own[day_of_hour == place]
        if (count := days_from(day)) > 1:
            end = day_end(day + (count - 1) * DAY, zone)
            later = _as_on(hours, pd.date_range(day_end(day, zone), end, freq="h", inclusive="left"), zone)
            if expected and (forecast := expected(day)) is not None:
                later.update(forecast.filter(["demand_mw", "outdoor_c"]))
            if estimate:
                typical = estimate.at(later.index, day - lag * DAY)
                later["spot_price"] = np.where(np.isnan(typical), later["spot_price"], typical)
            hours = pd.concat([hours, _while_known(later, site)]).rename_axis("time")
        yield day, _with_series(site, hours), hours["demand_mw"]


def first_days(plans: Iterator[tuple[date, Plan]]) -> PlannedCosts:
    """The part of each plan that is carried out."""
    hours, heat_mw, gaps = [], [], list[float]()
    for day, plan in plans:
        costs, count = plan.costs, plan.hours.searchsorted(day_end(day, plan.conditions.timezone))
        hours.append(costs.hours.iloc[:count])
        heat_mw.append(costs.heat_mw.iloc[:count])
        gaps += costs.gaps
    return PlannedCosts(pd.concat(hours), pd.concat(heat_mw).fillna(0.0), gaps)


def _as_on(day: pd.DataFrame, hours: pd.DatetimeIndex, timezone: str) -> pd.DataFrame:
    """A day's values at the same hours of the clock, or else the next that it has."""
    places = wall_clock(day.index, timezone).hour.searchsorted(wall_clock(hours, timezone).hour)
    return pd.DataFrame(day.to_numpy()[np.minimum(places, len(day) - 1)], hours, day.columns)


def _while_known(later: pd.DataFrame, site: Site) -> pd.DataFrame:
    """A plan ends with the last whole day for which the plant lacks nothing."""
    if not (lacks := _with_series(site, later).lacking(later.index)):
        return later
    days = wall_clock(later.index, site.timezone).date
    return later[days < days[np.any(list(lacks.values()), axis=0).argmax()]]


def _with_series(site: Site, hours: pd.DataFrame) -> Site:
    return replace(site, **{name: hours[name] for name in hours.columns.drop("demand_mw")})
