"""The load flow over all steps of a case, and what it found."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.errors import HeatpriceError
from heatprice.core.progress import Progress, no_progress
from heatprice.network.case import NetworkCase
from heatprice.network.thermal.grid import Grid
from heatprice.network.thermal.pipe import HEAT_CAPACITY_J_PER_KG_K
from heatprice.network.thermal.settings import ThermalSettings
from heatprice.network.thermal.step import Sources, Substations, ThermalStep
from heatprice.plant.capacity import available_mw
from heatprice.plant.conditions import Conditions
from heatprice.plant.series import Array

_MWH_PER_KG_K = HEAT_CAPACITY_J_PER_KG_K / 3.6e9
_LARGEST_BALANCE_ERROR = 1e-3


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


def load_flow(
    case: NetworkCase,
    settings: ThermalSettings,
    system_unit: str,
    cleared_mw: Mapping[str, Array],
    demand_mw: Array,
    progress: Progress = no_progress,
) -> ThermalFlow:
    """Carry the heat that each bidder sold through a network without loops. Demand is by step and node."""
    conditions, nodes, units = case.conditions(), list(case.nodes), [*cleared_mw, system_unit]
    mw = _MWH_PER_KG_K / conditions.step_hours  # of one kg K a step
    demand = demand_mw / mw
    heat = np.column_stack([*cleared_mw.values(), available_mw(case.units[system_unit], conditions)]) / mw
    ground_c, limit_c = conditions.along(settings.ground_c), conditions.along(settings.min_feed_c)
    curve_c = _curve_c(case, settings, conditions)
    hottest_c = np.array([case.units[name].max_supply_c or np.inf for name in units])
    boost_c = case.units[system_unit].max_supply_c or max(supply_c for _, supply_c in settings.supply_curve)
    source_nodes = np.array([nodes.index(case.node_of(name)) for name in units])
    grid = Grid(case, case.node_of(system_unit), float(curve_c[0]), settings.return_c, float(ground_c[0]))
    flush_kg, most_kg = _draw_limits_kg(grid, settings.max_velocity_m_per_s * case.step_minutes * 60)
    stored_at_start = sum(pipe.stored() for pipe in grid.own_pipe.values())

    is_substation, too_cold = demand.any(axis=0), np.zeros(demand.shape, dtype=bool)
    feed_c, return_c, taken, given = (np.empty_like(table) for table in (demand, demand, demand, heat))
    last_feed_c, last_return_c = np.full(grid.size, curve_c[0]), np.full(grid.size, settings.return_c)
    for now in range(conditions.steps):
        if now % 500 == 0:
            progress(now / conditions.steps)
        cold = too_cold[now] = is_substation & (last_feed_c < limit_c[now] - 1e-9)
        supply_c = np.minimum(curve_c[now], hottest_c)
        if cold.any():
            supply_c[-1] = boost_c
        grid.follow_ground(float(ground_c[now]))
        substations = Substations(demand[now], flush_kg * cold, most_kg, settings.return_c)
        step = ThermalStep(grid, substations, Sources(heat[now], supply_c), source_nodes)
        flows, found = step.solve(last_feed_c, last_return_c)
        last_feed_c, last_return_c = step.advance(flows, found)
        feed_c[now], taken[now] = found.feed_c, flows.draw.kg * found.cooling_k
        return_c[now] = np.where(flows.draw.kg > 0, found.feed_c - found.cooling_k, found.return_c)
        given[now] = flows.inject_kg * (found.outlet_c - found.return_c[source_nodes])

    return ThermalFlow(
        conditions=conditions,
        substations=np.array(list(nodes), dtype=object)[is_substation].tolist(),
        feed_c=feed_c[:, is_substation],
        return_c=return_c[:, is_substation],
        mode=np.where(too_cold, np.where(demand > 0, "B", "C"), "A")[:, is_substation],
        supply_c=curve_c,
        min_feed_c=limit_c,
        system_mw=given[:, -1] * mw,
        bidders_mw=given[:, :-1].sum(axis=1) * mw,
        shortfall_mw=np.maximum((demand - taken).sum(axis=1) * mw, 0).round(9),
        balance=_checked_balance(grid, given.sum(), taken.sum(), stored_at_start),
    )


def _curve_c(case: NetworkCase, settings: ThermalSettings, conditions: Conditions) -> Array:
    """The sliding-constant supply temperature: linear between the curve's points, and flat beyond them."""
    outdoor_c = conditions.along(case.outdoor_c if settings.outdoor_c is None else settings.outdoor_c)
    return np.interp(outdoor_c, *np.transpose(settings.supply_curve))


def _draw_limits_kg(grid: Grid, most_m_per_step: float) -> tuple[Array, Array]:
    """By node: the water in its own pipe, and the most that this carries. The root has no pipe."""
    flush_kg, most_kg = np.zeros(grid.size), np.full(grid.size, np.inf)
    for node, pipe in grid.own_pipe.items():
        flush_kg[node], most_kg[node] = pipe.kg, pipe.kg_per_m * most_m_per_step
    return flush_kg, most_kg


def _checked_balance(grid: Grid, given: float, taken: float, stored_at_start: float) -> Balance:
    lost = sum(pipe.lost() for pipe in grid.own_pipe.values())
    stored = sum(pipe.stored() for pipe in grid.own_pipe.values()) - stored_at_start
    balance = Balance(*(float(term) * _MWH_PER_KG_K for term in (given, taken, lost, stored)))
    if not balance.error <= _LARGEST_BALANCE_ERROR:
        raise HeatpriceError(
            f"The thermal load flow does not conserve energy: {balance}. Please report this case."
        )
    return balance
