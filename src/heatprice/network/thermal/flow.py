"""The load flow over all steps of a case."""

from collections.abc import Mapping

import numpy as np

from heatprice.core.errors import HeatpriceError
from heatprice.core.progress import Progress, no_progress
from heatprice.network.case import NetworkCase
from heatprice.network.thermal.grid import Grid
from heatprice.network.thermal.pipe import HEAT_CAPACITY_J_PER_KG_K
from heatprice.network.thermal.result import Balance, Junctions, PipeResults, ThermalFlow
from heatprice.network.thermal.settings import ThermalSettings
from heatprice.network.thermal.step import Sources, Substations, ThermalStep
from heatprice.plant.capacity import available_mw
from heatprice.plant.conditions import Conditions
from heatprice.plant.series import Array

_MWH_PER_KG_K = HEAT_CAPACITY_J_PER_KG_K / 3.6e9
_LARGEST_BALANCE_ERROR = 1e-3


def load_flow(
    case: NetworkCase,
    settings: ThermalSettings,
    system_unit: str,
    cleared_mw: Mapping[str, Array],
    demand_mw: Array,
    progress: Progress = no_progress,
) -> ThermalFlow:
    """Carry the heat of each other unit through a network without loops. Demand is by step and node."""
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
    mixed_c, draw_kg, inject_kg = (np.empty_like(demand) for _ in range(3))
    pipes = list(grid.pipes.values())
    pipe_kg, lost = np.empty((conditions.steps, len(pipes))), np.empty((conditions.steps, len(pipes), 2))
    flushes = is_substation & settings.flush
    last_feed_c, last_return_c = np.full(grid.size, curve_c[0]), np.full(grid.size, settings.return_c)
    for now in range(conditions.steps):
        if now % 500 == 0:
            progress(now / conditions.steps)
        cold = too_cold[now] = flushes & (last_feed_c < limit_c[now] - 1e-9)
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
        mixed_c[now], draw_kg[now], inject_kg[now] = found.return_c, flows.draw.kg, flows.node_inject_kg
        if pipes:
            pipe_kg[now], lost[now] = grid.pipe_kg(flows.route), [pipe.lost() for pipe in pipes]

    step_s, loss_mw = case.step_minutes * 60, np.diff(lost, axis=0, prepend=0) * mw
    velocity = np.abs(pipe_kg) / step_s / [pipe.kg_per_m for pipe in pipes]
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
        junctions=Junctions(nodes, feed_c, mixed_c, draw_kg / step_s, inject_kg / step_s),
        lines=PipeResults(list(grid.pipes), pipe_kg / step_s, velocity, loss_mw[..., 0], loss_mw[..., 1]),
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
    lost = sum(sum(pipe.lost()) for pipe in grid.own_pipe.values())
    stored = sum(pipe.stored() for pipe in grid.own_pipe.values()) - stored_at_start
    balance = Balance(*(float(term) * _MWH_PER_KG_K for term in (given, taken, lost, stored)))
    if not balance.error <= _LARGEST_BALANCE_ERROR:
        raise HeatpriceError(
            f"The thermal load flow does not conserve energy: {balance}. Please report this case."
        )
    return balance
