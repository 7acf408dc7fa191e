"""One scenario as arrays: what the solvers see."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.viewpoints import CustomerTerms
from heatprice.plant.finance import discount_factors
from heatprice.plant.series import Array

Schedule = NDArray[np.int64]
"""The year in which each area is connected, counted from 0, or NEVER. The pipes follow from it."""

NEVER = -1


class Connection(NamedTuple):
    year: int  # counted from 1
    area: str
    via: str
    cost: float  # of the pipe and the customers' connections


class Links(NamedTuple):
    """Each link once. Its ends are the numbers of areas; the number after the last stands for the network."""

    one: NDArray[np.int64]
    other: NDArray[np.int64]
    costs: Array


@dataclass(frozen=True)
class Solution:
    schedule: Schedule
    shortfall: float = 0.0  # the most by which another schedule can be better; 0 only if proven


@dataclass(frozen=True)
class Problem:
    """The areas that are still to be connected. Years count from 0, and a missing link costs infinity."""

    names: list[str]
    junctions: NDArray[np.bool_]  # by area; they do not count towards `areas_per_year`
    earnings: Array  # a year, by area
    connection_costs: Array  # by area, with its inner pipes; negative where a subsidy exceeds the cost
    first_years: NDArray[np.int64]
    feed_costs: Array  # by area: its cheapest link to a source or an area that is connected at the start
    feeders: list[str]  # by area: the other end of that link
    links: Links  # the feeds too
    discounts: Array  # by year
    upkeep_rate: float  # a year, of a link's cost
    areas_per_year: int
    budget: float

    @property
    def size(self) -> int:
        return len(self.names)

    @property
    def horizon(self) -> int:
        return len(self.discounts)

    @property
    def has_limits(self) -> bool:
        return self.budget < np.inf or self.areas_per_year < (~self.junctions).sum()

    @property
    def costs_only_add_up(self) -> bool:
        """Whether every part of an affordable year is affordable. A subsidy can pay for another's pipe."""
        singly = self.areas_per_year == 1 and not self.junctions.any()
        return singly or self.budget == np.inf or bool((self.connection_costs >= 0).all())

    @cached_property
    def link_costs(self) -> Array:
        """By area and area, which only a small town can afford."""
        costs, (one, other, listed) = np.full((self.size + 1, self.size + 1), np.inf), self.links
        costs[one, other] = costs[other, one] = listed
        return costs[:-1, :-1].copy()

    @cached_property
    def pipe_weights(self) -> Array:
        """Present value of the cost and upkeep of a pipe that costs 1, by its year."""
        return self.discounts + self.upkeep_rate * self.later_years

    @cached_property
    def gains(self) -> Array:
        """Present value of connecting an area, before its pipe is paid, by year and area."""
        return np.outer(self.later_years, self.earnings) - np.outer(self.discounts, self.connection_costs)

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """Whether an area may be connected, by year and area."""
        return np.arange(self.horizon)[:, None] >= self.first_years

    def connections(self, schedule: Schedule) -> Iterator[Connection]:
        for area, feeder, pipe_cost in self.pipes(schedule):
            via = self.feeders[area] if feeder == self.size else self.names[feeder]
            cost = float(pipe_cost + self.connection_costs[area])
            yield Connection(int(schedule[area]) + 1, self.names[area], via, cost)

    def pipes(self, schedule: Schedule) -> Iterator[tuple[int, int, float]]:
        """Area, feeder and cost in building order. Within a year the nearest comes next (Prim 1957)."""
        years, costs = schedule.tolist(), dict(enumerate(self.feed_costs.tolist()))
        waiting = [(year, costs[area], area, self.size) for area, year in enumerate(years) if year != NEVER]
        heapq.heapify(waiting)
        while waiting:
            _, cost, area, feeder = heapq.heappop(waiting)
            if costs.pop(area, None) is not None:
                yield area, feeder, cost
                for other, link_cost in self._neighbours[area]:
                    if link_cost < costs.get(other, 0) and years[other] != NEVER:
                        costs[other] = link_cost
                        heapq.heappush(waiting, (years[other], link_cost, other, area))

    def added_value(self, schedule: Schedule) -> float:
        """Present value of a schedule, without the earnings of the areas that are connected at the start."""
        built = np.flatnonzero(schedule != NEVER)
        pipes = sum(self.pipe_weights[schedule[area]] * cost for area, _, cost in self.pipes(schedule))
        return float(self.gains[schedule[built], built].sum() - pipes)

    def without_dead_ends(self, schedule: Schedule) -> Schedule:
        """Less the junctions that feed nobody. No other pipe changes by that."""
        schedule, feeding = schedule.copy(), set()
        for area, feeder, _ in reversed(list(self.pipes(schedule))):
            if self.junctions[area] and area not in feeding:
                schedule[area] = NEVER
            else:
                feeding.add(feeder)
        return schedule

    @cached_property
    def later_years(self) -> Array:
        """Present value of 1 in every year after each year."""
        return np.append(self.discounts[:0:-1].cumsum()[::-1], 0)

    @cached_property
    def _neighbours(self) -> list[list[tuple[int, float]]]:
        neighbours: list[list[tuple[int, float]]] = [[] for _ in range(self.size + 1)]
        for one, other, cost in zip(*(column.tolist() for column in self.links), strict=True):
            neighbours[one].append((other, cost))
            neighbours[other].append((one, cost))
        return neighbours


