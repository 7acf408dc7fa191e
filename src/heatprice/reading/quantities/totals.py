"""Totals that pass for hourly use, and counters that change their unit."""

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.errors import InputError
from heatprice.reading.hints import CustomerHints
from heatprice.reading.source import Source
from heatprice.reading.time.stamps import DAY_S, HOUR_S
from heatprice.reading.time.steps import RowTimes, Steps

_CONVERSIONS: dict[float, str] = {
    3.6: "kWh and MJ, or MWh and GJ",
    3600: "MWh and MJ",
    1000 / 3.6: "GJ and kWh",
    4.1868: "Gcal and GJ",
    1.163: "Gcal and MWh",
    1163: "Gcal and kWh",
    10: "one place of the decimal mark and the next",
    100: "two places of the decimal mark",
}
_THOUSANDFOLD: dict[float, str] = {1000: "Wh and kWh, or kWh and MWh"}
_HOURLY = "Export the use of each hour"


def check_repeats(source: Source, timeline: RowTimes, values: np.ndarray, name: str, kind: str) -> None:
    """Refuse a day's energy that is written in each of its rows, or in one row with none in the others."""
    used = np.flatnonzero(values > 0)
    if kind == "energy" and 3 <= len(used) < len(values) / 15 and _daily(np.diff(timeline.start[used])):
        _object(source, f'"{name}" has heat in one row a day, which looks like its total. {_HOURLY}', kind)
    known = ~np.isnan(values)
    times, values = timeline.start[known], values[known]
    changes = times[np.flatnonzero(np.diff(values)) + 1]
    if not 0 < len(changes) <= len(values) / 10:
        return
    levels = np.unique(values[values > 0])
    by_hand = len(levels) < 6 and all(float(f"{level:.2g}") == level for level in levels)
    if by_hand or not _daily(np.diff(changes if len(changes) > 1 else np.r_[times[0], changes])):
        return
    fault = f'"{name}" has one value for all the hours of each day'
    if kind == "energy":
        _object(source, f"{fault}, which looks like the day's total. {_HOURLY}", kind)
    else:
        source.warn(f"{fault}, so it shows no daily pattern. {_HOURLY}, if there is such.")


def day_totals(source: Source, timeline: RowTimes, values: np.ndarray, name: str, keep: bool) -> np.ndarray:
    """The rows that hold the sum of a day, which ends at midnight or at another fixed time.

    With `keep`, they are only warned of.
    """
    found = np.zeros(len(values), bool)
    daily_rows = DAY_S / np.median(timeline.end[:100] - timeline.start[:100])
    known = np.nan_to_num(values)
    if len(leaps := np.flatnonzero(known[1:] > 5 * known[:-1]) + 1) < 2:
        return found
    for zone in (source.request.timezone, "UTC"):
        wall = wall_clock(pd.to_datetime(timeline.start, unit="s", utc=True), zone)
        minute = wall.as_unit("s").asi8 % DAY_S // 60
        closing = np.flatnonzero(minute == np.bincount(minute[leaps], known[leaps]).argmax())
        found[_sums_among(closing, known, daily_rows)] = True
    if found.sum() >= (5 if keep else 1):
        first = source.request.spell(timeline.times[np.argmax(found)])
        done = "They were kept: remove them" if keep else "Those steps count as missing"
        source.warn(f'"{name}" holds the total of a day in {found.sum():,} row(s), first at {first}. {done}.')
    return found & (not keep)


def check_counter(source: Source, readings: Steps, power: Steps, name: str) -> None:
    """Refuse a counter that changes its unit, or that moves too seldom to show the hours."""
    moving = power[power.value > 0]
    if len(moving) < 3:
        return
    _check_unit(source, readings[readings.value > 0], float(np.quantile(moving.value, 0.9)), name)
    if len(moving) > len(power) / 1.9:
        return
    hours = np.diff(moving.end) / HOUR_S
    usual = float(np.median(hours))
    used = moving.value * (moving.end - moving.start)
    by_the_clock = len(hours) >= 10 and np.mean(np.abs(hours - usual) < 0.3) > 0.8 and np.ptp(used) > 0
    if usual >= 12 or (usual >= 1.9 and by_the_clock):
        step = "once a day" if 23 <= usual <= 25 else f"about every {usual:.0f} hours"
        fault = f"the counter of {name} moves only {step}, which cannot show the hours of a day"
        _object(source, f"{fault}. Export readings that are renewed each hour", "counter")


def _daily(seconds: np.ndarray) -> bool:
    """Whether they are mostly a day, or a week, give or take a clock change."""
    return any(np.mean(np.abs(seconds - days * DAY_S) <= HOUR_S) >= 0.7 for days in (1, 7))


def _sums_among(midnights: np.ndarray, values: np.ndarray, daily_rows: float) -> np.ndarray:
    """The day between two midnight rows adds up to one of them, but for the step that the total displaced."""
    if len(midnights) < 2:
        return midnights[:0]
    others = values.copy()
    others[midnights] = 0
    sums, peaks = (each.reduceat(others, midnights)[:-1] for each in (np.add, np.maximum))
    step, own = sums / daily_rows, values[midnights]
    fits = [(each - sums > -0.2 * step) & (each - sums < 3 * step) for each in (own[1:], own[:-1])]
    habit = pd.Series(np.logical_or(*fits) & (sums > 5 * peaks)).rolling(4, min_periods=1).mean() >= 0.75
    return midnights[np.r_[habit[0], habit] & (own > 3 * np.r_[peaks[0], peaks])]


def _check_unit(source: Source, readings: Steps, top_power: float, name: str) -> None:
    """The same count in another unit lands exactly on the converted reading, as a new meter does not."""
    before, after = readings.value[:-1], readings.value[1:]
    most = 3 * top_power * np.maximum(np.diff(readings.start) / HOUR_S, 1)
    leaps = np.flatnonzero((np.abs(after - before) > 0.1 * before) & (np.abs(after - before) > most))
    for place in leaps[leaps < len(before) - 2][:1000]:
        earlier, later = readings[max(place - 24, 0) : place + 1], readings[place + 1 : place + 26]
        if len(earlier) < 3 or (np.diff(earlier.value) < 0).any() or (np.diff(later.value) < 0).any():
            continue  # a wrong reading that passes
        rate, new_rate = (np.ptp(part.value) / np.ptp(part.start) for part in (earlier, later))
        slack = 5 * rate * max(later.start[0] - earlier.start[-1], HOUR_S) + 1e-4 * before[place]
        # Cleansing rescales a thousandfold change, but to the unit of most hours, which must be the first.
        known = _CONVERSIONS | (_THOUSANDFOLD if place < len(before) / 2 else {})
        for factor, pair in [*known.items(), *((1 / f, pair) for f, pair in known.items())]:
            lands = abs(after[place] / factor - before[place]) <= slack < 0.1 * before[place]
            if lands and rate / 2 < new_rate / factor < rate * 2:
                raise InputError(
                    f"{source.name}: the counter of {name} changes its unit at "
                    f"{source.request.spell(later.start[0])}, from {before[place]:.10g} to "
                    f"{after[place]:.10g}, as between {pair}. "
                    "Split the file there, and name each part's unit in its header."
                )


def _object(source: Source, fault: str, kind: str) -> None:
    """A user who names the kind has looked at the file. One customer does not stop the others."""
    if getattr(source.given, "kind", None) or isinstance(source.given, CustomerHints):
        source.warn(f"{fault}.")
    else:
        raise InputError(f"{source.name}: {fault}, or set {source.key}.kind={kind} to take it as it is.")
