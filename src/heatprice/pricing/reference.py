"""The reference year of a day to come: the 365 days known at its issue time, filled where they lack."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time
from itertools import groupby

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.clock import DAY, HOUR, HOURS_PER_YEAR, day_start, issue_time, local_day
from heatprice.core.errors import InputError
from heatprice.plant.series import at_steps
from heatprice.pricing.normal_year import Climate, NormalDemand, holds_a_cold_month, repeated
from heatprice.pricing.site import Site

NO_DEMAND = "data.demand: no hour with a demand is known to price from. Give a longer one."
NO_HEAT = "data.demand: the reference year has no heat to bear the costs. Give a longer one."

_YEAR, _WEEK = HOURS_PER_YEAR * HOUR, 7 * 24 * HOUR
_WHOLE_YEAR_HOURS = 0.98 * HOURS_PER_YEAR  # a few gaps bias nothing, and bear no costs
_SETTLED_FIT_HOURS = 28 * 24
_LEAD_IN = 3 * _WEEK  # for the buildings' memory of the weather
_LIKELY_SCALE = (0.5, 2.0)


@dataclass(frozen=True, eq=False)
class ReferenceYears:
    """Hours that hold the reference years of some days: each runs from its `first` up to its `stop`."""

    site: Site  # it can be run for all of them, and has no outages
    demand_mw: pd.Series
    first: NDArray[np.intp]
    stop: NDArray[np.intp]
    notes: list[str] = field(default_factory=list)  # on the first day's year
    warnings: list[str] = field(default_factory=list)


def reference_years(
    site: Site, history_mw: pd.Series, days: Sequence[date], issued_at: time, expected_mwh: float | None
) -> Iterator[ReferenceYears]:
    """For these days, in their order. No day's year depends on which other days are asked for."""
    site, cutoffs = site.without_outages(), pd.DatetimeIndex([_cutoff(site, day, issued_at) for day in days])
    metered_mw = history_mw[history_mw.index < cutoffs.max()].dropna()
    known_mw = runnable(site, metered_mw)
    stop = known_mw.index.searchsorted(cutoffs)
    if not stop.min():
        raise InputError(
            f"No hour before {days[stop.argmin()]} has all that the plant needs, so there is no "
            "reference year. Give data.demand, data.weather and data.electricity that start earlier."
        )
    ends = known_mw.index[stop - 1] + HOUR
    first = known_mw.index.searchsorted(ends - _YEAR)

    def fitted_until(place: int) -> pd.Timestamp | None:
        """A week's days share one signature once it has settled, so that the plant is run once for them."""
        if stop[place] - first[place] >= _WHOLE_YEAR_HOURS:
            return None
        monday = ends[place].normalize() - ends[place].weekday() * DAY
        before_mw = known_mw.iloc[first[place] : known_mw.index.searchsorted(monday)]
        return monday if (before_mw > 0).sum() >= _SETTLED_FIT_HOURS and not expected_mwh else ends[place]

    for until, group in groupby(range(len(days)), fitted_until):
        places = list(group)
        if until is None:
            start = first[places].min()
            needed_mw = known_mw.iloc[start : stop[places].max()]
            yield ReferenceYears(site, needed_mw, first[places] - start, stop[places] - start)
        else:
            yield _filled_years(site, metered_mw, ends[places], until, expected_mwh)


def runnable(site: Site, demand_mw: pd.Series) -> pd.Series:
    """The hours that the plant can be run for. It is an error if there are none."""
    known_mw = site.runnable(demand_mw)
    if known_mw.empty:
        site.require(demand_mw.dropna().index)
        raise InputError(NO_DEMAND)
    return known_mw


def _cutoff(site: Site, day: date, issued_at: time) -> pd.Timestamp:
    """The issue time or, since a store is planned in whole days, the midnight before it."""
    issued, zone = issue_time(day, site.timezone, issued_at), site.timezone
    return day_start(local_day(issued, zone), zone) if site.plant.stores else issued


