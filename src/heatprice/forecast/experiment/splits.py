"""The training and test periods of the experiment of Li, Wallin and Song (2017)."""

from dataclasses import dataclass
from datetime import date, timedelta

import pandas as pd

from heatprice.core.clock import DAY

_MONTHS = {"short": (5, 1), "long1": (12, 12), "long2": (24, 12), "long3": (36, 12)}  # training, test
_SLACK = timedelta(days=7)  # a history may fall this much short of a period


@dataclass(frozen=True)
class Period:
    """Local days. Training ends where the test starts, and `test_end` is included."""

    split: str
    training_start: date
    test_start: date
    test_end: date

    def __str__(self) -> str:
        return f"trained from {self.training_start}, tested from {self.test_start} to {self.test_end}"


def period_of(split: str, first: date, last: date, test_start: date | None = None) -> Period | None:
    """A split's days in a history from `first` to `last`, or None if they do not fit.

    Without `test_start` the test is the history's end, but the short split prefers March, as in the paper.

    >>> print(period_of("short", date(2025, 3, 1), date(2026, 6, 30)))
    trained from 2025-10-01, tested from 2026-03-01 to 2026-03-31
    """
    training_months, test_months = _MONTHS[split]
    starts = [_months_after(last + DAY, -test_months)]
    if split == "short":
        starts.insert(0, date(last.year - (last < date(last.year, 3, 31)), 3, 1))
    for start in [test_start] if test_start else starts:
        training_start, end = _months_after(start, -training_months), _months_after(start, test_months) - DAY
        if training_start >= first - _SLACK and end <= last + _SLACK:
            return Period(split, max(training_start, first), start, min(end, last))
    return None


def _months_after(day: date, months: int) -> date:
    return (pd.Timestamp(day) + pd.DateOffset(months=months)).date()
