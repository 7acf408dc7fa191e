"""Nothing for hours, then their sum at once."""

import numpy as np

from heatprice.cleansing.context import WEEK
from heatprice.cleansing.detectors.dead import near_zero, near_zero_limit
from heatprice.cleansing.flags import Flag
from heatprice.cleansing.windows import Runs, erratic, quantile, ratio, rounding, row_means, take

_MOST_SCALING = 2.0
_IS_EVEN = np.isin(list(Flag), [Flag.GAP, Flag.COUNTER])


def find_catch_ups(values: np.ndarray) -> Runs:
    """Silent stretches, each with the hour after it, where that hour holds about what they all would have."""
    silent = Runs.of(np.isnan(values) | near_zero(values))
    runs = Runs(silent.starts, silent.stops + 1)[silent.stops < len(values)]
    lump, following = values[runs.stops - 1], take(values, runs.stops)
    runs = runs[~(lump < 1.5 * np.fmax(following, take(values, runs.starts - 1)))]
    if not len(runs):
        return runs
    lump = values[runs.stops - 1]
    # A morning start after a night's rest is a lump too, but one that the days around have as well.
    same_hour = take(values, runs.stops[:, None] - 1 + 24 * np.array([-7, -3, -2, -1, 1, 2, 3, 7]))
    days = runs.beside(values, 48)
    near = row_means(runs.beside(values, 2))
    per_hour = lump / runs.lengths
    fits = np.logical_or(
        *((per_hour > usual / 2) & (per_hour < usual * 2) for usual in (near, row_means(days)))
    )
    steady = ~erratic(days) & (quantile(days, 0.2, at_least=40) > 0.25 * near)
    unusual = lump > 1.4 * np.where(
        steady, quantile(same_hour, 0.5), quantile(np.hstack([days, same_hour]), 1)
    )
    clear = per_hour > 2 * near_zero_limit(values)  # below that, a sound hour may pass for a silent one
    clear &= lump > 4.5 * rounding(values)  # a coarse counter skips a step, and takes two in the next hour
    return runs[fits & clear & unusual & (steady | (lump > 2 * quantile(days, 1)))]


def find_even_shares(values: np.ndarray, flags: np.ndarray) -> Runs:
    """Stretches over which the reader shared a counter's rise evenly, for want of readings in between."""
    shared = _IS_EVEN.take(flags) & (values > 0)
    runs = Runs.of_repeats(np.where(shared, values, np.nan)) if shared.any() else Runs.of(shared)
    return runs[runs.lengths <= WEEK]  # the pattern reaches no further


def spread(lumps: np.ndarray, runs: Runs, others: np.ndarray, implied: np.ndarray) -> np.ndarray:
    """The runs' hours, which share each lump in proportion to what the `others` have `implied`."""
    implied = np.nan_to_num(implied)
    scale = np.nan_to_num(np.minimum(ratio(lumps, runs.sums(implied)), _MOST_SCALING))
    highest = quantile(runs.beside(others, 72), 1.0)
    places, shaped = runs.places(), np.zeros(len(others))
    shaped[places] = np.fmin(implied[places] * scale.repeat(runs.lengths), 1.1 * highest.repeat(runs.lengths))
    # What the pattern cannot account for is shared evenly, lest a few hours get it all.
    even = np.maximum(lumps - runs.sums(shaped), 0.0) / runs.lengths
    return shaped[places] + even.repeat(runs.lengths)
