"""What the load flow found."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.plant.conditions import Conditions
from heatprice.plant.series import Array

_DECIMALS = 8  # a hundredth of a watt; a year of all digits would double the files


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


class Junctions(NamedTuple):
    """By step, then by node: the water in the mains there, and what is taken from and fed into the supply."""

    names: list[str]
    supply_c: Array
    return_c: Array
    draw_kg_per_s: Array
    feed_in_kg_per_s: Array


class PipeResults(NamedTuple):
    """By step, then by pipe."""

    names: list[str]
    mass_flow_kg_per_s: Array  # of the supply line, positive from `from` to `to`
    velocity_m_per_s: Array
    supply_loss_mw: Array
    return_loss_mw: Array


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
    junctions: Junctions
    lines: PipeResults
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

    def tables(self) -> dict[str, pd.DataFrame]:
        """What happened in each step, by the name of its file."""
        heat_mw = {"bidders": self.bidders_mw, "system_unit": self.system_mw, "shortfall": self.shortfall_mw}
        at_substations = {"feed_c": self.feed_c, "return_c": self.return_c, "mode": self.mode}
        return {
            "temperatures.csv": self._long("node", self.substations, **at_substations),
            "thermal.csv": pd.DataFrame(heat_mw, self.conditions.times).add_suffix("_mw"),
            "junctions.csv": self._long("node", **self.junctions._asdict()).round(_DECIMALS),
            "pipe_flows.csv": self._long("pipe", **self.lines._asdict()).round(_DECIMALS),
        }

    def pipe_totals(self) -> pd.DataFrame:
        """A row a pipe."""
        lines = self.lines
        columns = {
            "loss_mwh": (lines.supply_loss_mw + lines.return_loss_mw).sum(axis=0)
            * self.conditions.step_hours,
            "highest_kg_per_s": np.abs(lines.mass_flow_kg_per_s).max(axis=0),
            "highest_m_per_s": lines.velocity_m_per_s.max(axis=0),
        }
        return pd.DataFrame(columns, pd.Index(lines.names, name="pipe"))

    def _long(self, key: str, names: list[str], **tables: np.ndarray) -> pd.DataFrame:
        """A row for each step and name."""
        columns = {key: np.tile(names, self.conditions.steps)} | {k: v.ravel() for k, v in tables.items()}
        return pd.DataFrame(columns, self.conditions.times.repeat(len(names)))
