"""The flags in words, and in tables."""

import numpy as np
import pandas as pd

from heatprice.core.flags import NAMES, Flag

MEANINGS = {
    "gap": "missing readings",
    "sentinel": "negative heat, or a code for no reading",
    "counter": "a counter dropped, was reset or rolled over",
    "spike": "far above the hours around",
    "dip": "far below the hours around",
    "dead": "near zero while heat was needed",
    "stuck": "one value for many hours",
    "catch_up": "nothing for hours, then their sum",
    "unit_change": "1,000 times too large or too small",
}
FLAG_TYPE = pd.CategoricalDtype(list(NAMES))


def names_of(codes: np.ndarray) -> np.ndarray:
    """
    >>> names_of(np.array([Flag.OK, Flag.CATCH_UP])).tolist()
    ['ok', 'catch_up']
    """
    return np.array(NAMES, dtype=object)[codes]


def list_faults(codes: np.ndarray) -> pd.DataFrame:
    """A row for each stretch of one kind of fault: `flag`, the position of its `start`, and its `hours`.

    >>> list_faults(np.array([Flag.OK, Flag.GAP, Flag.GAP, Flag.DIP])).to_numpy().tolist()
    [['gap', 1, 2], ['dip', 3, 1]]
    """
    starts = np.flatnonzero(np.diff(codes, prepend=-1))
    hours, faulty = np.diff(starts, append=len(codes)), codes[starts] != Flag.OK
    return pd.DataFrame(
        {"flag": names_of(codes[starts[faulty]]), "start": starts[faulty], "hours": hours[faulty]}
    )


def codes_of(readings: pd.DataFrame) -> np.ndarray:
    """The flags that a table already carries. Without a `flag` column every hour starts as sound."""
    if "flag" not in readings:
        return np.zeros(len(readings), dtype=np.int8)
    codes = pd.Index(NAMES).get_indexer(readings["flag"])
    if (codes < 0).any():
        raise ValueError(f"Unknown flag {readings['flag'].iloc[codes.argmin()]!r}. Use {', '.join(NAMES)}.")
    return codes.astype(np.int8)
