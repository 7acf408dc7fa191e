"""Stretches that are 1,000 times larger or smaller than the rest, as when kW becomes MW."""

import numpy as np

from heatprice.cleansing.windows import Runs, quantile, ratio, row_means

_JUMP = 100.0  # between two hours, where a stretch may begin or end
_DUST = 1e-12
_FEWEST_HOURS = 3
_FEWEST_STEPS = 12


def unit_factors(values: np.ndarray, voters: np.ndarray | None = None) -> np.ndarray:
    """What to multiply each hour by to bring it to the unit that most hours (or most `voters`) have.

    A stretch is compared with hours in that unit, never with a rescaled one, so no error is handed on.

    >>> unit_factors(np.array([51.0, 52.0, 50.0, 53e3, 54e3, 52e3, 55.0])).tolist()
    [1.0, 1.0, 1.0, 0.001, 0.001, 0.001, 1.0]
    """
    factors = np.ones(len(values))
    places = np.flatnonzero(values > _DUST)
    positive = values[places]
    change = positive[1:] / positive[:-1]
    jumps = np.flatnonzero((change > _JUMP) | (change < 1 / _JUMP)) + 1
    if not jumps.size:
        return factors
    stretches = Runs(np.append(0, jumps), np.append(jumps, len(positive)))
    votes = stretches.lengths if voters is None else stretches.sums(voters[places] + 1e-6)
    powers = _powers(stretches.sums(positive) / stretches.lengths, votes)
    usual = stretches[powers == 0].places()
    odd = (powers != 0) & (stretches.lengths >= _FEWEST_HOURS)
    stretches, scales = stretches[odd], 1000.0 ** -powers[odd]
    joins = _joins(stretches, scales, positive, usual)
    factors[places[stretches[joins].places()]] = np.repeat(scales[joins], stretches.lengths[joins])
    return factors


def _powers(levels: np.ndarray, votes: np.ndarray) -> np.ndarray:
    """How many times 1,000 each level lies above the median one."""
    order = np.argsort(levels)
    median = levels[order[np.searchsorted(np.cumsum(votes[order]), votes.sum() / 2)]]
    return np.round(np.log10(levels / median) / 3)


def _joins(stretches: Runs, scales: np.ndarray, positive: np.ndarray, usual: np.ndarray) -> np.ndarray:
    """Whether the first or last day of each stretch, rescaled, continues the usual hours beside it."""
    hours = np.arange(24)
    inside = np.where(hours < stretches.lengths[:, None], scales[:, None], np.nan)
    first = inside * Runs(stretches.starts, stretches.starts).after(positive, 24)
    last = inside * Runs(stretches.stops, stretches.stops).before(positive, 24)
    seams = Runs(*[np.searchsorted(usual, stretches.starts)] * 2)
    before, after = seams.before(positive[usual], 24), seams.after(positive[usual], 24)
    return _continues(first, before, scales) | _continues(last, after, scales)


def _continues(rescaled: np.ndarray, beside: np.ndarray, scales: np.ndarray) -> np.ndarray:
    """A dead meter's noise and an idle one's last digit are tiny too, but rougher or coarser than demand."""
    apart = np.fmin(*(np.abs(np.log(row_means(rescaled[:, :n]) / row_means(beside[:, :n]))) for n in (3, 24)))
    was_tiny = scales[:, None] > 1
    tiny, large = np.where(was_tiny, rescaled, beside), np.where(was_tiny, beside, rescaled)
    rough = _roughness(tiny) > 2.5 * _roughness(large) + np.where(scales > 1, 0.04, 0.2)
    coarse = _coarse(tiny) & ((scales > 1) | ~_coarse(large))
    return (apart < np.log(1.8)) & ~rough & ~coarse


def _coarse(rows: np.ndarray) -> np.ndarray:
    steps = np.diff(np.sort(rows), prepend=0.0)
    finest = quantile(np.where(steps > 1e-7 * np.sort(rows), steps, np.nan), 0.0)
    return ratio(quantile(rows, 1.0), finest) < _FEWEST_STEPS


def _roughness(rows: np.ndarray) -> np.ndarray:
    return row_means(np.abs(np.diff(np.log(rows))))
