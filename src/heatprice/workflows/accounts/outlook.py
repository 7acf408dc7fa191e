"""Run the coming twelve months, with the planned plant, through every weather year in the data."""

from dataclasses import replace
from datetime import date

import pandas as pd

from heatprice.core.clock import DAY, HOUR, HOURS_PER_YEAR, days_between, local_day
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.series import Inputs
from heatprice.pricing.ledger.accounts import hours_between
from heatprice.pricing.normal_year import Climate, holds_a_cold_month
from heatprice.pricing.outlook.weather_years import (
    WeatherYear,
    coming_spot_price,
    coming_temperature,
    last_year_on,
    weather_years,
)
from heatprice.pricing.outlook.year_ahead import YearAhead, year_ahead
from heatprice.pricing.pricer import Pricer

_FEWEST_YEARS = 10  # under this, not one year in ten lies beyond each end of the band
_NEARLY_A_YEAR_HOURS = 0.9 * HOURS_PER_YEAR


def outlook(network: Inputs, pricer: Pricer, start: date | None, notices: Notices) -> YearAhead:
    """From the month that holds `start`, or else from the first month that has no reading."""
    zone, metered_mw = network.timezone, network.cleansed["demand_mw"].dropna()
    if not metered_mw.sum() > 0:
        raise InputError(f"{network.name}: has no usable heat demand. Check read.demand.column.")
    last_metered = local_day(metered_mw.index[-1], zone)
    first = pd.Period(start, "M") if start else pd.Period(last_metered, "M") + 1
    first_day, last_day = first.start_time.date(), (first + 11).end_time.date()
    hours = hours_between(first_day, last_day, zone)

    measured_c = (
        pd.Series(index=hours[:0], dtype=float) if network.temperature is None else network.temperature
    )
    if years := weather_years(hours, metered_mw, measured_c, zone):
        years = _sized(years, metered_mw, pricer, notices)
    else:
        reference = pricer.reference_year(last_metered + 3 * DAY, metered_mw)
        notices.note(*reference.notes)
        notices.warn(*reference.warnings)
        outdoor_c = coming_temperature(hours, measured_c.dropna(), Climate.fit(measured_c.dropna(), zone))
        demand_mw = last_year_on(hours, reference.table["demand_mw"]).interpolate(limit_direction="both")
        years = [WeatherYear("the last year's demand", outdoor_c, demand_mw)]
    notices.warn(*_band_warnings(len(years)))

    if pricer.site.spot_price is not None:
        spot_price, source = coming_spot_price(hours, pricer.site.spot_price, zone)
        pricer = replace(pricer, site=replace(pricer.site, spot_price=spot_price))
        notices.note(source)
    if pricer.settings.true_up:
        notices.note(
            "The outlook holds no true-up. `heatprice settle` shows the balance that will carry over."
        )
    if any(pricer.follows_plan(day) for day in days_between(first_day, last_day)):
        notices.note("The outlook plans each day alone, without starts or heat that is stored overnight.")
    ahead = year_ahead(pricer.unplanned, years)
    notices.warn(*ahead.warnings)
    return ahead


def _sized(
    years: list[WeatherYear], metered_mw: pd.Series, pricer: Pricer, notices: Notices
) -> list[WeatherYear]:
    """Under a year of readings leaves the year's heat in doubt, unless the utility knows it."""
    recent = metered_mw.index[metered_mw.index > metered_mw.index[-1] - HOURS_PER_YEAR * HOUR]
    if len(recent) >= _NEARLY_A_YEAR_HOURS:
        return years
    notices.note(
        f"The demand follows a signature that is fitted on {len(recent)} hours, which is under a year."
    )
    if expected_mwh := pricer.settings.expected_mwh_per_year:
        scale = expected_mwh * len(years) / sum(year.demand_mw.sum() for year in years)
        return [replace(year, demand_mw=scale * year.demand_mw) for year in years]
    if not holds_a_cold_month(recent, pricer.site.timezone):
        notices.warn(
            "The history holds no cold month, so the winter's demand is a guess. "
            "Give a normal year's heat with pricing.expected_mwh_per_year=MWH."
        )
    return years


def _band_warnings(years: int) -> list[str]:
    cure = f"Give data.weather that reaches back {_FEWEST_YEARS} years; the demand need not."
    if years == 1:
        return [f"Only one weather year stands behind the prices, too few for any band. {cure}"]
    if years < _FEWEST_YEARS:
        return [
            f"Only {years} weather years stand behind the band, too few to trust it: it is too narrow. {cure}"
        ]
    return []
