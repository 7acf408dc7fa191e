"""Hours that have been priced, and the plan behind them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.clock import HOURS_PER_YEAR

NEARLY_A_YEAR_HOURS = 0.95 * HOURS_PER_YEAR  # a few gaps bias nothing
_HOURLY = ("table", "heat_mw", "running_cost", "cost", "marginal_cost", "shortfall_mw")


@dataclass(frozen=True)
class Priced:
    table: pd.DataFrame  # the columns of prices.csv
    heat_mw: pd.DataFrame  # by unit; a store's is negative while it charges
    running_cost: pd.Series  # heat's share of fuel and variable O&M, money an hour
    cost: pd.Series  # the same with fixed costs and distribution, and before fees and profit
    marginal_cost: pd.Series  # of one more MWh sent out
    shortfall_mw: pd.Series  # demand above the plant's capacity
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def during(self, hours: NDArray[np.bool_]) -> Self:
        return replace(self, **{name: getattr(self, name)[hours] for name in _HOURLY})

    @classmethod
    def joined(cls, parts: Sequence[tuple[Self, NDArray[np.bool_]]], units: Sequence[str]) -> Self:
        """Each part comes with the hours of the whole that it stands for. A unit that it lacks is idle."""
        order = np.argsort(np.concatenate([np.flatnonzero(hours) for _, hours in parts]))
        hourly = {name: pd.concat([getattr(part, name) for part, _ in parts]).iloc[order] for name in _HOURLY}
        hourly["heat_mw"] = hourly["heat_mw"].reindex(columns=units).fillna(0.0)
        notes = dict.fromkeys(note for part, _ in parts for note in part.notes)
        warnings = dict.fromkeys(warning for part, _ in parts for warning in part.warnings)
        return cls(**hourly, notes=list(notes), warnings=list(warnings))


def season_notes(hours: int) -> list[str]:
    if hours >= NEARLY_A_YEAR_HOURS:
        return []
    return [
        f"The reference period has {hours} hours, which is under a year, so the rates for fixed costs are "
        "biased by the season."
    ]


def shortfall_warnings(shortfall_mw: pd.Series, timezone: str) -> list[str]:
    short_mw = shortfall_mw[shortfall_mw > 0].tz_convert(timezone)
    if short_mw.empty:
        return []
    return [
        f"Demand is above the plant's capacity in {len(short_mw)} hours, first on "
        f"{short_mw.index[0]:%Y-%m-%d %H:%M}, and by up to {short_mw.max():.4g} MW on "
        f"{short_mw.idxmax():%Y-%m-%d %H:%M}. That heat is priced at the last unit."
    ]
