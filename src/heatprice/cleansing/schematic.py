"""Series with no pattern to judge an hour by: too short to have one, or made by hand rather than measured."""

import numpy as np

FEWEST_HOURS = 72
_FEW_LEVELS = 5
_ODD_SHARE = 0.005
_ROUNDING = 5e-4  # a ramp that was saved with few decimals is not quite straight


def is_schematic(values: np.ndarray) -> bool:
    """Whether there are under three days, only a few levels, or hardly anything but straight pieces.

    >>> is_schematic(np.repeat([50.0, 0.0, 200.0], 100)), is_schematic(2 + np.sin(np.arange(300)))
    (True, False)
    """
    known = values[~np.isnan(values)]
    if known.size < FEWEST_HOURS or np.count_nonzero(np.diff(np.sort(known))) < _FEW_LEVELS:
        return True
    steps = np.diff(known)
    level = steps == 0
    straight = np.abs(np.diff(steps)) <= _ROUNDING * known[1:-1]
    on_piece = np.zeros(known.size, dtype=bool)
    for piece, width in ((level, 2), (straight, 3)):
        for shift in range(width):
            on_piece[shift : shift + piece.size] |= piece
    odd = np.count_nonzero(~on_piece)
    return bool(odd <= max(3, _ODD_SHARE * np.count_nonzero(known)))
