"""Numbers that stand for "no reading": negative heat, a full register, a row of nines."""

import numpy as np

from heatprice.cleansing.windows import Runs, quantile

_REGISTERS = [2**15 - 1, 2**16 - 1, 2**24 - 1, 2**31 - 1, 2**32 - 1]
_NINES = [10**digits - 1 for digits in range(3, 10)]
# A file in kW or W shows them with the decimal point moved.
_CODES = np.sort([code / 10**shift for code in _REGISTERS + _NINES for shift in range(7)])
_CODE_RANGES = np.outer([1 - 1e-12, 1 + 1e-12], _CODES)
_IMPOSSIBLE = 1e12  # in kW, too, more than all the world's heat
_STANDS_OUT = 2.0


def find_sentinels(values: np.ndarray) -> np.ndarray:
    """A code counts only where it stands out from the hours around, since 99.99 MW is also a true reading.

    >>> find_sentinels(np.array([98.0, 99.99, -9999.0, 97.0, 65535.0, 96.0])).tolist()
    [False, False, True, False, True, False]
    """
    impossible = (values < 0) | (values > _IMPOSSIBLE)
    first, stop = np.searchsorted(np.sort(values), _CODE_RANGES)
    if not (present := stop > first).any():
        return impossible
    coded = np.any([(low <= values) & (values < high) for low, high in _CODE_RANGES.T[present]], axis=0)
    runs, others = Runs.of(coded), np.where(coded | impossible, np.nan, values)
    highest = quantile(runs.beside(others, 24), 1.0)
    return impossible | runs[values[runs.starts] > _STANDS_OUT * highest].mask(len(values))
