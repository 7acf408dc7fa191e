"""Cleansing many meters for forecasts: an hour is judged with what was known at the first cutoff after it.

Searching every meter at every cutoff would take hours. So the detectors run only where the new hours are
unlike the meter's last weeks.
"""

from collections import deque
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from heatprice.cleansing.context import DRAW_KWH, WEEK, Context
from heatprice.cleansing.demand import Findings
from heatprice.cleansing.flags import Flag
from heatprice.core.clock import HOUR

_MEMORY_HOURS = 52 * WEEK  # holds a heating season
_PEAK_CUTOFFS = 28
_RISE, _FALL = 1.8, 200  # of the new peak against the recent one
_FLAT_HOURS = 12


def cleanse_meters_as_known(
    use_kw: pd.DataFrame, temperature: pd.Series | None, timezone: str, cutoffs: pd.DatetimeIndex
) -> tuple[np.ndarray, np.ndarray]:
    """The use, NaN where it is faulty, and whether each hour is sound. Both are [meters, hours].

    Zeros stay, since one building's heating may well be shut off. The hours after the last cutoff are judged
    with all that there is.
    """
    times = pd.DatetimeIndex(use_kw.index)
    context = Context.of(times, temperature, timezone)
    raw = use_kw.to_numpy(float).T
    raw = np.where((raw >= 0) & np.isfinite(raw), raw, np.nan)
    values, sound = raw.copy(), ~np.isnan(raw)
    stops = np.unique([0, *(times + HOUR).searchsorted(cutoffs, side="right"), len(times)])
    peaks = deque([np.zeros(len(raw))], _PEAK_CUTOFFS)
    for done, stop in pairwise(stops):
        window, new = slice(max(stop - _MEMORY_HOURS, 0), stop), slice(done, stop)
        for meter in np.flatnonzero(_unusual(raw[:, new], np.fmax.reduce(peaks))):
            voters = sound[meter, window] & (np.arange(window.start, stop) < done)
            found = Findings(raw[meter, window], np.zeros(len(voters), dtype=np.int8))
            found.remove_plain_faults(context[window], voters)
            found.remove_gross_spikes(replace(context, largest_draw=DRAW_KWH))
            flags, kept = found.flags[done - stop :], found.values[done - stop :]
            sound[meter, new] = np.isin(flags, (Flag.OK, Flag.DEAD))
            values[meter, new] = np.where(sound[meter, new], raw[meter, new], kept)
        peaks.append(np.fmax.reduce(values[:, new], axis=1))
    return values, sound


def _unusual(new: np.ndarray, recent_peak: np.ndarray) -> np.ndarray:
    peak, last = np.fmax.reduce(new, axis=1), new[:, -_FLAT_HOURS:]
    flat = (last == last[:, :1]).all(axis=1) & (last[:, 0] > 0.1 * recent_peak)
    return flat | (peak > _RISE * recent_peak) | ((peak > 0) & (_FALL * peak < recent_peak))
