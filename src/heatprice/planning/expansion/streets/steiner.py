"""The network that is worth most at one moment: a prize-collecting Steiner tree, bounded by cutting planes.

The linear programme is that of Ljubić et al. (2006). y(k) tells whether area k is connected, and x(a) whether
arc a, a link in the direction of flow, is built.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from highspy import Highs, HighsModelStatus, ObjSense
from numpy.typing import NDArray
from scipy import sparse

from heatprice.planning.expansion.problem import Problem
from heatprice.planning.expansion.streets.cuts import Arcs, AreaCut
from heatprice.plant.series import Array

_TURNS_BETWEEN_PURGES = 20


class Aim(NamedTuple):
    """Maximise the prizes less `pipe_weight` times the links' costs."""

    prizes: Array  # by area
    pipe_weight: float
    allowed: NDArray[np.bool_]  # by area
    most_areas: float = np.inf
    most_spent: float = np.inf


class Relaxed(NamedTuple):
    bound: float
    use: Array  # by link, from 0 to 1
    last: bool  # it breaks no cut


class SteinerProgramme:
    """Its cuts hold for every aim, so each starts from those that the one before needed."""

    def __init__(self, problem: Problem, seconds_left: Callable[[], float]) -> None:
        size, (one, other, costs) = problem.size, problem.links
        self._seconds_left, self._link_count = seconds_left, len(costs)
        self._arcs = arcs = Arcs(one, other, size)
        self._costs = costs[arcs.links]
        self._highs: Any = Highs()  # its type stubs lack several methods
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # quick to restart after a cut
        self._highs.setOptionValue("mip_rel_gap", 0.0)
        self._highs.changeObjectiveSense(ObjSense.kMaximize)
        count = size + len(self._costs)
        self._highs.addVars(count, np.zeros(count), np.ones(count))
        unit = sparse.eye_array(count, format="csr")
        y, x = unit[:size], unit[size:]
        spending = np.append(problem.connection_costs, self._costs)
        self._money = float(np.median(abs(spending[spending != 0]))) if spending.any() else 1.0
        self._limits = np.array([1.0 * ~problem.junctions @ y, spending / self._money])
        self._add(sparse.csr_array(self._limits), -np.inf, np.inf)
        # A connected area has one arc into it.
        self._add(y - sparse.eye_array(size, format="csr")[arcs.ends].T @ x, 0, 0)
        # An arc starts in an area that is connected, and not through the same link.
        inner, by_link = arcs.starts != size, sparse.eye_array(len(costs), format="csr")[arcs.links]
        self._add(by_link[inner] @ (by_link.T @ x) - y[arcs.starts[inner]], -np.inf, 0)
        self._first_cut = self._highs.getNumRow()

    def tightening(self, aim: Aim, to_the_end: bool = False) -> Iterator[Relaxed]:
        """Ever lower bounds, until no cut is broken or the time is up.

        `to_the_end` goes on by branch and bound, if parts of pipes are built even then.
        """
        highs, size = self._highs, self._arcs.size
        scale = float(np.abs(aim.prizes).mean()) or 1.0
        values = np.append(aim.prizes, -aim.pipe_weight * self._costs) / scale
        highs.changeColsCost(len(values), np.arange(len(values)), values)
        highs.changeColsBounds(size, np.arange(size), np.zeros(size), 1.0 * aim.allowed)
        highs.changeRowBounds(0, -np.inf, aim.most_areas)
        highs.changeRowBounds(1, -np.inf, aim.most_spent / self._money)
        turn = 0
        self._set_integer(False)
        while (left_s := self._seconds_left()) > 0:
            highs.setOptionValue("time_limit", highs.getRunTime() + left_s)
            highs.run()
            if highs.getModelStatus() != HighsModelStatus.kOptimal:
                return
            solution, bound = highs.getSolution(), scale * highs.getObjectiveValue()
            y, x = np.split(np.clip(solution.col_value, 0, 1), [size])
            cuts = list(self._arcs.broken_cuts(y, x))
            branch = to_the_end and not cuts and bool((abs(x - x.round()) > 1e-4).any())
            yield Relaxed(
                bound,
                np.bincount(self._arcs.links, x, self._link_count).clip(max=1),
                last=not (cuts or branch),
            )
            if branch:
                self._set_integer(True)
                continue
            if not cuts:
                return
            if turn % _TURNS_BETWEEN_PURGES == 0:
                slack = self._first_cut + np.flatnonzero(
                    np.array(solution.row_value[self._first_cut :]) > 0.01
                )
                highs.deleteRows(len(slack), slack)
            if turn == 0:
                net = values - np.abs(solution.row_dual[:2]) @ self._limits  # the limits at their prices
                cuts += self._arcs.likely_cuts(net[:size] * aim.allowed, -net[size:])
            self._add_cuts(cuts)
            turn += 1

    def _set_integer(self, integer: bool) -> None:
        count = self._highs.getNumCol()
        self._highs.changeColsIntegrality(count, np.arange(count), np.full(count, integer, np.uint8))

    def _add_cuts(self, cuts: Iterable[AreaCut]) -> None:
        rows = [[area, *(self._arcs.size + arc for arc in arcs)] for area, arcs in cuts]
        starts = np.cumsum([0, *map(len, rows)])
        signs = np.ones(starts[-1])
        signs[starts[:-1]] = -1
        self._add(sparse.csr_array((signs, np.concatenate(rows), starts)), 0, np.inf)

    def _add(self, rows: sparse.sparray, lower: float, upper: float) -> None:
        rows, ones = sparse.csr_array(rows), np.ones(rows.shape[0])
        self._highs.addRows(
            len(ones), lower * ones, upper * ones, rows.nnz, rows.indptr, rows.indices, rows.data
        )
