"""One value for more hours than this meter's resolution and habits explain."""

import numpy as np

from heatprice.cleansing.context import WEEK
from heatprice.cleansing.detectors.dead import near_zero
from heatprice.cleansing.windows import Runs, count_near, high_level, quantile, resolution

_FEWEST_HOURS = 5
_CHANCE = 1e-5


def find_stuck(values: np.ndarray) -> np.ndarray:
    """Runs of one value that are too long to be chance, where the hours around do move."""
    plateaus = Runs.of_repeats(values)
    runs = plateaus[plateaus.lengths >= _FEWEST_HOURS]
    if len(runs):
        runs = runs[~near_zero(values)[runs.starts]]
    if len(runs):
        runs = runs[_repeat_chance(runs, plateaus, values) ** (runs.lengths - 1) < _CHANCE]
    if len(runs):
        runs = runs[_lively(runs, values) & ~_usual(runs, plateaus, values)]
        runs = runs[~_at_a_limit(runs, values) & ~_flat_rate(runs, values)]
    return runs.mask(len(values))


def _repeat_chance(runs: Runs, plateaus: Runs, values: np.ndarray) -> np.ndarray:
    """The share of new values in the weeks around that are repeated, however many times."""
    changes = np.flatnonzero(np.abs(np.diff(values)) > 1e-9 * values[1:])
    repeated = count_near(plateaus.starts, runs.starts, WEEK) + count_near(plateaus.starts, runs.stops, WEEK)
    new = count_near(changes, runs.starts, WEEK) + count_near(changes, runs.stops, WEEK)
    return repeated / (new + 2)


def _lively(runs: Runs, values: np.ndarray) -> np.ndarray:
    """Whether the days around span enough of the meter's steps for it to have moved."""
    days = runs.beside(values, 24)
    return quantile(days, 0.95) - quantile(days, 0.05) > 2.5 * resolution(values)


def _usual(runs: Runs, plateaus: Runs, values: np.ndarray) -> np.ndarray:
    """Whether the meter often rests at this very value (a set point), or rests this long on most days."""
    usual = np.zeros(len(runs), dtype=bool)
    for run, (start, length) in enumerate(zip(runs.starts, runs.lengths, strict=True)):
        rivals = plateaus.starts[plateaus.lengths >= np.clip(length / 2, 4, 12)]
        usual[run] = np.count_nonzero(values[rivals] == values[start]) > 3 or (
            length <= 24 and count_near(rivals, start, WEEK) > 6
        )
    return usual


def _at_a_limit(runs: Runs, values: np.ndarray) -> np.ndarray:
    """Whether demand glides into and out of its highest or lowest value: full capacity, or the base load."""
    level = values[runs.starts]
    extreme = (level == np.nanmax(values)) | (level == np.nanmin(values))
    beside = runs.beside(values, 1)
    return extreme & (quantile(np.abs(beside - level[:, None]), 1.0) < 0.1 * high_level(values))


def _flat_rate(runs: Runs, values: np.ndarray) -> np.ndarray:
    """Whether a round number stands for weeks among finely resolved ones: a person put it there."""
    level = values[runs.starts]
    is_round = np.array([float(f"{value:.2g}") == value for value in level], dtype=bool)
    return is_round & (runs.lengths >= 4 * WEEK) & (level > 1000 * resolution(values))
