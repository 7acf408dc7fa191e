"""Programmes solved by the simplex method of HiGHS."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from highspy import Highs, HighsBasis, HighsBasisStatus, HighsModelStatus, HighsStatus, MatrixFormat, ObjSense
from scipy import sparse

from heatprice.core.errors import HeatpriceError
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
_STATUSES = np.array([HighsBasisStatus.kLower, HighsBasisStatus.kUpper, HighsBasisStatus.kBasic])
_AT_UPPER, _BASIC = 1, 2


class InfeasibleError(HeatpriceError):
    """No plan keeps every limit."""


@dataclass(frozen=True)
class Optimum:
    values: Array  # [step, column]
    duals: Array  # [step, row]
    objective: float


class Solver:
    """Solves programmes whose steps have the same coefficients. No answer depends on an earlier one."""

    def __init__(self) -> None:
        self._highs: Any = Highs()  # its type stubs lack several methods
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._matrices: dict[tuple[int, bool], sparse.csc_array] = {}

    def solve(self, programme: Programme, nudged: Programme | None = None) -> Optimum:
        """Where optima tie, the one that is also best for a slightly different `nudged` is taken."""
        first = nudged or programme
        basis = self._joined_basis(first) if first.steps > _CHUNK_STEPS else None
        self._load(first)
        if basis:
            self._highs.setBasis(basis)
        self._run()
        if nudged:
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
        columns, rows, loaded_steps = [], [], 0
        for start in range(0, programme.steps, _CHUNK_STEPS):
            chunk = programme.during(slice(start, start + _CHUNK_STEPS))
            (self._change_to if chunk.steps == loaded_steps else self._load)(chunk)
            loaded_steps = chunk.steps
            self._highs.run()  # a week that is infeasible alone still leaves a basis
            basic = self._highs.getBasicVariables()[1]  # row i is written as -1 - i
            columns.append(np.where(self._highs.getSolution().col_value > chunk.lower.ravel(), _AT_UPPER, 0))
            columns[-1][basic[basic >= 0]] = _BASIC
            rows.append(np.zeros(chunk.row_lower.size, dtype=int))
            rows[-1][-1 - basic[basic < 0]] = _BASIC
        basis = HighsBasis()
        basis.col_status = _STATUSES[np.concatenate(columns)].tolist()
        basis.row_status = _STATUSES[np.concatenate(rows)].tolist()
        basis.alien = False  # it is known to be square, which saves a factorisation
        return basis

    def _load(self, programme: Programme) -> None:
        shape = programme.steps, bool(programme.wrapped.any())
        if shape not in self._matrices:
            self._matrices[shape] = programme.matrix()
        matrix = self._matrices[shape]
        rows, columns = matrix.shape
        status = self._highs.passModel(
            *(columns, rows, matrix.nnz, MatrixFormat.kColwise, ObjSense.kMinimize, 0.0),
            *(table.ravel() for table in (programme.cost, programme.lower, programme.upper)),
            *(programme.row_lower.ravel(), programme.row_upper.ravel()),
            *(matrix.indptr, matrix.indices, matrix.data, np.zeros(columns, dtype=np.int32)),
        )
        if status == HighsStatus.kError:
            raise HeatpriceError("HiGHS refused the model. Look for a value of extreme size in the case.")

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
        status = self._highs.getModelStatus()
        if status != HighsModelStatus.kOptimal:
            error = InfeasibleError if status == HighsModelStatus.kInfeasible else HeatpriceError
            raise error(f'HiGHS found no optimal dispatch: "{self._highs.modelStatusToString(status)}".')
