"""Where to draw the nodes of a network that has no coordinates. Places are in pixels, and never random."""

from collections.abc import Sequence
from itertools import count

import numpy as np

from heatprice.plant.series import Array

_WIDTH_PX = 880
_COLUMN_PX, _ROW_PX, _RING_EDGE_PX, _ISLAND_GAP_PX = 170, 44, 130, 70
_MOST_COLUMNS = 12  # more leave no space for the labels
_STRESS_ROUNDS = 300


def automatic_layout(names: Sequence[str], links: Sequence[tuple[str, str]]) -> dict[str, Array]:
    """Lay out each island on its own, and set the islands in rows, as words on a page.

    >>> {name: place.tolist() for name, place in automatic_layout("abc", ["ab", "ac"]).items()}
    {'a': [0.0, -22.0], 'b': [170.0, 0.0], 'c': [170.0, -44.0]}
    """
    hops = _hops(names, links)
    places: dict[str, Array] = {}
    left, top, bottom = 0.0, 0.0, 0.0
    for island in dict.fromkeys(tuple(np.flatnonzero(np.isfinite(row))) for row in hops):
        within = hops[np.ix_(island, island)]
        is_tree = (within == 1).sum() == 2 * (len(island) - 1)
        points = _tree(within) if is_tree else _mesh(within)
        width, height = np.ptp(points, axis=0)
        if left and left + width > _WIDTH_PX:
            left, top = 0.0, bottom + _ISLAND_GAP_PX
        points = (points - points.min(axis=0) + [left, top]) * [1, -1] + 0.0
        places |= {names[int(node)]: point for node, point in zip(island, points, strict=True)}
        left, bottom = left + width + 2 * _ISLAND_GAP_PX, max(bottom, top + height)
    return places


def _hops(names: Sequence[str], links: Sequence[tuple[str, str]]) -> Array:
    """The fewest links between any two nodes (Floyd and Warshall); infinite between islands."""
    index = {name: place for place, name in enumerate(names)}
    hops = np.full((len(names), len(names)), np.inf)
    for start, end in links:
        hops[index[start], index[end]] = hops[index[end], index[start]] = 1
    np.fill_diagonal(hops, 0)
    for via in range(len(names)):
        np.minimum(hops, hops[:, [via]] + hops[via], out=hops)
    return hops


def _tree(hops: Array) -> Array:
    """Each leaf has a row of its own and each parent is level with its children, so no lines cross."""
    depth, row, free_rows = hops[0], np.zeros(len(hops)), count()
    children = [np.flatnonzero((hops[node] == 1) & (depth > depth[node])) for node in range(len(hops))]
    waiting = [0]
    while waiting:
        node = waiting.pop()
        waiting.extend(children[node][::-1].tolist())
        if not len(children[node]):
            row[node] = next(free_rows)
    for parent in np.argsort(-depth):
        if len(children[parent]):
            row[parent] = row[children[parent][[0, -1]]].mean()
    if depth.max() > max(_MOST_COLUMNS, row.max()):
        depth, row = row, depth  # a long, thin tree hangs downwards
    return np.column_stack([depth * min(_COLUMN_PX, _WIDTH_PX / max(depth.max(), 1)), row * _ROW_PX])


def _mesh(hops: Array) -> Array:
    """Stress majorisation from a classical scaling: distances on the page follow those along the links."""
    size = len(hops)
    centring = np.eye(size) - 1 / size
    values, vectors = np.linalg.eigh(-centring @ hops**2 @ centring / 2)
    turns = np.arange(size)
    points = vectors[:, [-1, -2]] * np.sqrt(np.abs(values[[-1, -2]]))
    points += 0.05 * np.column_stack([np.cos(turns), np.sin(turns)])  # twins would start on one spot
    weights = (1 - np.eye(size)) / np.maximum(hops, 1) ** 2
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    for _ in range(_STRESS_ROUNDS):
        pull = weights * hops / np.maximum(np.linalg.norm(points[:, None] - points, axis=2), 1e-9)
        points = inverse @ (np.diag(pull.sum(axis=1)) - pull) @ points
    return points * min(_RING_EDGE_PX, _WIDTH_PX / np.ptp(points, axis=0).max())
