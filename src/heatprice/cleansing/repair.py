"""Filling short faults. Long ones stay empty."""

import numpy as np

from heatprice.cleansing.catch_up import spread
from heatprice.cleansing.context import Context
from heatprice.cleansing.dead import near_zero_limit
from heatprice.cleansing.expected import Pattern
from heatprice.cleansing.schematic import is_schematic
from heatprice.cleansing.windows import Runs, interpolated, quantile

LONGEST_REPAIR_HOURS = 24


def repair(values: np.ndarray, context: Context, lumps: list[tuple[Runs, np.ndarray]]) -> np.ndarray:
    """Spread each lump of energy over its run, and fill the other unknown stretches of up to a day."""
    unknown = np.isnan(values)
    for runs, _ in lumps:
        unknown[runs.places()] = False
    holes = Runs.of(unknown)
    holes = holes[holes.lengths <= LONGEST_REPAIR_HOURS]
    if not len(holes) and not lumps:
        return values
    estimate = interpolated(values) if is_schematic(values) else Pattern.fit(values, context).filled(values)
    repaired = values.copy()
    for runs, energy in lumps:
        repaired[runs.places()] = spread(energy, runs, values, estimate)
    days = holes.beside(repaired, 72)
    lowest, usual, highest = (np.repeat(quantile(days, share), holes.lengths) for share in (0.0, 0.5, 1.0))
    places, is_off = holes.places(), highest <= near_zero_limit(values)
    repaired[places] = np.where(is_off, usual, np.clip(estimate[places], 0.9 * lowest, 1.1 * highest))
    return repaired
