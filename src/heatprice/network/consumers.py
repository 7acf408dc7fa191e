"""Demand step by step from monthly readings and types of consumer, after Marguerite et al.

A type shares its heat between space heating, hot water and process heat, and each use has its own profile.
"""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from heatprice.core.clock import HOUR, local_time, wall_clock
from heatprice.core.schema import Fraction, NonNegative, Schema
from heatprice.plant.conditions import Conditions
from heatprice.plant.series import Array

_Day = Annotated[tuple[NonNegative, ...], Field(min_length=24, max_length=24)]
_MONTHS = tuple(str(month) for month in range(1, 13))
_LEAST_DEGREES = 1.0  # so that a summer month's one cool night does not get all its space heating


class HeatUse(Schema):
    """`share` is of the year's heat. The profiles weigh the local hours, from 00:00."""

    share: Fraction = 0.0
    weekday: _Day = (1.0,) * 24
    weekend: _Day | None = None  # as on weekdays

    def weights(self, local: pd.DatetimeIndex) -> Array:
        days = np.array([self.weekday, self.weekend or self.weekday])
        return days[(local.day_of_week >= 5).astype(int), local.hour]

    @model_validator(mode="after")
    def _check_profile(self) -> Self:
        if not any(self.weekday + (self.weekend or ())):
            raise ValueError("every hour has a weight of 0. Give some hours more.")
        return self


class ConsumerType(Schema):
    space_heating: HeatUse = HeatUse()
    hot_water: HeatUse = HeatUse()
    process: HeatUse = HeatUse()
    base_c: float = 18.0  # space heating follows the degrees below this

    @model_validator(mode="after")
    def _check_shares(self) -> Self:
        if abs((total := self.space_heating.share + self.hot_water.share + self.process.share) - 1) > 1e-6:
            raise ValueError(f"the shares of its uses add up to {total:g}. Make them add up to 1.")
        return self


def _assumed(shares: tuple[float, ...], hours: range, closed: float, weekend: float) -> ConsumerType:
    """Space heating is set back to `closed` outside the hours, and the other uses fall further."""
    weekday = np.where(np.isin(range(24), hours), 1, closed)
    uses = [
        HeatUse(share=share, weekday=tuple(weekday**power), weekend=tuple(weekday.clip(max=weekend) ** power))
        for share, power in zip(shares, (1, 3, 2), strict=True)
    ]
    return ConsumerType(space_heating=uses[0], hot_water=uses[1], process=uses[2])


# The paper names these six, but gives no figures. So these are assumed.
CONSUMER_TYPES = {
    "residential": _assumed((0.70, 0.30, 0.00), range(6, 22), 0.75, 1.0),
    "hospital": _assumed((0.55, 0.25, 0.20), range(7, 20), 0.85, 0.95),
    "school": _assumed((0.90, 0.10, 0.00), range(7, 17), 0.5, 0.5),
    "administration": _assumed((0.92, 0.08, 0.00), range(7, 19), 0.6, 0.6),
    "sport": _assumed((0.45, 0.30, 0.25), range(8, 22), 0.6, 1.0),
    "public": _assumed((0.85, 0.15, 0.00), range(8, 21), 0.65, 0.9),
}


def _by_month(readings: Any) -> Any:
    """Twelve readings are January to December of any year."""
    if isinstance(readings, list | tuple):
        if len(readings) != len(_MONTHS):
            raise ValueError(
                f"has {len(readings)} readings. Give twelve from January, or each by its YYYY-MM."
            )
        return dict(zip(_MONTHS, readings, strict=True))
    return {str(key): mwh for key, mwh in readings.items()} if isinstance(readings, Mapping) else readings


def _check_months(readings: dict[str, float]) -> dict[str, float]:
    for key in readings if set(readings) != set(_MONTHS) else ():
        if not re.fullmatch(r"(19|2[01])\d\d-(0[1-9]|1[0-2])", key):
            raise ValueError(f"{key!r:.40} is not a month. Write it as 2026-01, or list twelve readings.")
    return readings


