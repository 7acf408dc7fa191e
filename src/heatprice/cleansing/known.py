"""Cleansing for forecasts: an hour is judged with what was known at the first cutoff after it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from heatprice.cleansing.context import WEEK, Context
from heatprice.cleansing.demand import MOST_PASSES, as_table, cleanse_values
from heatprice.cleansing.detectors.dead import near_zero
from heatprice.cleansing.flags import Flag, codes_of
from heatprice.core.clock import HOUR

_MEMORY_HOURS = 6 * WEEK


def readings_as_of(readings: pd.DataFrame, cutoff: pd.Timestamp) -> pd.DataFrame:
    """Every hour that had ended by then, without what a later reading told of it."""
    hours = pd.date_range(readings.index[0], cutoff - HOUR, freq="h", name="time", unit=readings.index.unit)
    known = readings.reindex(hours)
    if "known_at" in known:
        late = known["known_at"] > cutoff
        known.loc[late, "demand_mw"] = known["provisional_mw"]
        known.loc[late, "flag"] = np.where(known.loc[late, "demand_mw"].isna(), "gap", "ok")
    return known.fillna({"flag": "gap"})


def cleanse_as_known(
    readings: pd.DataFrame,
    temperature: pd.Series | None,
    timezone: str,
    cutoffs: Sequence[pd.Timestamp] | pd.DatetimeIndex,
) -> pd.DataFrame:
    """Like `cleanse`, but nothing at or after a cutoff changes an hour before it.

    `cutoffs` ascend. The hours from the last one on are dropped.
    """
    times = pd.DatetimeIndex(readings.index)
    context = Context.of(times, temperature, timezone)
    raw, given = readings["demand_mw"].to_numpy(float), codes_of(readings)
    values, flags = raw.copy(), given.copy()
    done = 0
    for cutoff, stop in zip(cutoffs, (times + HOUR).searchsorted(cutoffs, side="right"), strict=True):
        if stop <= done:
            continue
        # Reach back past a fault or a shutdown of any length, to weeks that show the meter's normal.
        sound = np.flatnonzero((flags[:done] == Flag.OK) & ~near_zero(values[:done]))
        start = sound[-_MEMORY_HOURS] if len(sound) > _MEMORY_HOURS else 0
        window = slice(start, stop)
        voters = np.append(flags[start:done] == Flag.OK, np.zeros(stop - done, dtype=bool))
        metered, codes = raw[window], given[window]
        if "known_at" in readings:
            known = readings_as_of(readings.iloc[window], cutoff)[: stop - start]
            metered, codes = known["demand_mw"].to_numpy(float), codes_of(known)
        cleansed, found = cleanse_values(
            _without_open_share(metered, codes),
            codes,
            context[window],
            voters,
            passes=1 if done else MOST_PASSES,
        )
        values[done:stop], flags[done:stop] = cleansed[done - start :], found[done - start :]
        done = stop
    return as_table(values[:done], flags[:done], times[:done])


def _without_open_share(values: np.ndarray, flags: np.ndarray) -> np.ndarray:
    """Flagged hours that run up to the cutoff may hold a share of a counter reading that came after it."""
    is_open = np.logical_and.accumulate(flags[::-1] != Flag.OK)[::-1]
    return np.where(is_open, np.nan, values)
