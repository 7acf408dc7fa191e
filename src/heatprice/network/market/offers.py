"""What the bidders bring to the market, and what it costs them. Tables are by step, then by bidder."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.network.market.case import MarketCase
from heatprice.plant.capacity import available_mw, in_service
from heatprice.plant.conditions import Conditions
from heatprice.plant.plant import Plant
from heatprice.plant.running import running_cost_per_mwh
from heatprice.plant.series import Array


@dataclass(frozen=True)
class Offers:
    names: list[str]
    capacity_mw: Array
    fixed_cost_per_year: Array
    offer_mw: Array
    running_cost: Array  # per MWh of heat

    @classmethod
    def of(cls, case: MarketCase, conditions: Conditions) -> Self:
        units = case.bidders
        yearly_costs = [case.capital_cost_per_year(name) + u.fixed_om_per_year for name, u in units.items()]
        served = [in_service(unit, conditions).mean() for unit in units.values()]
        return cls(
            names=list(units),
            capacity_mw=np.array([unit.capacity_mw for unit in units.values()]),
            fixed_cost_per_year=np.multiply(yearly_costs, served),
            offer_mw=np.column_stack([available_mw(unit, conditions) for unit in units.values()]),
            running_cost=running_costs(case, units, conditions),
        )

    def fixed_cost_per_mwh(self, hours: Array | float) -> Array:
        """The fixed part of the levelised cost at these full-load hours, of which at least one is counted."""
        return self.fixed_cost_per_year / (self.capacity_mw * np.maximum(hours, 1))

    def lcoh(self, hours: Array, steps: slice = slice(None)) -> Array:
        """The levelised cost of heat per MWh (Steinegger et al., eq. 2-6)."""
        return self.fixed_cost_per_mwh(hours) + self.running_cost[steps]

    def full_load_hours(self, heat_mw: Array) -> Array:
        return yearly(heat_mw) / self.capacity_mw

    def most_hours(self, demand_mw: Array) -> Array:
        """The full-load hours that each bidder would have if it were always the cheapest."""
        return self.full_load_hours(np.minimum(self.offer_mw, demand_mw[:, None]))


def running_costs(plant: Plant, names: Iterable[str], conditions: Conditions) -> Array:
    return np.column_stack([running_cost_per_mwh(plant, name, conditions) for name in names])


def node_demand_mw(case: MarketCase, conditions: Conditions) -> Array:
    """By step, then by node."""
    return np.column_stack([conditions.along(node.demand_mw) for node in case.nodes.values()])


def yearly(per_hour: Array) -> Array:
    """The yearly amount of a rate by step. A case stands for one year, whatever its length.

    >>> yearly(np.array([[1.0, 0.0], [1.0, 1.0]])).tolist()
    [8760.0, 4380.0]
    """
    return per_hour.mean(axis=0) * HOURS_PER_YEAR
