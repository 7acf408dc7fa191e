"""Programmes solved by HiGHS: linear ones by its simplex method, and the others by branch and bound."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from highspy import Highs, HighsBasis, HighsBasisStatus, HighsModelStatus, HighsStatus, MatrixFormat, ObjSense

from heatprice.core.errors import HeatpriceError, InputError
from heatprice.network.dispatch.programme import Programme
from heatprice.plant.series import Array

TOLERANCE_MW = 1e-7  # the solver's own
NUDGE = 1e-5  # a cost or a load that the solver can just tell from none
_CHUNK_STEPS = 168
_OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "solver": "simplex",
    "presolve": "off",
    "simplex_scale_strategy": 0,  # the coefficients are efficiencies and step lengths, all near 1
    "simplex_dual_edge_weight_strategy": 1,
}
_SEARCH_OPTIONS: dict[str, bool | float] = {
    "output_flag": False,
    # With a tight relaxation and a rounded first plan, these cost more time than they save.
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
}
_STATUSES = np.array([HighsBasisStatus.kLower, HighsBasisStatus.kUpper, HighsBasisStatus.kBasic])
_AT_UPPER, _BASIC = 1, 2


class InfeasibleError(HeatpriceError):
    """No plan keeps every limit."""


@dataclass(frozen=True)
class Optimum:
    values: Array  # [step, column]
    duals: Array  # [step, row]
    objective: float


@dataclass(frozen=True)
class Incumbent:
    """The best plan that a search has found."""

    values: Array
    bound: float  # no plan has a lower objective
    timed_out: bool


class Solver:
    """Solves programmes as linear ones, whatever columns are integer. No answer depends on an earlier one."""

    def __init__(self) -> None:
        self._highs: Any = Highs()  # its type stubs lack several methods
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)

    def solve(self, programme: Programme, variant: Programme | None = None) -> Optimum:
        """Where optima tie, the one that is also best for a slightly different `variant` is taken."""
        first = variant or programme
        basis = self._joined_basis(first) if first.steps > _CHUNK_STEPS else None
        _load(self._highs, first)
        if basis:
            self._highs.setBasis(basis)
        if variant:
            self._highs.run()  # it only picks a basis, and costs this small can leave HiGHS unsure of the end
            self._change_to(programme)
        self._run()
        found = self._highs.getSolution()
        return Optimum(
            np.clip(np.reshape(found.col_value, programme.cost.shape), programme.lower, programme.upper),
            np.reshape(found.row_dual, programme.row_lower.shape),
            self._highs.getObjectiveValue(),
        )

    def _joined_basis(self, programme: Programme) -> HighsBasis:
        """The bases of each week solved alone. From there, few pivots lead to the optimum of the whole."""
        columns, rows, loaded, chains = [], [], np.empty(0), programme.chain_rows()
        for start in range(0, programme.steps, _CHUNK_STEPS):
            chunk = programme.during(slice(start, start + _CHUNK_STEPS))
            if chains.size:  # each week takes the sizes that suit it
                chunk = replace(chunk, row_lower=chunk.row_lower.copy(), row_upper=chunk.row_upper.copy())
                chunk.row_lower[0, chains], chunk.row_upper[0, chains] = -np.inf, np.inf
            if np.array_equal(chunk.coefficients, loaded):
                self._change_to(chunk)
            else:
                _load(self._highs, chunk)
            loaded = chunk.coefficients
            self._highs.run()  # a week that is infeasible alone still leaves a basis
            basic = self._highs.getBasicVariables()[1]  # row i is written as -1 - i
            columns.append(np.where(self._highs.getSolution().col_value > chunk.lower.ravel(), _AT_UPPER, 0))
            columns[-1][basic[basic >= 0]] = _BASIC
            rows.append(np.where(np.isinf(chunk.row_lower.ravel()), _AT_UPPER, 0))
            rows[-1][-1 - basic[basic < 0]] = _BASIC
        basis = HighsBasis()
        basis.col_status = _STATUSES[np.concatenate(columns)].tolist()
        basis.row_status = _STATUSES[np.concatenate(rows)].tolist()
        basis.alien = False  # it is known to be square, which saves a factorisation
        return basis

    def _change_to(self, programme: Programme) -> None:
        """Other costs and bounds for the loaded matrix. The basis is kept."""
        columns, rows = (np.arange(t.size, dtype=np.int32) for t in (programme.cost, programme.row_lower))
        self._highs.changeColsCost(len(columns), columns, programme.cost.ravel())
        self._highs.changeColsBounds(len(columns), columns, programme.lower.ravel(), programme.upper.ravel())
        self._highs.changeRowsBounds(
            len(rows), rows, programme.row_lower.ravel(), programme.row_upper.ravel()
        )

    def _run(self) -> None:
        self._highs.run()
        _require(self._highs, HighsModelStatus.kOptimal)


def nudged(
    programme: Programme, made: list[int], idle: list[int], unserved: list[int], load_mw: float = NUDGE
) -> Programme:
    """A variant that settles ties. The first rows must be the balances, one for each of `unserved`.

    A trace of cost keeps heat from being `made` for nothing, prefers the unit that comes first, and keeps
    the `idle` columns at 0 where it can. A trace of load makes each dual the cost of more heat, not of less.
    """
    tables = {name: getattr(programme, name).copy() for name in ("cost", "upper", "row_lower", "row_upper")}
    cost, upper, row_lower, row_upper = tables.values()
    cost[:, made] += NUDGE * np.arange(1, len(made) + 1)
    cost[:, idle] += NUDGE
    upper[:, unserved] += load_mw
    row_lower[:, : len(unserved)] += load_mw
    row_upper[:, : len(unserved)] += load_mw
    return replace(programme, **tables)


def search(programme: Programme, gap: float, time_limit_s: float, start: Array | None = None) -> Incumbent:
    """Branch and bound, from a feasible `start` if one is known. Without one it overruns until it has one."""
    highs: Any = Highs()
    for option, value in (
        _SEARCH_OPTIONS | {"mip_rel_gap": gap, "time_limit": max(0.0, time_limit_s)}
    ).items():
        highs.setOptionValue(option, value)
    _load(highs, programme, integer=True)
    if start is not None:
        highs.setSolution(start.size, np.arange(start.size, dtype=np.int32), start.ravel())
    highs.run()
    timed_out = highs.getModelStatus() == HighsModelStatus.kTimeLimit
    if timed_out and not np.isfinite(highs.getObjectiveValue()):
        if start is not None:
            return Incumbent(start, -np.inf, timed_out)
        highs.setOptionValue("time_limit", np.inf)
        highs.setOptionValue("mip_max_improving_sols", 1)
        highs.run()
    _require(highs, HighsModelStatus.kOptimal, HighsModelStatus.kTimeLimit, HighsModelStatus.kSolutionLimit)
    values = np.reshape(highs.getSolution().col_value, programme.cost.shape)
    bound = highs.getInfo().mip_dual_bound if programme.integer.any() else highs.getObjectiveValue()
    return Incumbent(values, bound, timed_out)


def _load(highs: Any, programme: Programme, integer: bool = False) -> None:
    matrix = programme.matrix()
    rows, columns = matrix.shape
    is_integer = np.tile(programme.integer & integer, programme.steps).astype(np.int32)
    status = highs.passModel(
        *(columns, rows, matrix.nnz, MatrixFormat.kColwise, ObjSense.kMinimize, 0.0),
        *(table.ravel() for table in (programme.cost, programme.lower, programme.upper)),
        *(programme.row_lower.ravel(), programme.row_upper.ravel()),
        *(matrix.indptr, matrix.indices, matrix.data, is_integer),
    )
    if status == HighsStatus.kError:
        raise HeatpriceError("HiGHS refused the model. Look for a value of extreme size in the case.")


def _require(highs: Any, *allowed: HighsModelStatus) -> None:
    if (status := highs.getModelStatus()) not in allowed:
        if status == HighsModelStatus.kUnbounded:
            raise InputError("extend.max: missing, but a larger unit always pays here. Add it.")
        is_infeasible = status in (HighsModelStatus.kInfeasible, HighsModelStatus.kUnboundedOrInfeasible)
        error = InfeasibleError if is_infeasible else HeatpriceError
        raise error(f'HiGHS found no optimal dispatch: "{highs.modelStatusToString(status)}".')