def _filled_years(
    site: Site, metered_mw: pd.Series, ends: pd.DatetimeIndex, until: pd.Timestamp, expected_mwh: float | None
) -> ReferenceYears:
    """What stands in for a lacking hour is learnt from the year up to `until`."""
    zone, learnt_mw = site.timezone, _year_before(metered_mw, until)
    if not learnt_mw.sum() > 0:
        raise InputError(NO_HEAT)
    hours = pd.date_range(ends.min() - _YEAR, ends.max() - HOUR, freq="h", name="time")
    around = pd.date_range(hours[0] - _WEEK - _LEAD_IN, hours[-1], freq="h")
    measured_c = pd.Series(np.nan, around) if site.outdoor_c is None else site.outdoor_c.reindex(around)
    climate = Climate.fit(_year_before(measured_c, until), zone)
    outdoor_c = measured_c.fillna(climate.weather_c(around))
    normal = NormalDemand.fit(learnt_mw, measured_c.fillna(climate.curve_c(around)), zone)
    normal_mw = normal.demand_mw(outdoor_c)[hours]

    demand_mw = metered_mw.reindex(hours)
    stop = hours.searchsorted(ends)
    year = slice(stop[0] - HOURS_PER_YEAR, stop[0])
    metered_year_mw = demand_mw.iloc[year].dropna()
    lacking, notes, warnings = hours[year].difference(metered_year_mw.index), [], list[str]()
    if len(lacking):
        if expected_mwh:
            scale, warnings = _scale(expected_mwh, metered_year_mw.sum(), normal_mw[lacking].sum())
            normal_mw *= scale
        elif not holds_a_cold_month(metered_year_mw.index, zone):
            warnings = [
                "The history holds no cold month, so the rates for fixed costs rest on a guess at the "
                "winter's demand. Give a normal year's heat with pricing.expected_mwh_per_year=MWH."
            ]
        notes.append(_filling_note(normal_mw[lacking], metered_year_mw, measured_c[lacking]))
    notes += [
        f"{missing.sum()} hours of the reference year lack {what}, so typical values stand in."
        for what, missing in site.lacking(hours[year]).items()
    ]
    site = _with_stand_ins(site, outdoor_c[hours], until)
    return ReferenceYears(site, demand_mw.fillna(normal_mw), stop - HOURS_PER_YEAR, stop, notes, warnings)


def _year_before(series: pd.Series, end: pd.Timestamp) -> pd.Series:
    return series[(series.index >= end - _YEAR) & (series.index < end)].dropna()


def _scale(expected_mwh: float, metered_mwh: float, normal_mwh: float) -> tuple[float, list[str]]:
    """The factor on the filled hours that gives the year its expected heat, and a warning if it is odd."""
    key, cure = f"pricing.expected_mwh_per_year: {expected_mwh:,.0f}", "Give a year's heat sent out, in MWh."
    if expected_mwh < _LIKELY_SCALE[0] * metered_mwh:
        raise InputError(f"{key} is far below the {metered_mwh:,.0f} MWh of the history alone. {cure}")
    scale, likely_mwh = max(0.0, expected_mwh - metered_mwh) / normal_mwh, metered_mwh + normal_mwh
    if scale and _LIKELY_SCALE[0] < expected_mwh / likely_mwh < _LIKELY_SCALE[1]:
        return scale, []
    return scale, [
        f"{key} is hard to square with the history, which holds {metered_mwh:,.0f} MWh and points to "
        f"{likely_mwh:,.0f} a year. {cure}"
    ]


def _filling_note(filled_mw: pd.Series, metered_mw: pd.Series, measured_c: pd.Series) -> str:
    year_mwh, measured = filled_mw.sum() + metered_mw.sum(), int(measured_c.notna().sum())
    sources = {"the measured weather": measured, "a seasonal curve": len(filled_mw) - measured}
    weather = " and ".join(f"{hours} on {source}" for source, hours in sources.items() if hours)
    return (
        f"The history lacks {len(filled_mw)} of the reference year's {HOURS_PER_YEAR} hours. They are filled "
        f"from the network's signature, {weather}, and hold {filled_mw.sum() / year_mwh:.0%} of the year's "
        f"{year_mwh:,.0f} MWh."
    )


def _with_stand_ins(site: Site, outdoor_c: pd.Series, until: pd.Timestamp) -> Site:
    """The site for these hours. Where spot prices or a series by row end, their known weeks repeat."""
    hours = outdoor_c.index
    if site.outdoor_c is not None:
        site = replace(site, outdoor_c=outdoor_c)
    if site.spot_price is not None and site.plant.trades_electricity:
        known = _year_before(site.spot_price, until)
        site = replace(site, spot_price=site.spot_price.reindex(hours).fillna(repeated(known, hours)))
    if (rows := site.plant_hours) is not None:
        row = pd.Series(np.arange(len(rows)), rows)
        steps = row.reindex(hours).fillna(repeated(row, hours)).to_numpy(np.intp)
        site = replace(site, plant=at_steps(site.plant, steps), plant_hours=hours)
    return site
