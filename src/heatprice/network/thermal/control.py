"""How substations and units set their flows (Steinegger et al., 2.3). Mass is in kg a step, heat in kg K."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatprice.plant.series import Array

CONTROL_BAND_K = 0.5  # how far a temperature may stray from the one that a flow was set for
_LEAST_SPREAD_K = 1.0  # flows are set for at least this, so that they stay finite
_BIDDER_ALLOWANCE = 1.05  # of its cleared heat, up to which a bidder holds its supply temperature


class Draw(NamedTuple):
    kg: Array
    coldest_return_c: Array
    wide_open: NDArray[np.bool_]


@dataclass(frozen=True)
class Substations:
    """One step's consumers, by node."""

    demand: Array
    flush_kg: Array  # 0 in mode A
    most_kg: Array
    design_return_c: float

    def draw(self, feed_c: Array) -> Draw:
        """The flow that meets the demand at this feed (eq. 2-7), or the flush flow if that is larger."""
        spread_k = feed_c - self.design_return_c
        needed_kg = self.demand / np.maximum(spread_k, _LEAST_SPREAD_K)
        wide_open = (needed_kg >= self.most_kg) | (spread_k <= _LEAST_SPREAD_K)
        kg = np.minimum(np.maximum(needed_kg, self.flush_kg), self.most_kg)
        return Draw(kg, self.design_return_c - CONTROL_BAND_K * ~wide_open, wide_open)

    def cooling_k(self, draw: Draw, feed_c: Array) -> tuple[Array, NDArray[np.bool_]]:
        """How far each cools its water, and whether that leaves some of its demand unmet."""
        wanted_k = self.demand / np.where(draw.kg > 0, draw.kg, 1)
        possible_k = np.maximum(feed_c - draw.coldest_return_c, 0)
        return np.minimum(wanted_k, possible_k), wanted_k > possible_k


@dataclass(frozen=True)
class Sources:
    """One step's units. The last is the system unit, and its `heat` is the most that it can give."""

    heat: Array
    supply_c: Array

    def inject_kg(self, return_c: Array, demand_kg: float) -> Array:
        """Bidders inject their cleared heat, up to the demand. The system unit adds what is missing."""
        spread_k = self.supply_c - return_c
        kg = self.heat / np.maximum(spread_k, _LEAST_SPREAD_K) * (spread_k > 0)
        bidders_kg = kg[:-1].sum()
        if bidders_kg > demand_kg:
            kg *= demand_kg / bidders_kg
        kg[-1] = max(demand_kg - bidders_kg, 0)
        return kg

    def outlet_c(self, kg: Array, return_c: Array) -> Array:
        """The supply temperature, or less where a unit lacks the heat. No unit cools the water."""
        most_k = self.heat / np.where(kg > 0, kg, np.inf)
        most_k[:-1] *= _BIDDER_ALLOWANCE
        return np.minimum(np.maximum(self.supply_c, return_c), return_c + most_k)
