"""Spot prices against the market's own recent days, so that any currency and price level will do.

A real day may be far cheaper or dearer than the last weeks, but it starts near where the evening before it
ended. A slip of unit or currency moves the whole day, and does so at midnight.
"""

from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, day_end, day_start, wall_clock
from heatprice.core.numbers import readable
from heatprice.reading.quantities.sentinels import is_code
from heatprice.workflows.publish.checks.finding import Finding, without_impossible

_CODES = np.array([-999, -999.9, -999.99, -9999, -9999.9, -9999.99, 9999, 9999.9, 9999.99, 99999])
_CHECKED_DAYS = 60  # a fault that stays in the file must not become the measure of the next day
_USUAL_DAYS, _FEWEST_DAYS, _FEWEST_HOURS = 14, 3, 12
_NEAR_ZERO = 0.02  # of the usual peak


def check_spot(price: pd.Series, day: date, timezone: str) -> list[Finding]:
    """What is impossible on this day and those before it, and what is unusual on this one."""
    price = price[price.index < day_end(day, timezone)].dropna()
    coded = price.index[is_code(price.to_numpy(), _CODES)]
    findings = [Finding("The spot prices hold a code for no value, such as -999.", coded)] * (len(coded) > 0)
    price = without_impossible(price, findings).dropna()
    price = price[price.index >= day_start(day - _CHECKED_DAYS * DAY, timezone)]
    earlier: list[np.ndarray] = []
    for each, hours in price.groupby(wall_clock(price.index, timezone).date):
        values, recent = hours.to_numpy(), earlier[-_USUAL_DAYS:]
        if len(values) < _FEWEST_HOURS:
            continue
        if len(recent) >= _FEWEST_DAYS and (usual := np.median([np.abs(one).max() for one in recent])) > 0:
            if fault := _impossible(values, recent, usual):
                findings.append(Finding(f"The spot prices of {each} {fault}.", hours.index))
                continue
            if each == day and (oddity := _unusual(values, recent, usual)):
                findings.append(Finding(f"The spot prices of {each} {oddity}."))
        earlier.append(values)
    return findings


def _impossible(values: np.ndarray, recent: list[np.ndarray], usual: float) -> str | None:
    peak, evening = np.abs(values).max(), np.abs(recent[-1][-2:]).mean()
    is_glut = max(peak, evening) < _NEAR_ZERO * usual  # such prices may well rest at zero for days
    if _is_flat(values) and not is_glut and sum(map(_is_flat, recent)) <= len(recent) / 4:
        return f"are {values[0]:g} in every hour"
    if peak < usual / 100 and peak < evening / 30:
        return "drop at midnight to under a hundredth of the usual, as prices by the kWh would"
    if np.median(np.abs(values)) > 100 * usual and np.abs(values[:2]).mean() > 30 * evening:
        return "jump at midnight to over a hundred times the usual"
    return None


def _unusual(values: np.ndarray, recent: list[np.ndarray], usual: float) -> str | None:
    peak, evening, night = np.abs(values).max(), np.abs(recent[-1][-2:]).mean(), np.abs(values[:2]).mean()
    is_low = peak < 0.15 * usual or (peak < 0.4 * usual and night < evening / 4)
    is_high = peak > 5 * usual or (peak > 2.5 * usual and night > 4 * evening)
    if values.min() < -0.75 * usual:
        return f"fall to {readable(values.min())}, where a day usually peaks at {readable(usual)}"
    if is_low or is_high:
        return f"peak at {readable(peak)}, where {readable(usual)} is usual: check their currency and unit"
    if np.array_equal(values, recent[-1]) and not np.array_equal(values, recent[-2]):
        return "are a copy of the day before"
    return None


def _is_flat(values: np.ndarray) -> bool:
    return bool(np.ptp(values) == 0)
