"""Zeros, or noise near zero, while the weather calls for heat."""

import numpy as np

from heatprice.cleansing.context import WEEK, Context
from heatprice.cleansing.windows import (
    Runs,
    count_near,
    erratic,
    high_level,
    quantile,
    ratio,
    resolution,
    rounding,
    row_means,
)

_NEAR_ZERO_SHARE = 0.04  # of the high level
_HEATING_LIMIT_C = 12.0
_COLD_C = 5.0
_HABIT_REACH = 2 * WEEK
_CHANCE_HOURS = 3
_SHUTDOWN_HOURS = WEEK
_SEASON_HOURS = 4 * WEEK
_YEAR_HOURS = 52 * WEEK
_STEADY_HOURS = 72


def near_zero_limit(values: np.ndarray) -> float:
    return _NEAR_ZERO_SHARE * high_level(values)


def near_zero(values: np.ndarray) -> np.ndarray:
    return values <= near_zero_limit(values)


def find_dead(values: np.ndarray, context: Context) -> np.ndarray:
    """Stretches near zero that are no fading out, no habit of this meter and no summer shutdown."""
    dead = np.zeros(len(values), dtype=bool)
    if not near_zero(values).any():
        return dead
    known = np.flatnonzero(~np.isnan(values))  # a gap does not end a stretch
    values, context, runs = values[known], context[known], _idle_stretches(values[known])
    warm, cold = _seasons(runs, context)
    shutdown = warm & (runs.lengths >= _SHUTDOWN_HOURS)
    runs = runs[~shutdown & (~_habitual(runs, values) | cold & _outlasts_habit(runs))]
    if len(runs):
        dead[known] = runs[_abrupt(runs, values)].mask(len(values))
    for share in (1, 1 / 4, 1 / 16):  # a summer's load may itself be near zero beside the winter's
        dead[known] |= _cut_from_base_load(values, context, share * near_zero_limit(values))
    return dead


