"""Cuts: the arcs into a set of areas add up to at least the y of any area in it, or the set feeds itself."""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from heatprice.plant.series import Array

_TOLERANCE = 1e-4
_UNITS = 10**6  # of capacity in a whole arc: the maximum flow takes integers


class AreaCut(NamedTuple):
    area: int
    arcs: list[int]


class Arcs:
    """The links in each direction in which heat can flow. The number after the last area is the network."""

    def __init__(self, one: NDArray[np.int64], other: NDArray[np.int64], size: int) -> None:
        starts, ends = np.append(one, other), np.append(other, one)
        # A branch with one way in is fed from there. Peel such branches off, leaves first.
        depths, outwards = np.zeros(len(starts), int), np.zeros(len(starts), bool)
        while (leaves := np.bincount(starts[depths == 0], minlength=size + 1) == 1)[:size].any():
            leaves[size] = False
            outwards |= leaves[ends] & (depths == 0)
            depths[(leaves[starts] | leaves[ends]) & (depths == 0)] = depths.max() + 1
        kept = np.flatnonzero((ends != size) & (outwards | (depths == 0)))
        self.size, self.starts, self.ends, self.links = size, starts[kept], ends[kept], kept % len(one)
        self._depths = depths[kept]

    def likely_cuts(self, prizes: Array, costs: Array) -> Iterator[AreaCut]:
        """Those that a dual ascent meets (Wong 1984), which are most of what the optimum needs.

        Each area spends its prize on all arcs into its set alike. The set grows over an arc that is paid for.
        """
        starts, ends, unpaid = self.starts.tolist(), self.ends.tolist(), costs.tolist()
        left, into = [*prizes.tolist(), 0.0], [list[int]() for _ in range(self.size)]
        for arc in np.argsort(self._depths).tolist():
            if self._depths[arc]:
                left[starts[arc]] += max(left[ends[arc]] - unpaid[arc], 0)
            else:
                into[ends[arc]].append(arc)
        sets = {area: ({area}, into[area]) for area in range(self.size) if into[area] and left[area] > 0}
        waiting = [(0, area) for area in sets]
        while waiting:
            size_before, area = heapq.heappop(waiting)
            members, arcs = sets.pop(area)
            arcs = list(arcs)
            for arc in arcs:
                if unpaid[arc] <= 0 and starts[arc] not in members:
                    members.add(starts[arc])
                    if starts[arc] == self.size:
                        break
                    arcs += into[starts[arc]]
            arcs = [arc for arc in arcs if starts[arc] not in members]
            if self.size in members or not arcs:
                continue
            if len(members) <= size_before:  # small sets go first
                paid = min(left[area], *(unpaid[arc] for arc in arcs))
                left[area] -= paid
                for arc in arcs:
                    unpaid[arc] -= paid
                if len(members) > 2:
                    yield AreaCut(area, arcs)
            if left[area] > 0:
                sets[area] = members, arcs
                heapq.heappush(waiting, (len(members), area))

    def broken_cuts(self, y: Array, x: Array) -> Iterator[AreaCut]:
        """Found by maximum flows. If there is none, no cut is broken."""
        size, used = self.size, x > 1 / _UNITS
        starts, ends = self.starts[used], self.ends[used]
        capacities = np.ceil(x[used] * _UNITS).astype(np.int32)
        backwards = sparse.csr_array((capacities, (ends, starts)), shape=(size + 1, size + 1))
        count, groups = csgraph.connected_components(backwards, connection="strong")
        entered = np.isin(np.arange(count), groups[ends][groups[starts] != groups[ends]])
        # Any other area has one feeder, and is fed as well as that is.
        waiting = (~entered[groups[:-1]] | (np.bincount(ends, minlength=size) > 1)) & (y > _TOLERANCE)
        for area in np.flatnonzero(waiting)[np.argsort(-y[waiting], kind="stable")].tolist():
            if not waiting[area]:
                continue
            flow = csgraph.maximum_flow(backwards, area, size)
            if flow.flow_value < (y[area] - _TOLERANCE) * _UNITS:
                spare = sparse.csr_array(backwards - flow.flow > 0)
                smallest, beyond = _reached(spare, area), ~_reached(spare.T, size)
                waiting &= ~smallest[:-1]
                # Also with all that it feeds, or the next solution would only move the ring.
                inside = beyond[starts] & beyond[ends]
                joined = sparse.csr_array((x[used][inside], (starts[inside], ends[inside])), backwards.shape)
                for members in (smallest, _reached(joined + joined.T, area)):
                    yield AreaCut(area, np.flatnonzero(members[self.ends] & ~members[self.starts]).tolist())


def _reached(graph: sparse.sparray, start: int) -> NDArray[np.bool_]:
    reached = np.zeros(graph.shape[0], bool)
    reached[csgraph.breadth_first_order(graph, start, return_predecessors=False)] = True
    return reached
