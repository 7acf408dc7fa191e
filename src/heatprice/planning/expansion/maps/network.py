"""Streets as a graph, with a node wherever they meet and wherever a building or source joins them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import sparse
from scipy.cluster.hierarchy import DisjointSet
from scipy.sparse import csgraph
from shapely import LineString
from shapely.ops import substring

Stretch = tuple[int, int]  # two neighbouring nodes, the lower first

_GRID_M = 0.01
_OVERSHOOT_M = 0.05  # so that a line drawn to another surely crosses it


def street_lines(streets: np.ndarray, snap_m: float) -> np.ndarray:
    """The streets, cut where they cross. An end within `snap_m` of another street is drawn on to it."""
    lines = shapely.get_parts(streets)
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    end, near = shapely.STRtree(lines).query(ends, "dwithin", max(snap_m, _OVERSHOOT_M))
    gaps = shapely.get_coordinates(shapely.shortest_line(ends[end], lines[near])).reshape(-1, 2, 2)
    across = gaps[:, 1] - gaps[:, 0]
    widths = np.linalg.norm(across, axis=1, keepdims=True)
    gaps[:, 1] += _OVERSHOOT_M * across / widths.clip(min=1e-9)
    joins = shapely.linestrings(gaps[widths[:, 0] > 1e-9])
    return shapely.get_parts(shapely.union_all([*lines, *joins], grid_size=_GRID_M))


class StreetGraph:
    def __init__(self, lines: np.ndarray, joined: Sequence[shapely.Geometry] | np.ndarray = ()) -> None:
        """Each of `joined` gets a service pipe, straight to the nearest point of the nearest line."""
        shapes = np.array(joined, dtype=object)
        nearest = shapely.STRtree(lines).query_nearest(shapes, all_matches=False)[1]
        self.services = shapely.shortest_line(lines[nearest], shapes)
        along_m = shapely.line_locate_point(lines[nearest], shapely.get_point(self.services, 0))
        stops = defaultdict(list)
        for number, line in enumerate(nearest.tolist()):
            stops[line].append(number)

        nodes: dict[tuple[float, ...], int] = {}
        self.taps = np.zeros(len(shapes), int)  # the node of each service pipe
        self.stretches: dict[Stretch, LineString] = {}
        self.line_nodes: list[int] = []  # a node on each line
        for number, line in enumerate(lines):
            metres = sorted({0.0, line.length, *along_m[stops[number]].tolist()})
            places = shapely.get_coordinates(shapely.line_interpolate_point(line, metres)).round(2).tolist()
            at = {
                m: nodes.setdefault(tuple(place), len(nodes)) for m, place in zip(metres, places, strict=True)
            }
            self.taps[stops[number]] = [at[m] for m in along_m[stops[number]].tolist()]
            self.line_nodes.append(at[0.0])
            for start, end in pairwise(metres):
                known = self.stretches.get(stretch := _stretch(at[start], at[end]))
                if at[start] != at[end] and (known is None or end - start < known.length):
                    self.stretches[stretch] = line if len(metres) == 2 else substring(line, start, end)
        self.places = np.array([*nodes])
        self._ends = np.reshape([*self.stretches], (-1, 2)).astype(int)
        self._lengths_m = shapely.length(np.array([*self.stretches.values()], dtype=object))
        self._graph = sparse.csr_array((self._lengths_m, tuple(self._ends.T)), shape=(len(nodes), len(nodes)))
        self.parts = csgraph.connected_components(self._graph, directed=False)[1]  # by node

    def nodes_on(self, lines: np.ndarray) -> NDArray[np.int64]:
        return np.unique(shapely.STRtree(lines).query(shapely.points(self.places), "dwithin", 0.1)[0])

    def nearest(self, nodes: Sequence[int] | np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For every node: the metres to the nearest of `nodes`, the next node on the way, and which it is."""
        return csgraph.dijkstra(self._graph, False, nodes, return_predecessors=True, min_only=True)

    def route(self, starts: Sequence[int], ends: Sequence[int]) -> list[Stretch]:
        """The shortest way between two sets of nodes."""
        metres, onward, _ = self.nearest(starts)
        return list(_way(onward, ends[int(metres[ends].argmin())]))

    def joining(self, nodes: Sequence[int]) -> list[Stretch]:
        """A short tree of streets through all these nodes (Mehlhorn 1988)."""
        metres, onward, closest = self.nearest(nodes)
        borders = np.flatnonzero(np.not_equal(*closest[self._ends].T))
        detours = metres[self._ends[borders]].sum(axis=1) + self._lengths_m[borders]
        joined, tree = DisjointSet(nodes), set[Stretch]()
        for one, other in self._ends[borders[detours.argsort(kind="stable")]].tolist():
            if joined.merge(closest[one], closest[other]):
                tree |= {(one, other), *_way(onward, one), *_way(onward, other)}
        return sorted(tree)

    def clusters(self, nodes: NDArray[np.int64], count: int) -> NDArray[np.int64]:
        """Each node's cluster, by k-means along the streets. The first centres lie far apart."""
        centres = nodes[:1]
        while len(centres) < count and (metres := self.nearest(centres)[0][nodes]).max() > 0:
            centres = np.append(centres, nodes[metres.argmax()])
        for _ in range(20):
            closest = self.nearest(centres)[2][nodes]
            for number, centre in enumerate(centres):
                places = self.places[members := nodes[closest == centre]]
                centres[number] = members[np.linalg.norm(places - places.mean(axis=0), axis=1).argmin()]
        return np.unique(self.nearest(centres)[2][nodes], return_inverse=True)[1]


def _stretch(one: int, other: int) -> Stretch:
    return min(one, other), max(one, other)


def _way(onward: np.ndarray, node: int) -> Iterator[Stretch]:
    while onward[node] >= 0:
        yield _stretch(int(node), node := int(onward[node]))
