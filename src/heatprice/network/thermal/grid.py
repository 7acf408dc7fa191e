"""The pipes of a tree, and the mixing at its nodes. Mass is in kg a step, and heat in kg K."""

from collections.abc import Callable, Iterable

import numpy as np

from heatprice.network.case import NetworkCase
from heatprice.network.thermal.pipe import Passage, PipePair
from heatprice.network.thermal.tree import branches
from heatprice.plant.series import Array

_ROUNDING = 1e-12  # of all flows: a smaller flow in a pipe is none

Route = list[tuple[int, int, float, Passage, PipePair]]
"""Each pipe with the node that its supply water leaves, the one it reaches, and its mass; upstream first."""


class Grid:
    """Nodes are numbered as in the case. Every node but the root has its own pipe, towards the root."""

    def __init__(
        self, case: NetworkCase, root: str, supply_c: float, return_c: float, ground_c: float
    ) -> None:
        number = {name: place for place, name in enumerate(case.nodes)}
        self.root, self.size, self._return_c = number[root], len(number), return_c
        tree, step_s = branches(case, root), case.step_minutes * 60
        self._tree = [(number[branch.parent], number[branch.child]) for branch in tree]
        self.own_pipe = {
            number[branch.child]: PipePair(case.pipes[branch.pipe], step_s, supply_c, return_c, ground_c)
            for branch in tree
        }
        self.pipes = {branch.pipe: self.own_pipe[number[branch.child]] for branch in tree}
        self._signs = [1 if case.pipes[branch.pipe].to_node == branch.child else -1 for branch in tree]

    def follow_ground(self, ground_c: float) -> None:
        for pipe in self.own_pipe.values():
            pipe.follow_ground(ground_c)

    def route(self, net_draw_kg: Array) -> Route:
        """The flows that balance every node: first those towards the root, then those away from it."""
        beyond_kg, least_kg = net_draw_kg.tolist(), _ROUNDING * float(np.abs(net_draw_kg).sum())
        inward: Route = []
        outward: Route = []
        for parent, child in reversed(self._tree):
            kg, pipe = beyond_kg[child] if abs(beyond_kg[child]) > least_kg else 0.0, self.own_pipe[child]
            beyond_kg[parent] += kg
            if kg < 0:
                inward.append((child, parent, -kg, pipe.passage(kg), pipe))
            else:
                outward.append((parent, child, kg, pipe.passage(kg), pipe))
        return inward + outward[::-1]

    def feed_c(self, route: Route, injected_kg: Array, injected_heat: Array, standby_c: float) -> Array:
        """The step's mean supply temperature at each node. A root without flow is at `standby_c`."""
        streams = [(start, end, kg, flow.supply_base_c, flow.through) for start, end, kg, flow, _ in route]
        return _mix(injected_kg, injected_heat, streams, lambda node: self._still_feed_c(node, standby_c))

    def feed_now_c(self, route: Route, injected_kg: Array, injected_heat: Array, standby_c: float) -> Array:
        """The supply temperature at each node at this moment, after `advance`."""
        streams = [
            (start, end, kg, pipe.supply_end_c(flow.kg > 0), 0.0) for start, end, kg, flow, pipe in route
        ]
        return _mix(injected_kg, injected_heat, streams, lambda node: self._still_feed_c(node, standby_c))

    def return_c(self, route: Route, returned_kg: Array, returned_heat: Array) -> Array:
        """The step's mean return temperature at each node."""
        streams = [(end, start, kg, flow.return_base_c, flow.through) for start, end, kg, flow, _ in route]
        return _mix(returned_kg, returned_heat, reversed(streams), self._still_return_c)

    def advance(self, route: Route, feed_c: Array, return_c: Array) -> None:
        feeds, returns = feed_c.tolist(), return_c.tolist()
        for start, end, _, passage, pipe in route:
            pipe.advance(passage, feeds[start], returns[end])

    def pipe_kg(self, route: Route) -> list[float]:
        """The supply water through each of `pipes`, positive from its `from` to its `to`."""
        moved_kg = {pipe: passage.kg for *_, passage, pipe in route}
        return [sign * moved_kg[pipe] for sign, pipe in zip(self._signs, self.pipes.values(), strict=True)]

    def _still_feed_c(self, node: int, standby_c: float) -> float:
        return standby_c if node == self.root else self.own_pipe[node].supply_end_c(at_child=True)

    def _still_return_c(self, node: int) -> float:
        return self._return_c if node == self.root else self.own_pipe[node].return_end_c()


def _mix(
    own_kg: Array,
    own_heat: Array,
    streams: Iterable[tuple[int, int, float, float, float]],
    still_c: Callable[[int], float],
) -> Array:
    """Each node's temperature, when what it adds itself mixes by mass with the streams that reach it."""
    masses, heats = own_kg.tolist(), own_heat.tolist()
    for start, end, kg, base_c, through in streams:
        masses[end] += kg
        heats[end] += kg * (base_c + through * heats[start] / masses[start] if through else base_c)
    return np.array([heats[node] / kg if kg else still_c(node) for node, kg in enumerate(masses)])
