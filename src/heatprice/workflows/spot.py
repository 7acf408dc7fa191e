"""Spot prices that are not out at an issue time, and the estimate that takes their place."""

from dataclasses import replace
from datetime import date, datetime, time

import pandas as pd

from heatprice.core.clock import DAY, local_time, wall_clock
from heatprice.core.forecast import BAND, Forecast
from heatprice.forecast.spec import ForecastSpec
from heatprice.pricing.plans.spot import RANGE_DAYS, TYPICAL_DAYS, SpotEstimate
from heatprice.pricing.priced import Priced
from heatprice.pricing.pricer import Pricer

_AUCTION_OUT, _AUCTION_ZONE = time(13), "Europe/Brussels"  # of the European day-ahead market
_OUT_ANYWHERE = time(14)  # on the local clock
ESTIMATE_NOTE = (
    "Spot prices that are not out at the issue time are an estimate: each hour's median on the last "
    f"{TYPICAL_DAYS} days."
)


def spot_is_out(spec: ForecastSpec, day: date, timezone: str) -> bool:
    """Whether a day's spot prices are known at its issue time.

    >>> at_one, day = ForecastSpec(issue_time=time(13)), date(2026, 1, 15)
    >>> spot_is_out(at_one, day, "Europe/Oslo"), spot_is_out(at_one, day, "Europe/Helsinki")
    (True, False)
    """
    out = local_time(datetime.combine(day - DAY, _AUCTION_OUT), _AUCTION_ZONE)
    return spec.issue_time >= _OUT_ANYWHERE or spec.issued(day, timezone) >= out


def with_estimated_spot(
    pricer: Pricer, hours: pd.DatetimeIndex, days_ahead: int = 1, days: int = TYPICAL_DAYS, level: float = 0.5
) -> Pricer:
    """In these hours: a quantile of that hour's prices on the `days` that end `days_ahead` days before.

    An hour that had no price on any of those days gets none.
    """
    spot_price = pricer.site.spot_price if pricer.actual_spot is None else pricer.actual_spot
    if spot_price is None or hours.empty:
        return pricer
    zone = pricer.site.timezone
    last_known = wall_clock(hours, zone).date - days_ahead * DAY
    typical = SpotEstimate(spot_price, zone, min(last_known), max(last_known), days, level)
    estimate = pd.Series(typical.at(hours, last_known), hours)
    others = spot_price[~spot_price.index.isin(hours)]
    site = replace(pricer.site, spot_price=pd.concat([others, estimate]).sort_index())
    return replace(pricer, site=site, actual_spot=spot_price)


def price_on_estimate(pricer: Pricer, forecast: Forecast, known_mw: pd.Series, days_ahead: int = 1) -> Priced:
    """One day's prices. Their band also spans those at the low and the high spot prices of recent weeks."""
    hours = forecast.hours.index
    priced = with_estimated_spot(pricer, hours, days_ahead).price_forecast(forecast, known_mw)
    if pricer.site.spot_price is None:
        return priced
    table = priced.table
    for level in BAND:
        other = with_estimated_spot(pricer, hours, days_ahead, RANGE_DAYS, level).price_forecast(
            forecast, known_mw
        )
        table = table.assign(
            price_p10=table["price_p10"].clip(upper=other.table["price_p10"]),
            price_p90=table["price_p90"].clip(lower=other.table["price_p90"]),
        )
    return replace(priced, table=table, notes=[*priced.notes, ESTIMATE_NOTE])
