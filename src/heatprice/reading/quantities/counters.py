"""A meter's running total to mean power, past its momentary zeros, resets, rollovers and swaps."""

import numpy as np

from heatprice.core.flags import Flag
from heatprice.reading.time.stamps import DAY_S, HOUR_S
from heatprice.reading.time.steps import Steps

_GLITCH_ROWS = 24  # a wrong reading that varies lasts no longer
_LEAP = 20  # times the meter's usual top rate
_LONGEST_STANDSTILL_S = 7 * DAY_S  # a stuck register may catch up on this much


def is_sawtooth(readings: np.ndarray) -> bool:
    """Whether rising readings fall as a load does that climbs through each day, not as a counter does."""
    changes = np.diff(readings)
    rises, falls = changes[changes > 0], -changes[changes < 0]
    restarts = readings[1:][changes < 0] <= 2 * rises.max()
    slides = (falls > 2 * rises.max()) & (falls < 100 * np.median(rises))
    return bool(len(falls) and (slides & ~restarts).all())


def to_power(readings: Steps) -> Steps:
    """Energy between two sound readings is spread evenly. Across a reset or a swap it is unknown."""
    present = readings[~np.isnan(readings.value) | (readings.flag > 0)]
    sound = ~np.isnan(present.value)
    sound[sound] = ~_false_zeros(present.value[sound])
    sound[sound] = ~_glitches(present.value[sound])
    places = np.flatnonzero(sound)
    times, totals = present.start[places], present.value[places]
    if len(times) < 2:
        return readings[:0]
    used, seconds = np.diff(totals), np.diff(times)
    flag = np.where(seconds > 1.5 * HOUR_S, Flag.GAP, Flag.OK).astype(np.uint8)
    flag[np.diff(places) > 1] = Flag.COUNTER
    flag[used == 0] = Flag.OK  # it stood still, whatever the rows between say
    restarts = _restarts(times, totals)
    used[restarts] = totals[1:][restarts]
    top = _top_rate(used, seconds)
    broken = (used < 0) | _leaps(used, times, top)
    flag[broken] = Flag.COUNTER
    used[broken] = _across_rollover(totals[:-1][broken], totals[1:][broken], 2 * top * seconds[broken])
    steps = Steps(times[:-1], times[1:], _without_float_dust(used, totals) * (HOUR_S / seconds), flag)
    return _with_faulty_ends(steps, int(present.start[0]), int(present.start[-1]))


def _false_zeros(totals: np.ndarray) -> np.ndarray:
    """A zero is true only where counting starts from it."""
    false = totals == 0
    places = np.flatnonzero(~false)
    if not false.any() or len(places) < 2:
        return false & bool(len(places))
    rises = np.diff(totals[places])
    small = _LEAP * np.quantile(np.abs(rises), 0.95)
    if totals[places[0]] <= small:
        false[: places[0]] = False
    restarts = places[1:][(rises < 0) & (totals[places[1:]] <= small)]
    false[restarts - 1] = False
    return false


def _glitches(totals: np.ndarray) -> np.ndarray:
    """Readings that leave the count, downward or upward, and leap back to it."""
    wrong = np.zeros(len(totals), bool)
    moves = np.flatnonzero(np.diff(totals, prepend=np.nan) != 0)  # a wrong reading may stand for long
    levels, edges = totals[moves], np.r_[moves, len(totals)]
    for fall in np.flatnonzero(np.diff(levels) < 0):
        if wrong[moves[fall]]:
            continue
        high, low = levels[fall], levels[fall + 1]
        ahead = levels[fall + 1 : fall + 2 + _GLITCH_ROWS]
        behind = levels[max(fall - _GLITCH_ROWS, 0) : fall + 1][::-1]
        back, since = int(np.argmax(ahead >= high)), int(np.argmax(behind <= low))
        dips = back > 0 and ahead[back] - ahead[back - 1] >= (high - low) / 2
        peaks = since > 0 and behind[since - 1] - behind[since] >= (high - low) / 2
        if dips and (not peaks or back <= since):
            wrong[edges[fall + 1] : edges[fall + 1 + back]] = True
        elif peaks:
            wrong[edges[fall + 1 - since] : edges[fall + 1]] = True
    return wrong


def _restarts(times: np.ndarray, totals: np.ndarray) -> np.ndarray:
    """The steps in which a count of the day starts anew."""
    falls = np.flatnonzero((np.diff(totals) < 0) & (totals[1:] > 0))
    daily = len(falls) > 1 and np.mean(np.abs(np.diff(times[falls]) - DAY_S) <= HOUR_S) > 0.8
    return falls if daily and (totals[falls + 1] < totals[falls] / 2).all() else falls[:0]


def _top_rate(used: np.ndarray, seconds: np.ndarray) -> float:
    rates = (used / seconds)[used > 0]
    return float(np.quantile(rates, 0.95 if len(rates) > 100 else 0.75, method="lower")) if len(rates) else 0


def _leaps(used: np.ndarray, times: np.ndarray, top: float) -> np.ndarray:
    """Rises that no use explains, not even all the use since the register last moved."""
    rising = np.flatnonzero(used > 0)
    seconds = np.diff(times)[rising]
    waited = np.minimum(np.diff(np.r_[times[0], times[rising + 1]]) - seconds, _LONGEST_STANDSTILL_S)
    rates = used[rising] / seconds
    around = np.maximum(np.r_[0, rates[:-1]], np.r_[rates[1:], 0])
    allowed = top * (np.maximum(_LEAP * np.minimum(seconds, HOUR_S), 3 * seconds) + 2 * waited)
    leaps = np.zeros(len(used), bool)
    leaps[rising] = (used[rising] > allowed) & (rates > 5 * around)
    return leaps


def _across_rollover(before: np.ndarray, after: np.ndarray, most: np.ndarray) -> np.ndarray:
    """The use if the register ran over at a power of ten or of 256, and that is believable; else NaN."""
    digits = np.log(np.maximum(before, 1e-9))
    tops = [base ** np.ceil(digits / np.log(base)) for base in (10, 256)]
    used = np.minimum(*tops) - before + after
    return np.where((after < before) & (used <= most) & (used < 0.1 * before), used, np.nan)


def _without_float_dust(used: np.ndarray, totals: np.ndarray) -> np.ndarray:
    """11.072 - 11.05 is 0.022, not 0.02199999999999847."""
    return np.round(used, 13 - int(np.log10(max(totals.max(), 1e-9))))


def _with_faulty_ends(steps: Steps, first: int, last: int) -> Steps:
    """The time before the first sound reading and after the last is flagged, not left out."""
    start, end = np.r_[first, steps.start, steps.end[-1]], np.r_[steps.start[0], steps.end, last]
    flag = np.r_[Flag.COUNTER, steps.flag, Flag.COUNTER].astype(np.uint8)
    return Steps(start, end, np.r_[np.nan, steps.value, np.nan], flag)[end > start]
