"""A day's prices from its demand forecast, with stand-ins for the plant's inputs that are late."""

from dataclasses import replace
from datetime import date

from heatprice.core.clock import DAY, day_hours
from heatprice.core.errors import InputError
from heatprice.core.forecast import BAND, HIGH, LOW, Forecast
from heatprice.pricing.plans.spot import RANGE_DAYS, TYPICAL_DAYS
from heatprice.pricing.pricer import Priced, Pricer
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks, at_these_hours


def price_demand(pricer: Pricer, issue: Issue, forecast: Forecast, fallbacks: Fallbacks) -> Priced:
    """The table has every column of a published day."""
    spot_price, day = pricer.site.spot_price, issue.days[0]
    last_out, whose = (day, "the day's") if issue.spot_is_out else (day - DAY, "the day before's")
    hours = day_hours(last_out, pricer.site.timezone)
    unknown = 0 if spot_price is None else int(spot_price.reindex(hours).isna().sum())
    if unknown:
        fallbacks.add(f"There are no spot prices for {unknown} of {whose} hours, so last week's stand in.")
    forecast, pricer = fallbacks.widen_demand(forecast), _filled(pricer, "outdoor_c", day)
    try:
        priced = issue.price(_filled(pricer, "spot_price", last_out, TYPICAL_DAYS), forecast)
        prices = priced.table
        for level in BAND if unknown else ():
            other = issue.price(_filled(pricer, "spot_price", last_out, RANGE_DAYS, level), forecast)
            prices = prices.assign(
                price_p10=prices["price_p10"].clip(upper=other.table["price_p10"]),
                price_p90=prices["price_p90"].clip(lower=other.table["price_p90"]),
            )
    except InputError as error:
        raise CannotPrice(str(error)) from None
    prices = fallbacks.widen_price(prices, pricer.settings)
    return replace(
        priced, table=prices.assign(demand_p10_mw=forecast.hours[LOW], demand_p90_mw=forecast.hours[HIGH])
    )


def _filled(pricer: Pricer, name: str, day: date, days: int = 1, level: float = 0.5) -> Pricer:
    """The pricer with the day's holes in one of its series filled from the days before."""
    if (series := getattr(pricer.site, name)) is None:
        return pricer
    filled = series.combine_first(at_these_hours(series, day, pricer.site.timezone, days, level))
    return replace(pricer, site=replace(pricer.site, **{name: filled}))
