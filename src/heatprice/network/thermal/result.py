"""What the load flow found."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.plant.conditions import Conditions
from heatprice.plant.series import Array


@dataclass(frozen=True)
class Balance:
    """Each term is measured on its own, so their sum is a check of the solver."""

    heat_in_mwh: float  # flow × temperature rise, at the units
    heat_out_mwh: float  # flow × temperature drop, at the substations
    loss_mwh: float  # by the law of cooling
    stored_mwh: float  # the water's heat at the end, less that at the start

    @property
    def error(self) -> float:
        """As a share of the largest term."""
        terms = self.heat_in_mwh, -self.heat_out_mwh, -self.loss_mwh, -self.stored_mwh
        return abs(sum(terms)) / max(1e-6, *map(abs, terms))


@dataclass(frozen=True)
class ThermalFlow:
    """By step. The temperatures and modes are also by substation: a node that has a demand in any step."""

    conditions: Conditions
    substations: list[str]
    feed_c: Array
    return_c: Array
    mode: NDArray[np.str_]
    supply_c: Array  # of the curve
    min_feed_c: Array
    system_mw: Array
    bidders_mw: Array
    shortfall_mw: Array
    balance: Balance

    @property
    def below_limit(self) -> NDArray[np.bool_]:
        return self.feed_c < self.min_feed_c[:, None] - 1e-9

    def summary(self) -> dict[str, float]:
        return {
            "min_feed_c": float(self.feed_c.min()),
            "steps_below_limit": int(self.below_limit.any(axis=1).sum()),
            "loss_mwh": self.balance.loss_mwh,
            "system_unit_mwh": float(self.system_mw.sum()) * self.conditions.step_hours,
            "thermal_shortfall_mwh": float(self.shortfall_mw.sum()) * self.conditions.step_hours,
            "bidders_mwh": float(self.bidders_mw.sum()) * self.conditions.step_hours,
            "stored_mwh": self.balance.stored_mwh,
            "balance_error": self.balance.error,
        }

    def temperatures(self) -> pd.DataFrame:
        """A row for each step and substation."""
        columns = {
            "node": np.tile(self.substations, self.conditions.steps),
            "feed_c": self.feed_c.ravel(),
            "return_c": self.return_c.ravel(),
            "mode": self.mode.ravel(),
        }
        return pd.DataFrame(columns, self.conditions.times.repeat(len(self.substations)))

    def heat(self) -> pd.DataFrame:
        heat_mw = {"bidders": self.bidders_mw, "system_unit": self.system_mw, "shortfall": self.shortfall_mw}
        return pd.DataFrame(heat_mw, self.conditions.times).add_suffix("_mw")
