"""Figures with a value for each year of the study."""

from functools import cache

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError
from heatprice.plant.conditions import Conditions
from heatprice.plant.dated import Array, Dated


class ByYear(Dated):
    """A dated figure's mean in each year. It is read at `each_year`'s steps."""

    values: tuple[float, ...]

    def at(self, times: pd.DatetimeIndex, timezone: str, step_hours: float) -> Array:
        if len(times) > len(self.values):
            raise InputError(f"years: the dated figures were read for {len(self.values)}. Give no more.")
        return self.levels()[: len(times)]

    def levels(self) -> Array:
        return np.array(self.values)

    def __mul__(self, factor: float) -> "ByYear":
        return ByYear(values=tuple(value * factor for value in self.values))


@cache
def each_year(years: int) -> Conditions:
    """One step a year. Their dates do not matter, since a steady case has no calendar."""
    return Conditions(pd.date_range("2000", periods=years, freq="YS", tz="UTC"), "UTC")


def compounded(rate: float, years: int) -> Array:
    """
    >>> compounded(0.5, 3).tolist()
    [1.0, 1.5, 2.25]
    """
    return (1 + rate) ** np.arange(years, dtype=float)
