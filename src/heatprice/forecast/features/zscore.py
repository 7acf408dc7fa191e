"""The z-score of the training period."""

from typing import Self

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError
from heatprice.core.schema import Schema
from heatprice.forecast.history import History

MIN_TRAINING_DAYS = 14
_HOURS_TO_SHOW_A_MONTH = 10 * 24


class ZScore(Schema):
    """The mean and the n-1 standard deviation of each series (Li, Wallin and Song, eq. 4-9 to 4-11)."""

    mean: dict[str, float]
    std: dict[str, float]
    months: int = 12  # how many months of the year the period shows

    @classmethod
    def fit(cls, history: History, until: pd.Timestamp) -> Self:
        """From the sound hours before `until`. A series that never varies is only centred."""
        hours = history.hours.reindex(columns=["demand_mw", *history.spec.inputs, *history.spec.own])
        hours = hours[history.actual_mw.notna() & (hours.index < until)]
        _require_enough(hours, until.tz_convert(history.timezone))
        hours = hours.loc[:, hours.count() > 1]
        months = (hours["temperature"].groupby(hours.index.month).count() >= _HOURS_TO_SHOW_A_MONTH).sum()
        std = hours.std(ddof=1).replace(0.0, 1.0)
        return cls(mean=hours.mean().to_dict(), std=std.to_dict(), months=int(months))

    @property
    def floor_mw(self) -> float:
        """What is added to demand before a logarithm is taken, so that zeros are harmless."""
        return 0.1 * self.mean["demand_mw"]

    def apply(self, name: str, values: np.ndarray, least_std: float = 0) -> np.ndarray:
        """Normalise a series.

        >>> ZScore(mean={"wind": 5}, std={"wind": 2}).apply("wind", np.array([9.0]))
        array([2.])
        """
        return (values - self.mean[name]) / max(self.std[name], least_std)

    def invert(self, name: str, scores: np.ndarray) -> np.ndarray:
        """Back to the series' own unit."""
        return scores * self.std[name] + self.mean[name]


def _require_enough(hours: pd.DataFrame, until: pd.Timestamp) -> None:
    days = hours["temperature"].count() // 24
    if days < MIN_TRAINING_DAYS:
        raise InputError(
            f"Too little history: training needs {MIN_TRAINING_DAYS} days of sound demand with temperature "
            f"before {until:%Y-%m-%d %H:%M}, and there are {days}. Give longer data.demand and data.weather, "
            "or a later split.test_start."
        )
    if not hours["demand_mw"].max() > 0:
        raise InputError(
            f"The demand is zero in every hour before {until:%Y-%m-%d %H:%M}, so there is nothing to learn "
            "from. Give a data.demand with a heating season, or a later split.test_start."
        )
