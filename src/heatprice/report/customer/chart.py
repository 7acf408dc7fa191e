"""The one scale of a page's bars, and the hours that stand out."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import pandas as pd

_CHEAP_HOURS = 3
_FLAT = 0.005  # a spread below this share of the price is not worth moving one's use for
_MOST_INTERVALS = 5


@dataclass(frozen=True)
class PriceAxis:
    """It holds zero, so that a bar's length is in proportion to its price.

    >>> PriceAxis.over([71.9, 77.3]).ticks, PriceAxis.over([-3, 9]).ticks
    ([0, 20, 40, 60, 80], [-5, 0, 5, 10])
    """

    ticks: list[float]

    @classmethod
    def over(cls, values: Iterable[float]) -> Self:
        low, *_, high = sorted([0.0, 0.0, *values])
        least = (high - low or 1) / _MOST_INTERVALS
        power = 10 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)
        first = math.floor(low / step)
        return cls([step * place for place in range(first, max(math.ceil(high / step), first + 1) + 1)])

    def place_pct(self, value: float) -> float:
        return round(100 * (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0]), 1)

    def bar_pct(self, value: float) -> tuple[float, float]:
        """Where its bar starts, and how long it is."""
        start, end = sorted([self.place_pct(0), self.place_pct(value)])
        return start, round(end - start, 1)


def cheapest_hours(price: pd.Series) -> range:
    """The places of the cheapest hours in a row. None on a day whose price hardly moves."""
    if price.max() - price.min() <= _FLAT * price.abs().max():
        return range(0)
    stop = int(price.rolling(_CHEAP_HOURS).mean().argmin()) + 1
    return range(stop - _CHEAP_HOURS, stop)
