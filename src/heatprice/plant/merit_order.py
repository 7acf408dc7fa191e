"""Which units meet the demand, hour by hour, where no store links the hours."""

from dataclasses import dataclass, field

import numpy as np

from heatprice.plant.conditions import Conditions
from heatprice.plant.plant import Plant
from heatprice.plant.running import Block, blocks
from heatprice.plant.series import Array

_TOLERANCE_MW = 1e-12


@dataclass(frozen=True)
class Dispatch:
    """A plan for a plant without pipes, one value a step.

    Demand above capacity is in `shortfall_mw`, and also counts as heat of the last unit, which prices it.
    """

    heat_mw: dict[str, Array]  # by unit; for a store, its discharge
    shortfall_mw: Array
    marginal_cost: Array  # of one more MWh
    charge_mw: dict[str, Array] = field(default_factory=dict)
    level_mwh: dict[str, Array] = field(default_factory=dict)  # at the end of the step

    @property
    def net_mw(self) -> dict[str, Array]:
        """By unit. A store's is negative while it charges."""
        return {name: heat_mw - self.charge_mw.get(name, 0) for name, heat_mw in self.heat_mw.items()}


def merit_order(plant: Plant, conditions: Conditions, demand_mw: Array) -> Dispatch:
    """Run the producers in order of running cost, each within its minimum load and capacity.

    Ties go by the order in the file. A unit is passed over while the load that is left is under its
    minimum. If no other can take that load, it does after all, at its minimum for part of the hour.
    """
    offers = [block for name in plant.producers for block in blocks(plant, name, conditions)]
    capacity_mw = np.array([block.capacity_mw for block in offers])
    main_block = np.array([[other.unit for other in offers].index(block.unit) for block in offers])
    minimum_mw = np.minimum([[plant.units[block.unit].min_load_mw] for block in offers], capacity_mw)
    order = np.argsort(rank_costs(offers), axis=0, kind="stable")

    steps = np.arange(conditions.steps)
    heat_mw, left_mw, last = np.zeros_like(capacity_mw), demand_mw.astype(float), order[0]
    for keep_minimum in (True, False):
        for turn in order:
            is_main = main_block[turn] == turn
            may_start = (left_mw >= minimum_mw[turn, steps] - _TOLERANCE_MW) | (not keep_minimum)
            may_run = np.where(is_main, may_start, heat_mw[main_block[turn], steps] > 0)
            taken_mw = may_run * np.minimum(left_mw, capacity_mw[turn, steps] - heat_mw[turn, steps])
            heat_mw[turn, steps] += taken_mw
            left_mw = left_mw - taken_mw
            last = np.where(taken_mw > _TOLERANCE_MW, turn, last)
    last = np.where(capacity_mw.any(axis=0), last, order[-1])
    heat_mw[last, steps] += left_mw

    return Dispatch(
        heat_mw={
            name: heat_mw[[block.unit == name for block in offers]].sum(axis=0) for name in plant.producers
        },
        shortfall_mw=np.where(left_mw > 1e-9, left_mw, 0.0),
        marginal_cost=np.array([block.running_cost for block in offers])[last, steps],
    )


def rank_costs(offers: list[Block]) -> Array:
    """Running costs, raised so that no block of a unit ranks before the one that it follows."""
    costs = np.array([block.running_cost for block in offers])
    for place, block in enumerate(offers):
        if block.source == "condensation":
            costs[place] = costs[place - 1]
        elif block.source == "bypass":
            costs[place] = np.maximum(costs[place], costs[place - 1])
    return costs.round(9)  # so that rounding errors break no tie
