"""A linear programme that the best plan satisfies, so that its optimum is at least that plan's value.

Its variables lie between 0 and 1 and tell what is there by the end of year t: y(k, t), area k is connected;
e(c, t), some area of cluster c is; x(a, t), arc a (a link in the direction of flow) is built. A plan's value
is linear in them.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

from heatprice.planning.expansion.problem import Problem
from heatprice.plant.series import Array

_MOST_ARC_YEARS = 40_000
_OUTSIDE = -1  # an arc's start, where that is no area of the problem


@dataclass(frozen=True)
class Relaxation:
    """Maximise `values`·v, with `matrix`·v ≤ `limits` and 0 ≤ v ≤ `tops`. The first rows are equalities."""

    values: Array
    tops: Array
    matrix: sparse.csr_array
    limits: Array
    equalities: int


def usable_costs(problem: Problem) -> tuple[Array, Array]:
    """Feed costs by area and link costs by start and end, infinite for what no plan can or need build."""
    left = problem.budget - problem.connection_costs if problem.costs_only_add_up else np.inf
    # A pipe that costs more than the whole town can gain is how some users say that it cannot be built.
    left = np.minimum(left, problem.gains.max(axis=0).clip(min=0).sum() / problem.discounts[-1])
    feeds = np.where(problem.feed_costs <= left, problem.feed_costs, np.inf)
    links = np.where((problem.link_costs <= left) & (problem.link_costs < feeds), problem.link_costs, np.inf)
    reached = np.isfinite(feeds)
    while (edge := np.isfinite(links[reached]).any(axis=0) & ~reached).any():
        reached |= edge
    links[~reached] = np.inf
    return feeds, links


def most_areas_per_year(problem: Problem, cheapest_pipes: Array) -> int:
    """`areas_per_year`, or fewer if the budget cannot pay for so many of even the cheapest."""
    totals = np.sort((cheapest_pipes + problem.connection_costs)[~problem.junctions]).cumsum()
    totals = totals[: problem.areas_per_year]
    return int(np.flatnonzero(totals <= problem.budget).max(initial=0)) + 1


def relax(problem: Problem) -> Relaxation:
    feeds, links = usable_costs(problem)
    starts, ends, costs = _arcs(
        feeds, links, most=max(3, _MOST_ARC_YEARS // (problem.horizon * problem.size))
    )
    size, horizon = problem.size, problem.horizon
    most = most_areas_per_year(problem, np.minimum(feeds, links.min(axis=0)))

    # Rows for one year, over its y, e and x. A Kronecker product repeats them over the years.
    halves, members = _clusters(problem)
    unit = sparse.eye_array(2 * size - 1 + len(costs), format="csr")
    y, e, x = unit[:size], unit[size : 2 * size - 1], unit[2 * size - 1 :]
    now, last_year = sparse.eye_array(horizon), sparse.eye_array(horizon, k=-1)
    singly = most == 1 and not problem.junctions.any()
    feeding_year = last_year if singly else now
    inner = np.flatnonzero(starts != _OUTSIDE)
    reverse = _matches(ends[inner] * size + starts[inner], starts * size + ends)
    entering = sparse.csr_array(members[:, ends] & ~members[:, starts], dtype=float)
    inside = sparse.csr_array(members[:, :size] & ~problem.junctions, dtype=float) @ y
    rules: list[tuple[sparse.sparray, float]] = [
        # A connected area has one arc into it.
        (sparse.kron(now, y - sparse.eye_array(size, format="csr")[ends].T @ x), 0),
        # What is built stays.
        (sparse.kron(last_year - now, x), 0),
        # An arc starts in an area that is connected, and not through the same link.
        (sparse.kron(now, x[inner]) + sparse.kron(feeding_year, reverse @ x - y[starts[inner]]), 0),
        # A cluster cannot feed itself.
        (sparse.kron(now, e - entering @ x), 0),
        # It is reached if either half is, and does not grow before that.
        *((sparse.kron(now, unit[half] - e), 0) for half in halves.T),
        (sparse.kron(now - last_year, inside / most) - sparse.kron(now, e), 0),
        (sparse.kron(now - last_year, 1.0 * ~problem.junctions[None] @ y), most),
    ]
    if problem.budget < np.inf and not singly:
        spending = problem.connection_costs @ y + costs @ x
        scale = np.abs(spending).mean() or 1.0
        rules.append((sparse.kron(now - last_year, spending[None] / scale), problem.budget / scale))

    built_in_year = problem.gains @ y - np.outer(problem.pipe_weights, costs) @ x
    return Relaxation(
        values=-np.diff(built_in_year, axis=0, append=0).ravel(),
        tops=np.hstack([problem.allowed, np.ones((horizon, size - 1)), problem.allowed[:, ends]]).ravel(),
        matrix=sparse.vstack([rows for rows, _ in rules], format="csr"),
        limits=np.concatenate([np.full(rows.shape[0], float(limit)) for rows, limit in rules]),
        equalities=size * horizon,
    )


def _arcs(feeds: Array, links: Array, most: int) -> tuple[NDArray, NDArray, Array]:
    """Start, end and cost of the arcs. Into each area go its `most` cheapest links and one from outside.

    That one stands for its feed and all its dearer links, at the least of their costs.
    """
    order = np.argsort(links, axis=0, kind="stable")
    ranked = np.take_along_axis(links, order, axis=0)
    costs = np.vstack([np.vstack([feeds, ranked[most:]]).min(axis=0), ranked[:most]])
    starts = np.vstack([np.full(len(feeds), _OUTSIDE), order[:most]])
    rank, ends = np.nonzero(np.isfinite(costs))
    return starts[rank, ends], ends, costs[rank, ends]


def _matches(wanted: NDArray, keys: NDArray) -> sparse.csr_array:
    """A row for each wanted key, with a 1 in the column of that key if there is one."""
    _, rows, columns = np.intersect1d(wanted, keys, assume_unique=True, return_indices=True)
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(wanted), len(keys)))


def _clusters(problem: Problem) -> tuple[NDArray, NDArray[np.bool_]]:
    """Nested groups of areas that lie close together: the two halves of each, and its members.

    A half is an area's number, or the number of areas plus a cluster's number.
    """
    links, size = problem.link_costs, problem.size
    distances = squareform(np.minimum(links, 2 * links[np.isfinite(links)].max(initial=1)), checks=False)
    halves = linkage(distances, "single")[:, :2].astype(int) if size > 1 else np.zeros((0, 2), int)
    members = np.eye(2 * size - 1, size + 1, dtype=bool)  # the last column is for _OUTSIDE
    for cluster, pair in enumerate(halves, start=size):
        members[cluster] = members[pair].any(axis=0)
    return halves, members[size:]
