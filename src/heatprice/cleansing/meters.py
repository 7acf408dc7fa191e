"""Many meters: cleansing them together, summing them, and listing what looks wrong."""

from dataclasses import replace

import numpy as np
import pandas as pd

from heatprice.cleansing.context import DRAW_KWH, Context
from heatprice.cleansing.demand import Findings, as_table, cleanse_values
from heatprice.cleansing.flags import FLAG_TYPE, NAMES, Flag, list_faults
from heatprice.cleansing.windows import quantile, ratio, row_means
from heatprice.core.progress import Progress, no_progress

_FEWEST_PEERS = 10
_MOST_PEERS = 200
_TOLERATED_MISSING_SHARE = 0.01
_TOLERATED_REPAIRED_SHARE = 0.05
_LARGEST_MISSING_SHARE = 0.5


def cleanse_meters(
    use_kw: pd.DataFrame, temperature: pd.Series | None, timezone: str, progress: Progress = no_progress
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Cleansed use and categorical flags, each with a column for every meter.

    What the meters do together stands in for the weather, since it also holds sun, wind and holidays.
    """
    context = _context(pd.DatetimeIndex(use_kw.index), temperature, timezone)
    if use_kw.shape[1] >= _FEWEST_PEERS:
        context = replace(context, chill=_common_use(use_kw, context))
    unflagged = np.zeros(len(use_kw), dtype=np.int8)
    cleansed, flags = np.empty(use_kw.shape, order="F"), {}
    for place, (_, use) in enumerate(use_kw.items()):
        cleansed[:, place], codes = cleanse_values(use.to_numpy(float), unflagged, context, passes=1)
        flags[place] = pd.Categorical.from_codes(codes, dtype=FLAG_TYPE)
        progress((place + 1) / use_kw.shape[1])
    flag_table = pd.DataFrame(flags, use_kw.index).set_axis(use_kw.columns, axis="columns")
    return pd.DataFrame(cleansed, use_kw.index, use_kw.columns, copy=False), flag_table


def network_demand(cleansed_kw: pd.DataFrame, flags: pd.DataFrame) -> pd.DataFrame:
    """The meters' sum as `demand_mw` and `flag`.

    A missing meter is estimated from its usual share of the sum; with over half of the network missing, the
    hour is empty. It is flagged once 1% of the network is missing or 5% is faulty, since among many meters
    there is hardly an hour without a fault.
    """
    use = cleansed_kw.to_numpy(float)
    missing = np.isnan(use)
    sizes = _sizes(use)
    shares = sizes / sizes.sum() if sizes.any() else np.full(len(sizes), 1 / len(sizes))
    faulty = np.zeros((len(use), len(Flag)))
    for share, (_, meter) in zip(shares, flags.items(), strict=True):
        faulty[np.arange(len(use)), _codes(meter)] += share
    faulty[:, Flag.OK] = 0.0
    codes = np.where(faulty.sum(axis=1) >= _TOLERATED_REPAIRED_SHARE, faulty.argmax(axis=1), Flag.OK)
    absent = missing @ shares
    codes[(codes == Flag.OK) & (absent >= _TOLERATED_MISSING_SHARE)] = Flag.GAP
    demand_kw = np.nansum(use, axis=1) / np.where(absent > _LARGEST_MISSING_SHARE, np.nan, 1 - absent)
    return as_table(demand_kw / 1000, codes, cleansed_kw.index)


def meter_summary(cleansed_kw: pd.DataFrame, flags: pd.DataFrame) -> pd.DataFrame:
    """A row for each meter. Its energy leaves out the hours that stayed empty."""
    return pd.DataFrame(
        {
            "meter": cleansed_kw.columns,
            "energy_mwh": cleansed_kw.sum().to_numpy() / 1000,
            "peak_kw": cleansed_kw.max().to_numpy(),
            "flagged_hours": [np.count_nonzero(_codes(meter)) for _, meter in flags.items()],
            "empty_hours": cleansed_kw.isna().sum().to_numpy(),
        }
    )


def meter_faults(flags: pd.DataFrame) -> pd.DataFrame:
    """A row for each fault of each meter: `meter`, `flag`, `start` and `hours`."""
    faults = [list_faults(_codes(meter)) for _, meter in flags.items()]
    table = pd.concat(faults, ignore_index=True)
    table.insert(0, "meter", flags.columns.repeat([len(rows) for rows in faults]))
    return table.assign(start=flags.index[table["start"]])


def suspect_hours(use_kw: pd.DataFrame, temperature: pd.Series | None, timezone: str) -> pd.DataFrame:
    """A row for each meter and kind of fault: `meter`, `flag`, `hours`, and the `first` and `last` of them.

    Nothing is changed. Only the quick detectors run, so a spike has to tower over the meter's usual peaks.
    """
    times = pd.DatetimeIndex(use_kw.index)
    context = _context(times, temperature, timezone)
    unflagged = np.zeros(len(use_kw), dtype=np.int8)
    rows = []
    for meter, use in use_kw.items():
        found = Findings(use.to_numpy(float), unflagged)
        found.remove_plain_faults(context)
        found.remove_gross_spikes(context)
        for code in np.unique(found.flags[found.flags.nonzero()]):
            hours = np.flatnonzero(found.flags == code)
            rows.append((meter, NAMES[code], len(hours), hours[0], hours[-1]))
    table = pd.DataFrame(rows, columns=["meter", "flag", "hours", "first", "last"])
    return table.assign(**{end: times[table[end].to_numpy(int)] for end in ("first", "last")})


def _context(times: pd.DatetimeIndex, temperature: pd.Series | None, timezone: str) -> Context:
    return replace(Context.of(times, temperature, timezone), largest_draw=DRAW_KWH)


def _codes(flags: pd.Series) -> np.ndarray:
    return flags.astype(FLAG_TYPE).cat.codes.to_numpy()


def _common_use(use_kw: pd.DataFrame, context: Context) -> np.ndarray:
    """The logarithm of the typical meter's use relative to its own median, itself cleansed."""
    peers = use_kw.iloc[:, :: 1 + use_kw.shape[1] // _MOST_PEERS].to_numpy(float)
    peers = np.where(np.isfinite(peers) & (peers >= 0), peers, np.nan)
    relative = ratio(peers, quantile(peers.T, 0.75))
    typical = quantile(relative, 0.5, at_least=_FEWEST_PEERS // 2)
    context = replace(context, largest_draw=0.0)
    return np.log(cleanse_values(typical, np.zeros(len(typical), dtype=np.int8), context)[0] + 0.05)


def _sizes(use: np.ndarray) -> np.ndarray:
    """Each meter's size, allowing for the season in which it has readings (a two-way multiplicative fit).

    A meter with no reading at all counts as the median one.
    """
    known, filled = ~np.isnan(use), np.nan_to_num(use)
    per_hour, per_meter = filled.sum(axis=1), filled.sum(axis=0)
    sizes = np.nan_to_num(row_means(use.T))
    for _ in range(10 if not known.all() else 0):
        season = np.nan_to_num(ratio(per_hour, known @ sizes))
        sizes = np.nan_to_num(ratio(per_meter, season @ known))
    silent = ~known.any(axis=0)
    return sizes if silent.all() else np.where(silent, np.median(sizes[~silent]), sizes)
