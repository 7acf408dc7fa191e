"""A scenario's plan, and what it costs and earns year by year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.core.progress import Progress, no_progress
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.economics import Scenario
from heatprice.planning.expansion.problem import (
    Connection,
    scenario_problem,
    yearly_earnings,
)
from heatprice.planning.expansion.solve import solve
from heatprice.planning.expansion.viewpoints import CustomerTerms, scenario_terms
from heatprice.plant.series import Array

_SEPARATOR = ";"  # between the names in one cell


@dataclass(frozen=True)
class ExpansionPlan:
    """Money is in the case's currency, and present values are at the start of year 1."""

    terms: CustomerTerms
    connections: tuple[Connection, ...]  # in building order
    unconnected: tuple[str, ...]
    years: pd.DataFrame  # Table 7 of Fernandez-Lacruz and Lohmander (2010)
    shortfall: float  # the most by which another plan can be better

    @property
    def npv(self) -> float:
        return float(self.years["remaining_npv"].iloc[0])

    @property
    def optimal(self) -> bool:
        return self.shortfall == 0

    @property
    def upper_bound(self) -> float:
        return self.npv + self.shortfall

    @property
    def gap_pct(self) -> float:
        return 100 * self.shortfall / abs(self.upper_bound) if self.upper_bound else 0.0


def plan_expansion(
    case: ExpansionCase, scenario: Scenario, progress: Progress = no_progress
) -> ExpansionPlan:
    terms = scenario_terms(case, scenario)
    problem = scenario_problem(case, terms)
    solution = solve(problem, case.time_limit_s, progress)
    connections = tuple(problem.connections(problem.without_dead_ends(solution.schedule)))
    built = {connection.area for connection in connections}
    return ExpansionPlan(
        terms=terms,
        connections=connections,
        unconnected=tuple(name for name in problem.names if name not in built),
        years=_years(case, terms, connections, problem.discounts),
        shortfall=solution.shortfall,
    )


def pipe_investment(case: ExpansionCase, connection: Connection) -> float:
    """The link to an area and the pipes within it."""
    return case.pipe_costs[connection.via, connection.area] + case.inner_pipe_cost(connection.area)


def pipe_length_m(case: ExpansionCase, connection: Connection) -> float:
    """A link that is given by its cost counts as long as that cost pays for."""
    return pipe_investment(case, connection) / case.pipe_cost_per_m if case.pipe_cost_per_m else np.nan


def _years(
    case: ExpansionCase, terms: CustomerTerms, connections: tuple[Connection, ...], discounts: Array
) -> pd.DataFrame:
    connected, rows = [name for name, area in case.areas.items() if area.connected], []
    laid = 0.0  # the cost of the new pipes so far
    for year in range(1, case.horizon_years + 1):
        built = [connection for connection in connections if connection.year == year]
        rows.append(
            {
                "year": year,
                "built": _SEPARATOR.join(connection.area for connection in built),
                "via": _SEPARATOR.join(connection.via for connection in built),
                "connected": _SEPARATOR.join(connected),
                "investment": sum((connection.cost for connection in built), 0.0),
                "earnings": sum((yearly_earnings(case, terms, name) for name in connected), 0.0)
                - case.pipe_upkeep_rate * laid,
            }
        )
        connected += [connection.area for connection in built]
        laid += sum(pipe_investment(case, connection) for connection in built)
    years = pd.DataFrame(rows)
    present_values = discounts * (years["earnings"] - years["investment"]).to_numpy()
    return years.assign(remaining_npv=np.cumsum(present_values[::-1])[::-1])
