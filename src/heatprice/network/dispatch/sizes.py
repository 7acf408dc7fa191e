"""Units and stores whose size is chosen along with the plan."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.programme import Builder
from heatprice.plant.capacity import available_share
from heatprice.plant.conditions import Conditions


class Added(NamedTuple):
    """The MW or MWh by which a unit is extended."""

    column: int
    most: float


def at_sizes(case: DispatchCase, sizes: Mapping[str, float]) -> DispatchCase:
    """The case in which these units have this many MW or, if they are stores, MWh."""
    units = {
        name: unit.model_copy(update={unit.size_key: sizes[name]}) if name in sizes else unit
        for name, unit in case.units.items()
    }
    return case.model_copy(update={"units": units})


def at_largest(case: DispatchCase) -> DispatchCase:
    limits = {name: unit.extend.max for name, unit in case.units.items() if unit.extend}
    return at_sizes(case, {name: np.inf if most is None else most for name, most in limits.items()})


def add_size(builder: Builder, case: DispatchCase, name: str, used: int, conditions: Conditions) -> Added:
    """A column for what is added to a unit, equal in all steps. It limits `used`: its heat or its level."""
    unit = case.units[name]
    assert unit.extend
    standing, share = getattr(unit, unit.size_key), available_share(unit, conditions)
    if unit.kind == "storage":
        share = np.ones(conditions.steps)  # its availability limits its flow alone
    same, within = builder.row(0, 0), builder.row(-np.inf, standing * share, {used: 1})
    most = np.inf if unit.extend.max is None else unit.extend.max - standing
    added = builder.column(
        {same: 1, within: -share},
        lower=max(0, (unit.initial_mwh or 0) - standing),
        upper=most,
        cost=case.extension_cost_per_year(name) / HOURS_PER_YEAR,
    )
    builder.term(same, added, -1, lag=1, cyclic=True)
    return Added(added, most)
