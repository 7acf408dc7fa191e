"""One step of the load flow, and how substations and units set their flows (Steinegger et al., 2.3).

Mass is in kg a step, and heat in kg K.
Flows are first set from the temperatures of the step before. Where a front arrives within the step, that
would leave a substation short or a unit far from its cleared heat, so they are set again from what arrived.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatprice.network.thermal.grid import Grid, Route
from heatprice.plant.series import Array

CONTROL_BAND_K = 0.5  # how far a temperature may stray from the one that a flow was set for
_LEAST_SPREAD_K = 1.0  # flows are set for at least this, so that they stay finite
_BIDDER_ALLOWANCE = 1.05  # of its cleared heat, up to which a bidder holds its supply temperature
_MOST_ADJUSTMENTS = 8
_MOST_SWEEPS = 300
_TOLERANCE_K = 1e-6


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

    def draw(self, feed_c: Array, heatable_kg: float) -> Draw:
        """The flow that meets the demand at this feed (eq. 2-7), or the flush flow if that is larger.

        All flushes shrink alike to what the units can heat, since more would fill the supply with cold water.
        """
        spread_k = feed_c - self.design_return_c
        needed_kg = self.demand / np.maximum(spread_k, _LEAST_SPREAD_K)
        wide_open = (needed_kg >= self.most_kg) | (spread_k <= _LEAST_SPREAD_K)
        kg = np.minimum(needed_kg, self.most_kg)
        extra_kg = np.maximum(np.minimum(self.flush_kg, self.most_kg) - kg, 0)
        if extra_kg.any():
            kg += extra_kg * np.clip((heatable_kg - kg.sum()) / extra_kg.sum(), 0, 1)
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

    def heatable_kg(self, return_c: Array) -> Array:
        """The water that each can bring from this return to its supply temperature."""
        spread_k = self.supply_c - return_c
        return self.heat / np.maximum(spread_k, _LEAST_SPREAD_K) * (spread_k > 0)

    @staticmethod
    def inject_kg(heatable_kg: Array, demand_kg: float) -> Array:
        """Bidders inject their cleared heat, up to the demand. The system unit adds what is missing."""
        kg = heatable_kg.copy()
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


class Flows(NamedTuple):
    draw: Draw  # by node
    set_for_return_c: Array  # by node
    inject_kg: Array  # by unit
    node_inject_kg: Array
    route: Route


class WaterTemperatures(NamedTuple):
    """Means over the step. All but `outlet_c` are by node."""

    outlet_c: Array
    injected_heat: Array
    feed_c: Array
    cooling_k: Array
    short: NDArray[np.bool_]
    return_c: Array


@dataclass(frozen=True)
class ThermalStep:
    grid: Grid
    substations: Substations
    sources: Sources
    source_nodes: NDArray[np.intp]

    def solve(self, feed_c: Array, return_c: Array) -> tuple[Flows, WaterTemperatures]:
        """Flows and temperatures that agree, starting from the nodes' last temperatures."""
        nodes = self.source_nodes
        for _ in range(_MOST_ADJUSTMENTS):
            flows = self._flows(feed_c, return_c)
            found = self._sweep(flows, self.sources.outlet_c(flows.inject_kg, return_c[nodes]))
            strayed = (np.abs(found.return_c - return_c)[nodes] > CONTROL_BAND_K) & (self.sources.heat > 0)
            starved = (found.short & ~flows.draw.wide_open).any()
            if not (strayed[:-1].any() or starved or self._flushes_cold(flows, found)):
                break
            # Valves only open further, so they cannot hunt. Too much flow just returns warmer.
            feed_c, return_c = np.minimum(feed_c, found.feed_c), found.return_c
        return flows, self._within_limits(flows, found)

    def advance(self, flows: Flows, found: WaterTemperatures) -> tuple[Array, Array]:
        """Move the water, and tell the feed and return temperatures from which the next step starts."""
        self.grid.advance(flows.route, found.feed_c, found.return_c)
        feed_c = self.grid.feed_now_c(flows.route, flows.node_inject_kg, found.injected_heat, self._standby_c)
        # Undamped, a unit and a substation at one node would swing against each other from step to step.
        return feed_c, (flows.set_for_return_c + found.return_c) / 2

    @property
    def _standby_c(self) -> float:
        return self.sources.supply_c[-1]

    def _flushes_cold(self, flows: Flows, found: WaterTemperatures) -> bool:
        """Whether a flush brings the system unit a colder return than it has the heat for."""
        if not self.substations.flush_kg.any():
            return False
        allowed_c = self.sources.outlet_c(flows.inject_kg, found.return_c[self.source_nodes])
        return bool(flows.inject_kg[-1] and allowed_c[-1] < found.outlet_c[-1] - CONTROL_BAND_K)

    def _flows(self, feed_c: Array, return_c: Array) -> Flows:
        heatable_kg = self.sources.heatable_kg(return_c[self.source_nodes])
        draw = self.substations.draw(feed_c, heatable_kg.sum())
        inject_kg = self.sources.inject_kg(heatable_kg, draw.kg.sum())
        node_inject_kg = np.bincount(self.source_nodes, inject_kg, self.grid.size).astype(float, copy=False)
        return Flows(draw, return_c, inject_kg, node_inject_kg, self.grid.route(draw.kg - node_inject_kg))

    def _within_limits(self, flows: Flows, found: WaterTemperatures) -> WaterTemperatures:
        """The outlet of a unit at its limit follows its return, which short pipes bring back at once."""
        stride, before_k = 1.0, None
        for _ in range(_MOST_SWEEPS):
            allowed_c = self.sources.outlet_c(flows.inject_kg, found.return_c[self.source_nodes])
            gap_k = (allowed_c - found.outlet_c) * (flows.inject_kg > 0)
            if np.abs(gap_k).max() <= _TOLERANCE_K:
                break
            # Where nearly all water comes straight back, plain sweeps creep. So stride on while that helps.
            stride = 1.0 if before_k is None or gap_k @ before_k < 0.8 * before_k @ before_k else 2 * stride
            found, before_k = self._sweep(flows, found.outlet_c + stride * gap_k), gap_k
        return found

    def _sweep(self, flows: Flows, outlet_c: Array) -> WaterTemperatures:
        """Follow the water from the units to the substations, and back."""
        injected = np.bincount(self.source_nodes, flows.inject_kg * outlet_c, self.grid.size).astype(
            float, copy=False
        )
        feed_c = self.grid.feed_c(flows.route, flows.node_inject_kg, injected, self._standby_c)
        cooling_k, short = self.substations.cooling_k(flows.draw, feed_c)
        return_c = self.grid.return_c(flows.route, flows.draw.kg, flows.draw.kg * (feed_c - cooling_k))
        return WaterTemperatures(outlet_c, injected, feed_c, cooling_k, short, return_c)
