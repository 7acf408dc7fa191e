"""Cleansing one meter: the detectors in their order, then the repair."""

import numpy as np
import pandas as pd

from heatprice.cleansing.context import Context
from heatprice.cleansing.detectors.catch_up import find_catch_ups, find_even_shares, spread
from heatprice.cleansing.detectors.dead import find_dead, near_zero_limit
from heatprice.cleansing.detectors.sentinel import find_sentinels
from heatprice.cleansing.detectors.spike import find_gross_spikes, find_spikes, find_wild_values
from heatprice.cleansing.detectors.stuck import find_stuck
from heatprice.cleansing.detectors.unit_change import unit_factors
from heatprice.cleansing.expected import Pattern
from heatprice.cleansing.flags import Flag, codes_of, names_of
from heatprice.cleansing.schematic import is_schematic
from heatprice.cleansing.windows import Runs, interpolated, quantile

MOST_PASSES = 8
LONGEST_REPAIR_HOURS = 24
_IS_SHARED = np.isin(list(Flag), [Flag.GAP, Flag.COUNTER, Flag.CATCH_UP])


def cleanse(readings: pd.DataFrame, temperature: pd.Series | None, timezone: str) -> pd.DataFrame:
    """Flag every hour of `readings.demand_mw`, and repair the short faults.

    `readings` has a row for every hour; flags that it already has are kept. The result has `demand_mw`, which
    is NaN where a fault is too long to repair, and `flag`, which is "ok" or the kind of fault. Sound hours
    keep their exact value.
    """
    context = Context.of(pd.DatetimeIndex(readings.index), temperature, timezone)
    values, flags = cleanse_values(readings["demand_mw"].to_numpy(float), codes_of(readings), context)
    return as_table(values, flags, readings.index)


def as_table(values: np.ndarray, flags: np.ndarray, times: pd.Index) -> pd.DataFrame:
    return pd.DataFrame({"demand_mw": values, "flag": pd.array(names_of(flags), dtype="str")}, index=times)


def cleanse_values(
    values: np.ndarray,
    flags: np.ndarray,
    context: Context,
    unit_voters: np.ndarray | None = None,
    passes: int = MOST_PASSES,
) -> tuple[np.ndarray, np.ndarray]:
    """Large faults hide smaller ones, so the search goes on until it finds nothing more."""
    estimated = np.zeros(len(values), dtype=bool)
    for _ in range(passes if len(values) else 0):
        found = Findings(values, flags)
        found.remove_plain_faults(context, unit_voters)
        found.remove_spikes(context)
        if (found.flags != flags).any():
            found.values[estimated] = np.nan  # those repairs leaned on hours that have now proved faulty
        estimated |= np.isnan(found.values)
        estimated &= ~found.in_lump
        earlier, values, flags = values, repair(found.values, context, found.lumps), found.flags
        if np.array_equal(values, earlier, equal_nan=True):
            break
    return values, flags


class Findings:
    """One pass over a meter. Faulty hours turn NaN, so that they do not mislead the next detector."""

    def __init__(self, values: np.ndarray, flags: np.ndarray) -> None:
        self.values, self.flags = values.copy(), flags.copy()
        self._flag(np.isnan(values), Flag.GAP)
        self._remove(find_sentinels(values), Flag.SENTINEL)
        self._is_measured = not is_schematic(self.values)
        # Energy that was shared out among hours, here or from a counter, has to stay whole.
        self._shared = _IS_SHARED.take(flags) & ~np.isnan(self.values)
        self.in_lump = np.zeros(len(values), dtype=bool)
        self.lumps: list[tuple[Runs, np.ndarray]] = []

    def remove_plain_faults(self, context: Context, unit_voters: np.ndarray | None = None) -> None:
        """The faults that show without a model of the demand."""
        factors = unit_factors(self._metered(), unit_voters)
        self.values *= factors
        self._flag(factors != 1, Flag.UNIT_CHANGE)
        if not self._is_measured:
            self._remove(find_wild_values(self.values), Flag.SPIKE)
            return
        catch_ups = find_catch_ups(self.values)
        self.flags[catch_ups.places()] = Flag.CATCH_UP
        self._set_aside(catch_ups)
        self._remove(find_dead(self.values, context), Flag.DEAD)
        self._remove(find_stuck(self._metered()), Flag.STUCK)
        self._set_aside(find_even_shares(self.values, self.flags))

    def remove_spikes(self, context: Context) -> None:
        if self._is_measured:
            spikes, dips = find_spikes(self.values, Pattern.fit(self.values, context), context.largest_draw)
            self._remove(spikes & ~self._shared, Flag.SPIKE)
            self._remove(dips & ~self._shared, Flag.DIP)

    def remove_gross_spikes(self, context: Context) -> None:
        if self._is_measured:
            self._remove(find_gross_spikes(self.values, context.largest_draw), Flag.SPIKE)

    def _metered(self) -> np.ndarray:
        return np.where(self._shared, np.nan, self.values)

    def _set_aside(self, runs: Runs) -> None:
        """Take out stretches whose energy is known, but not its course."""
        if len(runs):
            self.lumps.append((runs, runs.sums(np.nan_to_num(self.values))))
            self.values[runs.places()], self.in_lump[runs.places()] = np.nan, True

    def _flag(self, faulty: np.ndarray, flag: Flag) -> None:
        if faulty.any():
            self.flags[faulty & (self.flags == Flag.OK)] = flag

    def _remove(self, faulty: np.ndarray, flag: Flag) -> None:
        self._flag(faulty, flag)
        self.values[faulty] = np.nan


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
