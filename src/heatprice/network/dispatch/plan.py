"""The least-cost plan of a network, step by step."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.infeasible import refuse_with_cause
from heatprice.network.dispatch.optimise import Optimality, optimise
from heatprice.network.dispatch.sizes import at_sizes
from heatprice.network.dispatch.solver import InfeasibleError
from heatprice.plant.capacity import available_mw
from heatprice.plant.series import Array


@dataclass(frozen=True)
class DispatchPlan:
    """Each table has a row a step, and a column for each unit, store, pipe or node."""

    case: DispatchCase  # with the sizes that were chosen
    added: dict[str, float]  # the MW or MWh by which a unit was extended
    on: pd.DataFrame  # 1 or 0, for the units that are switched
    starts: pd.DataFrame
    units_mw: pd.DataFrame  # negative while a store charges
    available_mw: pd.DataFrame
    cost_per_hour: pd.DataFrame  # with starts
    energy_in_mw: pd.DataFrame  # a producer's fuel or electricity
    levels_mwh: pd.DataFrame  # at the end of the step
    flows_mw: pd.DataFrame  # arriving; negative from `to` to `from`
    pipe_capacity_mw: pd.DataFrame
    demand_mw: pd.DataFrame
    unserved_mw: pd.DataFrame
    spilled_mw: pd.DataFrame
    prices: pd.DataFrame
    optimality: Optimality

    @property
    def step_hours(self) -> float:
        return self.case.step_minutes / 60

    def over_time(self, per_hour: pd.DataFrame) -> pd.Series:
        """Each column added up over the steps: MW become MWh, and true or false becomes hours."""
        return per_hour.sum().astype(float) * self.step_hours


def least_cost_plan(case: DispatchCase) -> DispatchPlan:
    """Plan all steps with perfect foresight."""
    conditions = case.conditions()
    try:
        solved = optimise(case, conditions)
    except InfeasibleError:
        refuse_with_cause(case)
        raise
    model, programme, values = solved.model, solved.model.programme, solved.values
    added = {name: float(values[0, column]) for name, column in model.added.items()}
    standing = {name: getattr(case.units[name], case.units[name].size_key) for name in added}
    case = at_sizes(case, {name: standing[name] + size for name, size in added.items()})

    def table(names: Iterable[str], series: Mapping[str, Array] | Array) -> pd.DataFrame:
        return pd.DataFrame(series, conditions.times, list(names), dtype=float)

    def by_producer(by_column: Array) -> dict[str, Array]:
        return {name: by_column[:, list(columns)].sum(axis=1) for name, columns in model.heat.items()}

    def given(items: Mapping[str, object], key: str) -> pd.DataFrame:
        return table(items, {name: conditions.along(getattr(item, key)) for name, item in items.items()})

    spent, stores = programme.cost * values, model.stores.items()
    energy_in_mw = {
        name: np.sum([values[:, column] * block.energy_in_mwh for column, block in offers.items()], axis=0)
        for name, offers in model.heat.items()
    }
    stored_mw = {name: values[:, store.discharge] - values[:, store.charge] for name, store in stores}
    most_mw = by_producer(programme.upper)
    most_mw |= {name: available_mw(store, conditions) for name, store in case.stores.items()}
    for name in added:
        most_mw[name] = np.minimum(most_mw[name], available_mw(case.units[name], conditions))
    switched = model.commitments.items()
    cost = by_producer(spent) | {name: spent[:, store.discharge] for name, store in stores}
    cost |= {name: cost[name] + spent[:, unit.start] for name, unit in switched}
    return DispatchPlan(
        case=case,
        added=added,
        on=table(model.commitments, solved.on.round()).astype(int),
        starts=table(model.commitments, {name: values[:, unit.start].round() for name, unit in switched}),
        units_mw=table(case.units, by_producer(values) | stored_mw),
        available_mw=table(case.units, most_mw),
        cost_per_hour=table(case.units, cost),
        energy_in_mw=table(case.producers, energy_in_mw),
        levels_mwh=table(case.stores, {name: values[:, store.level] for name, store in stores}),
        flows_mw=table(case.pipes, solved.flows_mw),
        pipe_capacity_mw=given(case.pipes, "capacity_mw"),
        demand_mw=given(case.nodes, "demand_mw"),
        unserved_mw=table(case.nodes, solved.unserved_mw),
        spilled_mw=table(case.nodes, solved.spilled_mw),
        prices=table(case.nodes, solved.prices),
        optimality=solved.optimality,
    )