def scenario_problem(case: ExpansionCase, terms: CustomerTerms) -> Problem:
    names = [name for name, area in case.areas.items() if not area.connected]
    count, horizon, fed = len(names), case.horizon_years, case.fed_at_start
    numbers = {name: number for number, name in enumerate([*names, *fed])}
    feeds, links = [(np.inf, count)] * count, []
    for (one, other), cost in case.pipe_costs.items():
        if numbers[one] < count <= numbers[other]:
            feeds[numbers[one]] = min(feeds[numbers[one]], (cost, numbers[other]))
        elif numbers[one] < numbers[other] < count:
            links.append((numbers[one], numbers[other], cost))
    links += [(area, count, cost) for area, (cost, _) in enumerate(feeds) if cost < np.inf]
    ends, costs = np.hsplit(np.reshape(links, (-1, 3)), [2])
    customers = np.array([case.customers[name] for name in names])
    inner_pipes = np.array([case.inner_pipe_cost(name) for name in names])
    earnings = np.array([yearly_earnings(case, terms, name) for name in names])
    return Problem(
        names=names,
        junctions=customers == 0,
        earnings=earnings - case.pipe_upkeep_rate * inner_pipes,
        connection_costs=terms.connection_cost_per_customer * customers + inner_pipes,
        first_years=np.array([min(case.areas[n].earliest_year - 1, horizon) for n in names], dtype=np.int64),
        feed_costs=np.array([cost for cost, _ in feeds]),
        feeders=[fed[number - count] for _, number in feeds],
        links=Links(ends[:, 0].astype(np.int64), ends[:, 1].astype(np.int64), costs[:, 0]),
        discounts=discount_factors(case.interest_rate, np.arange(1, horizon + 1), case.discounting),
        upkeep_rate=case.pipe_upkeep_rate,
        areas_per_year=max(1, min(case.areas_per_year, int(np.count_nonzero(customers)))),
        # A sum that meets the budget exactly must not fail on rounding.
        budget=np.inf if case.budget_per_year is None else case.budget_per_year * (1 + 1e-12),
    )


def yearly_earnings(case: ExpansionCase, terms: CustomerTerms, name: str) -> float:
    """The profit of an average customer, scaled by the area's customers and their use of heat."""
    own, average = case.areas[name].heat_mwh_per_customer, case.heat_mwh_per_customer
    relative_use = 1.0 if own is None or average is None else own / average
    return terms.profit_per_customer_year * case.customers[name] * relative_use
