"""Codes that loggers write in place of a reading. They are found in the file's own unit."""

import numpy as np

HEAT_CODES = np.array(
    [
        *(999.9, 9999, 9999.9, 9999.99, 99999, 99999.9, 99999.99, 999999, 9999999, 99999999, 999999999),
        *(3276.7, 6553.5, 32767, 65535, 2**24 - 1, 2**31 - 1, 2**32 - 1),
    ]
)
WEATHER_CODES = np.array([-39.9, -99, -99.9, 99, 99.9, 999, 999.9, 9999])
INPUT_CODES = np.array([-999, -999.9, -9999, -9999.9, -99999])
_ABSURD = 1e15
_NEAR = 0.15


def is_code(values: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """A code is a real reading only where the series passes through it.

    >>> is_code(np.array([9950, 9999, 9940, 65535, 9900]), HEAT_CODES).tolist()
    [False, False, False, True, False]
    """
    found = np.abs(values) > _ABSURD
    suspect = np.isin(values, codes)
    if not suspect.any():
        return found
    places, sound = np.flatnonzero(suspect), np.flatnonzero(~suspect & ~np.isnan(values))
    if not len(sound):
        return suspect
    after = np.searchsorted(sound, places)
    left, right = sound[np.maximum(after - 1, 0)], sound[np.minimum(after, len(sound) - 1)]
    low, high = np.minimum(values[left], values[right]), np.maximum(values[left], values[right])
    margin = _NEAR * np.abs(values[places])
    passing = (values[places] > low - margin) & (values[places] < high + margin) & (right - left <= 4)
    found[places[~passing]] = True
    return found