def _cut_from_base_load(values: np.ndarray, context: Context, limit: float) -> np.ndarray:
    """Stretches under `limit` amid a load that never rests in warm weather, and so heats water all year.

    One that lasts a season is a shutdown all the same, unless another year has a load on those days.
    """
    runs = Runs.of(values <= limit)
    runs = runs[
        (runs.starts >= _STEADY_HOURS // 3)
        & (runs.lengths > _CHANCE_HOURS)
        & (_recurrences(runs, WEEK, reach=2) < 2)
    ]
    runs = runs[quantile(runs.before(values, _STEADY_HOURS), 0.02) > limit] if len(runs) else runs
    if not len(runs):
        return runs.mask(len(values))
    floor = np.maximum(4 * runs.sums(values) / runs.lengths, limit)
    sides = [runs.before(values, _STEADY_HOURS), runs.after(values, _STEADY_HOURS)]
    low = np.fmin(*(quantile(side, 0.05) for side in sides))
    steady = (low > floor) & ~erratic(sides[0]) & ~(quantile(sides[1], 0.02) <= limit)
    steady &= low * runs.lengths > 6 * np.array(
        [resolution(days) for days in sides[0]]
    )  # else it is rounding
    warm_before = ~(row_means(runs.before(context.temperature, _STEADY_HOURS)) <= _HEATING_LIMIT_C)
    in_summer = np.isin(context.month[runs.starts], (6, 7, 8)) | ~np.isnan(context.temperature[runs.starts])
    brief = runs.lengths <= _SEASON_HOURS
    for run in np.flatnonzero(steady & ~brief):
        slots = context.slot[runs.starts[run] : runs.stops[run]]
        years = (values[np.isin(context.slot, slots + shift)] for shift in (-_YEAR_HOURS, _YEAR_HOURS))
        brief[run] = any(np.count_nonzero(year > floor[run]) > 0.9 * len(slots) for year in years)
    return runs[steady & warm_before & in_summer & brief].mask(len(values))


def _idle_stretches(values: np.ndarray) -> Runs:
    """Noise that pokes just above the limit for an hour or two does not end a stretch."""
    limit = near_zero_limit(values)
    idle = values <= limit
    breaks = Runs.of(~idle)
    breaks = breaks[breaks.lengths <= 2]
    return Runs.of(idle | breaks[breaks.sums(values > 2 * limit) == 0].mask(len(values)))


def _seasons(runs: Runs, context: Context) -> tuple[np.ndarray, np.ndarray]:
    """Whether each stretch is warm throughout, and whether it is cold. The calendar stands in for weather."""
    summer = runs.sums((context.month >= 5) & (context.month <= 9)) / runs.lengths
    winter = runs.sums((context.month >= 11) | (context.month <= 3)) / runs.lengths
    measured = runs.sums(~np.isnan(context.temperature))
    mean_c = ratio(runs.sums(np.nan_to_num(context.temperature)), measured)
    chilly = ratio(runs.sums(context.temperature < _COLD_C), measured)
    by_calendar = (summer > 2 / 3) & (runs.lengths > _SEASON_HOURS)
    warm = ((mean_c > _HEATING_LIMIT_C) | by_calendar) & (chilly < 0.15)
    has_weather = measured > runs.lengths / 2
    return (
        np.where(has_weather, warm, (summer > 1 / 3) & (winter < 0.2)),
        np.where(has_weather, mean_c < _COLD_C, winter > 1 / 2),
    )


def _habitual(runs: Runs, values: np.ndarray) -> np.ndarray:
    """Whether the meter idles by the clock, or often amid other low hours, or at the turn of its season."""
    span = np.minimum(runs.starts, _HABIT_REACH) + np.minimum(len(values) - runs.stops, _HABIT_REACH)
    daily, weekly = _recurrences(runs, 24, reach=4), _recurrences(runs, WEEK, reach=2)
    habitual = (daily >= np.clip(span // 24, 2, 4)) | (weekly >= np.clip(span // WEEK, 1, 2))

    season_long = runs.lengths > _SEASON_HOURS
    close = runs.starts[1:] - runs.stops[:-1] < 24
    habitual[1:] |= close & season_long[:-1]
    habitual[:-1] |= close & season_long[1:]

    first = np.searchsorted(runs.stops, runs.starts - _HABIT_REACH)
    others = np.searchsorted(runs.starts, runs.stops + _HABIT_REACH) - first - 1
    often = np.flatnonzero(~habitual & (others >= np.maximum(2, span / (4 * 24))))
    days = runs[often].beside(values, 96)
    habitual[often] = quantile(days, 0.08) <= 0.4 * row_means(days)
    return habitual


def _recurrences(runs: Runs, period: int, reach: int) -> np.ndarray:
    """In how many of the periods around another stretch starts at the same hour, give or take one."""
    shifts = period * np.delete(np.arange(-reach, reach + 1), reach)
    return (count_near(runs.starts, shifts[:, None] + runs.starts, 1) > 0).sum(axis=0)


def _outlasts_habit(runs: Runs) -> np.ndarray:
    """Whether a stretch covers more than a day, and few others in the weeks around come near its length."""
    outlasts = runs.lengths > 24
    for run in np.flatnonzero(outlasts):
        rivals = runs.starts[runs.lengths > runs.lengths[run] / 2]
        outlasts[run] = count_near(rivals, runs.starts[run], 2 * _HABIT_REACH) <= 2
    return outlasts


def _abrupt(runs: Runs, values: np.ndarray) -> np.ndarray:
    """A meter dies from one hour to the next, where true demand fades. An erratic one may touch zero."""
    floor = np.maximum(5 * runs.sums(values) / runs.lengths, 1.5 * near_zero_limit(values))
    sides = [runs.before(values, 24), runs.after(values, 24)]
    edge = np.fmin(*(quantile(side[:, :2], 1.0) for side in sides))
    day = np.fmin(*(row_means(side) for side in sides))
    chance = (runs.lengths <= _CHANCE_HOURS) & erratic(np.hstack(sides))
    chance |= day * runs.lengths < 4 * rounding(values)  # a coarse counter takes a while to its next step
    return ~chance & (day > floor) & (edge > np.maximum(floor, 0.3 * day))