Readings = Annotated[
    dict[str, NonNegative], Field(min_length=1), BeforeValidator(_by_month), AfterValidator(_check_months)
]


def demand_mw(
    monthly_mwh: Mapping[str, float], consumer: ConsumerType, conditions: Conditions, outdoor_c: Array | None
) -> Array:
    """Each whole local month adds up to its reading, and a part of a month gets its part of it.

    With a year of readings, hot water and process heat go on all year and space heating takes the rest.
    """
    quarters, edges_h = _whole_months(conditions)
    local = wall_clock(quarters, conditions.timezone)
    month, firsts = pd.factorize(local.to_period("M"))
    names = [str(first.month if "1" in monthly_mwh else first) for first in firsts]
    for name in (name for name in names if name not in monthly_mwh):
        raise ValueError(f"has no reading for {name}. Add it, or leave that month out with start and steps.")
    read_mwh = np.array([monthly_mwh[name] for name in names])

    def spread(by_month_mwh: Array, weights: Array) -> Array:
        return by_month_mwh[month] * weights / np.bincount(month, weights)[month]

    steady_share = 1 - consumer.space_heating.share
    steady_mwh = steady_share * read_mwh
    if (mean_mwh_a_day := _mean_mwh_a_day(monthly_mwh)) is not None and consumer.space_heating.share:
        steady_mwh = np.minimum(read_mwh, steady_share * mean_mwh_a_day * firsts.days_in_month.to_numpy())
    space = consumer.space_heating.weights(local)
    if outdoor_c is not None:
        degrees = np.maximum(_LEAST_DEGREES, consumer.base_c - outdoor_c)
        space = space * _on_quarters(degrees, edges_h, month)
    heat_mwh = spread(read_mwh - steady_mwh, space)
    for use in (use for use in (consumer.hot_water, consumer.process) if use.share):
        heat_mwh += spread(steady_mwh * use.share / steady_share, use.weights(local))
    so_far_mwh = np.interp(edges_h, np.arange(len(quarters) + 1) / 4, np.append(0.0, heat_mwh.cumsum()))
    return np.maximum(0.0, np.diff(so_far_mwh)) / conditions.step_hours


def _whole_months(conditions: Conditions) -> tuple[pd.DatetimeIndex, Array]:
    """The quarter-hours of every month that the steps touch, and the steps' edges in hours from the first."""
    zone, first = conditions.timezone, conditions.times[0]
    last = conditions.times[-1] + conditions.step_hours * HOUR - pd.Timedelta(milliseconds=1)
    months = wall_clock(pd.DatetimeIndex([first, last]), zone).to_period("M")
    begin, end = (local_time(month.start_time.to_pydatetime(), zone) for month in (months[0], months[1] + 1))
    edges_h = (first - begin) / HOUR + conditions.step_hours * np.arange(conditions.steps + 1)
    return pd.date_range(begin, end, freq="15min", inclusive="left"), edges_h


def _on_quarters(by_step: Array, edges_h: Array, month: Array) -> Array:
    """Outside the steps, a month is taken to be like its part within them."""
    step = np.searchsorted(edges_h, (np.arange(len(month)) + 0.5) / 4, side="right") - 1
    within = pd.Series(by_step).reindex(step).reset_index(drop=True)
    return within.fillna(within.groupby(month).transform("mean")).fillna(by_step.mean()).to_numpy()


def _mean_mwh_a_day(monthly_mwh: Mapping[str, float]) -> float | None:
    """Over a year, in which each calendar month counts once. None unless all twelve were read."""
    means = pd.Series(monthly_mwh).groupby(lambda key: int(key.rpartition("-")[2])).mean()
    return float(means.sum() / 365) if len(means) == len(_MONTHS) else None
