"""Why a day's price differs from the day before's: it is priced again with that day's inputs."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, HOUR, HOURS_PER_YEAR, day_hours
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.plant.dated import Dated
from heatprice.plant.running import own_electricity_price
from heatprice.pricing.pricer import Pricer
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.fallbacks import at_these_hours
from heatprice.workspace.publication import Change, Publication


def price_change(
    earlier: list[Publication],
    issue: Issue,
    pricer: Pricer,
    prices: pd.DataFrame,
    notices: Notices,
    plant_sha256: str = "",
) -> Change | None:
    """`earlier` has the latest day first. After a fallback, the inputs of that day are no longer known."""
    if not earlier:
        return None
    before = earlier[0]
    if before.day != issue.days[0] - DAY or before.currency != pricer.currency or before.fallback:
        return None
    try:
        is_planned, same_plant = pricer.follows_plan(issue.days[0]), before.plant.sha256 == plant_sha256
        return _split(before, issue, pricer.unplanned, prices, is_planned, same_plant)
    except InputError:  # an input lacks hours, which the day's fallback tells
        return None
    except Exception as error:  # the explanation must not cost the day its price
        notices.warn(f"The change since {before.day} is not explained. {error!r}")
        return None


def _split(
    before: Publication,
    issue: Issue,
    pricer: Pricer,
    prices: pd.DataFrame,
    is_planned: bool,
    same_plant: bool,
) -> Change:
    """Weather and electricity each get the mean of their effect with and without the other (Shapley).

    The weather is the demand, and the temperature that heat pumps work at. What is left when both are as on
    the day before is `costs`: fuel prices, taxes, the units in service, and the rates for fixed costs. The
    days are priced alone, so what a plan's starts and stored heat change is the cause `plan`. After an edit
    of the plant, the day before's share of that is no longer known, and it stays among the costs.
    """
    day, zone, old_prices = issue.days[0], before.timezone, before.table
    new, old = (_with_own_spot_price(issue.pricer_for(pricer, t.index), issue) for t in (prices, old_prices))
    old.site.require(old_prices.index)
    old_mw = at_these_hours(old_prices["demand_mw"], day, zone)
    old_c = _as_the_day_before(new.site.outdoor_c, old.site.outdoor_c, day, zone)
    old_spot = _as_the_day_before(new.site.spot_price, old.site.spot_price, day, zone)
    fleets = (pricer.site.plant.as_on(each) for each in (before.day, day))
    trades = new.site.spot_price is not None and all(fleet.trades_electricity for fleet in fleets)

    def mean_price(demand_mw: pd.Series, outdoor_c: pd.Series | None, spot_price: pd.Series | None) -> float:
        site = replace(new.site, outdoor_c=outdoor_c, spot_price=spot_price)
        return float(replace(new, site=site).price_days(demand_mw, issue.known_mw).table["price"].mean())

    both_new = mean_price(prices["demand_mw"], new.site.outdoor_c, new.site.spot_price)
    old_weather = mean_price(old_mw, old_c, new.site.spot_price)
    old_electricity = mean_price(prices["demand_mw"], new.site.outdoor_c, old_spot) if trades else both_new
    both_old = mean_price(old_mw, old_c, old_spot) if trades else old_weather
    old_true_up = old_prices["true_up"].mean() if "true_up" in old_prices else 0.0
    true_up = prices["true_up"].mean() if "true_up" in prices else 0.0
    of_plan = (prices["price"].mean() - true_up - both_new) * is_planned
    by_cause = {
        "weather": (both_new - old_weather + old_electricity - both_old) / 2,
        "electricity": (both_new - old_electricity + old_weather - both_old) / 2,
        "costs": both_old - (before.mean_price - old_true_up) + of_plan,
        "true_up": prices["price"].mean() - both_new - of_plan - old_true_up,
    }
    if is_planned and same_plant:
        old_alone = float(old.price_days(old_prices["demand_mw"], issue.known_mw).table["price"].mean())
        by_cause["plan"] = by_cause["costs"] - (both_old - old_alone)
        by_cause["costs"] = both_old - old_alone
    return Change(
        by_cause={cause: round(amount, 6) + 0.0 for cause, amount in by_cause.items()},
        spot_price=_mean(new.site.spot_price, prices.index) if trades else None,
        spot_price_before=_mean(old.site.spot_price, old_prices.index) if trades else None,
    )


def _mean(series: pd.Series | None, hours: pd.DatetimeIndex) -> float | None:
    return None if series is None else round(float(series.reindex(hours).mean()), 6)


def _as_the_day_before(
    new: pd.Series | None, old: pd.Series | None, day: date, zone: str
) -> pd.Series | None:
    """`new`, in which the day's hours have the values that `old` has at that time on the day before."""
    if new is None or old is None or (known := old.reindex(day_hours(day - DAY, zone))).isna().all():
        return new
    return at_these_hours(known, day, zone).combine_first(new)


def _with_own_spot_price(pricer: Pricer, issue: Issue) -> Pricer:
    """An electricity price that varies in the plant file is a cause like one that comes from a data file."""
    site, own = pricer.site, own_electricity_price(pricer.site.plant)
    if site.spot_price is not None or not site.plant.trades_electricity:
        return pricer
    if isinstance(own, Dated):
        first = issue.known_mw.index[0] - HOURS_PER_YEAR * HOUR
        hours = pd.date_range(first, day_hours(issue.days[0], site.timezone)[-1], freq="h")
        series = pd.Series(own.at(hours, site.timezone, 1.0), hours)
    elif isinstance(own, tuple) and site.plant_hours is not None:
        series = pd.Series(np.asarray(own), site.plant_hours)
    else:
        return pricer
    return replace(pricer, site=replace(site, spot_price=series))
