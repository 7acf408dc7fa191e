"""Customers' readings, and the quantities that a tariff charges for."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Protocol

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.plant.series import Array
from heatprice.pricing.tariffs.year import BillingYear

KW_PER_MW = 1000
_BLOCK_CUSTOMERS = 50  # small enough for the processor's cache
_GRACE_HOURS = 24  # less than this at the ends is a gap, as when a counter lacks its closing reading
_LEAST_SHARE_OF_DAY = 0.75
_NAMED = 3


class Load(Protocol):
    """Customers' heat, or a part of it. Each array has a row for each customer."""

    names: list[str]
    years: Array  # the share of a year that the customer is connected
    peak_kw: Array

    @property
    def daily_peak_kw(self) -> Array:
        """The highest mean of a local day."""

    def mwh(self, weights: Array | None = None) -> Array:
        """The heat of all hours, each multiplied by its weight."""

    def mwh_above(self, level_kw: Array) -> Array:
        """The heat that is used above a level."""


class MeteredUse:
    """A few customers' use as metered. Results have a row for each customer, and one column.

    An hour without a reading has no use. Nor has one with a negative reading, a meter's code for none.
    A customer is connected from its first reading to its last.
    """

    def __init__(self, use_kw: pd.DataFrame, year: BillingYear) -> None:
        readings = np.ascontiguousarray(use_kw.to_numpy(float).T)
        self.names, self.year = list(use_kw.columns), year
        self.known = (readings >= 0) & np.isfinite(readings)
        self.kw = np.where(self.known, readings, 0.0)
        self.connected = (
            np.logical_or.accumulate(self.known, axis=1)
            & np.logical_or.accumulate(self.known[:, ::-1], axis=1)[:, ::-1]
        )
        self.connected_hours = self.connected.sum(axis=1, keepdims=True)
        all_year = self.connected_hours > HOURS_PER_YEAR - _GRACE_HOURS
        self.years: Array = np.where(all_year, 1.0, self.connected_hours / HOURS_PER_YEAR)
        self.peak_kw: Array = self.kw.max(axis=1, keepdims=True)

    def mwh(self, weights: Array | None = None) -> Array:
        return (self.kw.sum(axis=1) if weights is None else self.kw @ weights)[:, None] / KW_PER_MW

    def mwh_above(self, level_kw: Array) -> Array:
        return self.kw_above(level_kw).sum(axis=1, keepdims=True) / KW_PER_MW

    def kw_above(self, level_kw: Array) -> Array:
        return self.kw - np.minimum(self.kw, level_kw)

    @cached_property
    def total_kw(self) -> Array:
        """All of these customers together, by hour."""
        return self.kw.sum(axis=0)

    @cached_property
    def daily_peak_kw(self) -> Array:
        daily_kwh = np.add.reduceat(self.kw, self.year.day_starts, axis=1)
        return (daily_kwh / self.day_hours).max(axis=1, keepdims=True)

    @cached_property
    def day_hours(self) -> Array:
        """What each day's heat is divided by: its known hours, or all of them if too few are known."""
        known = np.add.reduceat(self.known, self.year.day_starts, axis=1, dtype=float)
        return np.where(known >= _LEAST_SHARE_OF_DAY * self.year.day_lengths, known, self.year.day_lengths)

    def coverage(self) -> dict[str, np.ndarray]:
        """How much of a year each customer's bill stands on."""
        known, connected = self.known.sum(axis=1, keepdims=True), self.connected_hours
        whole_year = max(HOURS_PER_YEAR, len(self.year.hours))
        part = self.years < 1
        gaps = known < np.where(part, connected, whole_year)
        marks = {
            "no_readings": known == 0,
            "part_year_with_gaps": part & gaps,
            "part_year": part,
            "gaps": gaps,
        }
        return {
            "coverage": np.select(list(marks.values()), list(marks), "complete"),
            "known_hours": known,
            "missing_hours": whole_year - known,
        }


def column_blocks(use_kw: pd.DataFrame) -> Iterator[pd.DataFrame]:
    for first in range(0, use_kw.shape[1], _BLOCK_CUSTOMERS):
        yield use_kw.iloc[:, first : first + _BLOCK_CUSTOMERS]


def some_names(customers: Iterable[str]) -> str:
    """The first few, for a message."""
    names = [f'"{name}"' for name in customers]
    return ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else "")
