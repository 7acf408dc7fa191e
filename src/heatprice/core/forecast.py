"""A demand forecast, as any model gives it and as pricing and reports take it."""

from dataclasses import dataclass, field, replace
from statistics import NormalDist
from typing import Self

import numpy as np
import pandas as pd

BAND = (0.1, 0.9)  # the quantiles that every forecast has, beside its median


def quantile_column(level: float) -> str:
    """
    >>> [quantile_column(level) for level in (0.1, 0.5, 0.975)]
    ['p10_mw', 'forecast_mw', 'p97.5_mw']
    """
    return "forecast_mw" if level == 0.5 else f"p{100 * level:g}_mw"


LOW, MEDIAN, HIGH = map(quantile_column, (BAND[0], 0.5, BAND[1]))


@dataclass(frozen=True, eq=False)
class Forecast:
    hours: pd.DataFrame  # on UTC hours: `issued`, and a column for each quantile
    notes: list[str] = field(default_factory=list)  # on its inputs; show them with every result

    @property
    def median_mw(self) -> pd.Series:
        return self.hours[MEDIAN]

    @property
    def quantiles_mw(self) -> pd.DataFrame:
        return self.hours.filter(like="_mw")

    def during(self, hours: pd.DatetimeIndex) -> Self:
        return replace(self, hours=self.hours.loc[hours])

    def widened(self, factor: float) -> Self:
        """With every quantile `factor` times as far from the median."""
        spread_mw = self.quantiles_mw.sub(self.median_mw, axis=0)
        wider_mw = (factor * spread_mw).add(self.median_mw, axis=0).clip(lower=0)
        return replace(self, hours=self.hours.assign(**wider_mw))

    def scenarios_mw(self, count: int) -> np.ndarray:
        """Equally likely demand levels, [count, hours], from the lowest to the highest.

        Each side of the median is half a normal distribution that passes through that end of the band.
        """
        score = NormalDist().inv_cdf
        scores = np.array([[score((rank + 0.5) / count)] for rank in range(count)]) / score(BAND[1])
        low, median, high = self.hours[[LOW, MEDIAN, HIGH]].to_numpy().T
        return np.maximum(median + scores * np.where(scores < 0, median - low, high - median), 0)
