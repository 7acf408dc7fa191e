"""The least-cost plan of a network, step by step."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.model import DispatchModel, formulate
from heatprice.network.dispatch.solver import TOLERANCE_MW, InfeasibleError, Solver
from heatprice.network.dispatch.stores import netted
from heatprice.network.dispatch.turbines import solve_in_order
from heatprice.plant.capacity import available_mw
from heatprice.plant.series import Array


@dataclass(frozen=True)
class DispatchPlan:
    """Each table has a row a step, and a column for each unit, store, pipe or node."""

    case: DispatchCase
    units_mw: pd.DataFrame  # negative while a store charges
    available_mw: pd.DataFrame
    cost_per_hour: pd.DataFrame
    energy_in_mw: pd.DataFrame  # a producer's fuel or electricity
    levels_mwh: pd.DataFrame  # at the end of the step
    flows_mw: pd.DataFrame  # arriving; negative from `to` to `from`
    pipe_capacity_mw: pd.DataFrame
    demand_mw: pd.DataFrame
    unserved_mw: pd.DataFrame
    spilled_mw: pd.DataFrame
    prices: pd.DataFrame
    optimality_gap: float  # the most that another plan could save; 0 unless a turbine had to be switched

    @property
    def step_hours(self) -> float:
        return self.case.step_minutes / 60

    def over_time(self, per_hour: pd.DataFrame) -> pd.Series:
        """Each column added up over the steps: MW become MWh, and true or false becomes hours."""
        return per_hour.sum().astype(float) * self.step_hours


def least_cost_plan(case: DispatchCase) -> DispatchPlan:
    """Plan all steps at once, with perfect foresight."""
    conditions = case.conditions()
    model = formulate(case, conditions)
    try:
        solution, bound = solve_in_order(model)
    except InfeasibleError:
        _refuse_unreachable_end_level(model)
        raise
    programme, values = model.programme, without_counterflows(case, model, solution.values)
    nodes = slice(len(case.nodes))
    spilled_mw = programme.row_values(values)[:, nodes] - programme.row_lower[:, nodes]

    def table(names: Iterable[str], series: Mapping[str, Array] | Array) -> pd.DataFrame:
        return pd.DataFrame(series, conditions.times, list(names), dtype=float)

    def by_producer(by_column: Array) -> dict[str, Array]:
        return {name: by_column[:, list(columns)].sum(axis=1) for name, columns in model.heat.items()}

    def given(items: Mapping[str, object], key: str) -> pd.DataFrame:
        return table(items, {name: conditions.along(getattr(item, key)) for name, item in items.items()})

    spent, stores = programme.cost * values, model.stores.items()
    flows_mw = {name: np.zeros(conditions.steps) for name in case.pipes}
    for arc, column in model.flows.items():
        flows_mw[arc.pipe] += arc.sign * values[:, column]
    energy_in_mw = {
        name: np.sum([values[:, column] * block.energy_in_mwh for column, block in offers.items()], axis=0)
        for name, offers in model.heat.items()
    }
    stored_mw = {name: values[:, store.discharge] - values[:, store.charge] for name, store in stores}
    store_flow_mw = {name: available_mw(store, conditions) for name, store in case.stores.items()}
    return DispatchPlan(
        case=case,
        units_mw=table(case.units, by_producer(values) | stored_mw),
        available_mw=table(case.units, by_producer(programme.upper) | store_flow_mw),
        cost_per_hour=table(case.units, by_producer(spent) | {n: spent[:, s.discharge] for n, s in stores}),
        energy_in_mw=table(case.producers, energy_in_mw),
        levels_mwh=table(case.stores, {name: values[:, store.level] for name, store in stores}),
        flows_mw=table(case.pipes, flows_mw),
        pipe_capacity_mw=given(case.pipes, "capacity_mw"),
        demand_mw=given(case.nodes, "demand_mw"),
        unserved_mw=table(case.nodes, _without_noise(values[:, model.unserved])),
        spilled_mw=table(case.nodes, _without_noise(spilled_mw)),
        prices=table(case.nodes, np.clip(solution.duals[:, nodes], 0, case.unserved_cost_per_mwh)),
        optimality_gap=max(0.0, solution.objective - bound) * conditions.step_hours,
    )


def without_counterflows(case: DispatchCase, model: DispatchModel, values: Array) -> Array:
    """Net out heat that goes both ways at once through a store or a pipe. What that frees is spilled."""
    values = values.copy()
    for name, (charge, discharge, _) in model.stores.items():
        values[:, charge], values[:, discharge] = netted(case.units[name], *values[:, [charge, discharge]].T)
    forward = {arc.pipe: column for arc, column in model.flows.items() if arc.sign > 0}
    for arc, column in model.flows.items():
        if arc.sign < 0:
            both = [forward[arc.pipe], column]
            values[:, both] -= values[:, both].min(axis=1, keepdims=True)
    return values


def _without_noise(heat_mw: Array) -> Array:
    return np.where(heat_mw > TOLERANCE_MW, heat_mw, 0.0)


def _refuse_unreachable_end_level(model: DispatchModel) -> None:
    """Say why a case has no plan. Heat can always go unserved, so the cause is a store's end level.

    Name the first store that cannot reach its level alone or, failing that, beside those before it.
    """
    asked_mwh = {name: model.programme.lower[-1, store.level] for name, store in model.stores.items()}
    names = [name for name, level_mwh in asked_mwh.items() if level_mwh]
    alone: list[tuple[str, list[str]]] = [(name, []) for name in names]
    for name, rivals in alone + [(name, names[:place]) for place, name in enumerate(names) if place]:
        highest_mwh = _highest_end_level_mwh(model, name, rivals)
        if highest_mwh < asked_mwh[name] - TOLERANCE_MW:
            beside = f" beside the end level of {', '.join(rivals)}" if rivals else ""
            raise InputError(
                f"units.{name}: must end at {asked_mwh[name]:g} MWh, but can reach only {highest_mwh:g} MWh"
                f"{beside}. Set final_mwh to less, or let more heat reach the store."
            )


def _highest_end_level_mwh(model: DispatchModel, name: str, rivals: list[str]) -> float:
    free = [store.level for other, store in model.stores.items() if other not in rivals]
    cost = np.zeros_like(model.programme.cost)
    cost[-1, model.stores[name].level] = -1
    return 0.0 - Solver().solve(replace(model.programme.with_columns(free, lower=0.0), cost=cost)).objective
