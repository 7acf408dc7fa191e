"""An hour or a few, far from what the weather and the hours around imply."""

import numpy as np

from heatprice.cleansing.context import WEEK
from heatprice.cleansing.detectors.dead import near_zero
from heatprice.cleansing.expected import Pattern
from heatprice.cleansing.windows import (
    Runs,
    around,
    high_level,
    moving_mean,
    moving_median,
    or_zero,
    quantile,
    rounding,
    take,
)

_REACH_HOURS = 6  # a median over twice this ignores as many faulty hours, yet follows a lasting step
_REACH_DAYS = 5
_LEAST = np.log(1.28)
_LEAST_AT_AN_END = np.log(1.6)
_LEAST_IF_WIDE = np.log(2.4)
_FLANK_SHARE = 0.6  # of the limit: for the other hours of a spike, and for its rise and fall
_WILD = 300
_DRAW_HOURS = 3
_FEWEST_DRAWS = 2
_IDLE_SHARE = 0.0175  # three hours a week


def find_spikes(values: np.ndarray, pattern: Pattern, largest_draw: float) -> tuple[np.ndarray, np.ndarray]:
    """The hours of spikes, and those of dips. Brief ones are judged by the hours around, wide by the days."""
    rest, logs = pattern.rest(values), np.log(values + pattern.offset)
    brief = rest - moving_median(rest, _REACH_HOURS, at_least=4)
    brief_limit = _limit(np.abs(brief), busy=values > pattern.offset)
    daily = moving_median(quantile(_days(rest), 0.5), _REACH_DAYS, at_least=3)
    wide = rest - np.repeat(daily, 24)[: len(rest)]
    wide_limit = np.maximum(1.5 * brief_limit, np.fmax(4 * quantile(np.abs(wide), 0.7), _LEAST_IF_WIDE))
    spikes, dips = (
        _excursions(sign * brief, sign * rest, sign * logs, brief_limit)
        | _excursions(sign * wide, sign * rest, sign * logs, wide_limit)
        for sign in (1, -1)
    )
    # A meter that switches on and off may do either at any hour.
    switching = moving_mean(near_zero(values), WEEK) >= _IDLE_SHARE
    excess = values - pattern.value(rest - brief)
    wide_excess = values - pattern.value(rest - wide)
    odd = ~_daily_habit(values, spikes | dips)
    odd &= ~(np.fmax(np.abs(excess), np.abs(wide_excess)) < 1.5 * rounding(values))
    spikes &= ~_draws(spikes, excess, brief > _LEAST, largest_draw)
    return odd & spikes & (~switching | (values > 2 * _usual_peak(values))), odd & dips & ~switching


def find_gross_spikes(values: np.ndarray, largest_draw: float) -> np.ndarray:
    """Hours above three times the peak of the meter's busy days. This needs no model, and is quick."""
    peak = _usual_peak(values)
    return values > max(3 * peak, peak + largest_draw)


def find_wild_values(values: np.ndarray) -> np.ndarray:
    """Hours that not even a hand-made series would hold: hundreds of times its high level."""
    return values > _WILD * high_level(values)


def _draws(spikes: np.ndarray, excess: np.ndarray, raised: np.ndarray, largest: float) -> np.ndarray:
    """Spikes that a household's hot water explains, in a meter with other such rises in the weeks around."""
    runs = Runs.of(spikes)
    runs = runs[(runs.lengths <= _DRAW_HOURS) & (runs.sums(excess > largest) == 0)]
    if not len(runs):
        return runs.mask(len(spikes))
    others = runs.beside(np.where(raised, excess, 0.0), 4 * WEEK)
    alike = others > (runs.sums(excess) / runs.lengths / 4)[:, None]
    return runs[alike.sum(axis=1) >= _FEWEST_DRAWS].mask(len(spikes))


def _daily_habit(values: np.ndarray, suspects: np.ndarray) -> np.ndarray:
    """Brief runs that two days nearby have just the same, as under a timer that ignores summer time."""
    runs = Runs.of(suspects)
    runs = runs[runs.lengths <= 2 * _REACH_HOURS]
    habit, places = np.zeros(len(values), dtype=bool), runs.places()
    others, own = take(values, places[:, None] + 24 * np.array([-2, -1, 1, 2])), values[places, None]
    habit[places] = (np.abs(others - own) <= 0.01 * own).sum(axis=1) >= 2
    return habit


def _usual_peak(values: np.ndarray) -> float:
    return high_level(np.fmax.reduceat(values, np.arange(0, len(values), 24)))


def _days(hourly: np.ndarray) -> np.ndarray:
    return np.append(hourly, np.full(-len(hourly) % 24, np.nan)).reshape(-1, 24)


def _limit(distance: np.ndarray, busy: np.ndarray) -> np.ndarray:
    """Well beyond how far this meter strays in the weeks around, and now and then, as for hot water."""
    weeks = around(_days(distance), 7)
    usual = np.repeat(or_zero(quantile(weeks.reshape(len(weeks), -1), 0.85)), 24)[: len(distance)]
    now_and_then = float(or_zero(quantile(np.where(busy, distance, np.nan), 0.96)))
    return np.maximum(3.5 * usual, max(1.5 * now_and_then, _LEAST))


def _excursions(departure: np.ndarray, rest: np.ndarray, logs: np.ndarray, limit: np.ndarray) -> np.ndarray:
    """The reading itself has to jump too: a morning peak that fails to come is no dip."""
    beyond = departure > limit
    if not beyond.any():
        return beyond
    runs = Runs.of(departure > _FLANK_SHARE * limit)
    runs = runs[runs.sums(beyond) > 0]
    least = _FLANK_SHARE * limit[runs.starts]
    return runs[_abrupt(runs, rest, least) & _abrupt(runs, logs, least / 2)].mask(len(rest))


def _abrupt(runs: Runs, height: np.ndarray, least: np.ndarray) -> np.ndarray:
    """A fault sets in and ends from one hour to the next, where weather builds up.

    Where only one side is known, the change may be the start of a new level, and has to be larger.
    """
    rise = height[runs.starts] - take(height, runs.starts - 1)
    fall = height[runs.stops - 1] - take(height, runs.stops)
    return np.fmin(rise, fall) > np.where(np.isnan(rise + fall), np.maximum(least, _LEAST_AT_AN_END), least)
