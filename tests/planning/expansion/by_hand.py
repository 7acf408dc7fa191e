"""The model written out plainly on a case document, sharing no code with the solvers."""

import math
from functools import cache
from itertools import permutations

import pytest


class Town:
    def __init__(self, document):
        self.document, self.areas = document, document["areas"]
        (scenario,) = document["scenarios"].values()
        self.profit = scenario["profit_per_customer_year"]
        self.connection = scenario.get("connection_cost_per_customer", 0)
        if "subsidy_per_customer" in scenario:  # these towns' one alternative is free to leave
            self.connection = -scenario["subsidy_per_customer"]
        rate = document["interest_rate"]
        self.discount = math.exp(-rate) if document.get("discounting") == "continuous" else 1 / (1 + rate)
        self.most, self.budget = document.get("areas_per_year", 1), document.get("budget_per_year", math.inf)
        self.start = frozenset(name for name, area in self.areas.items() if area.get("connected"))
        self.pipes = {}
        for link in document["links"]:
            cost = link["cost"] if "cost" in link else link["length_m"] * document["pipe_cost_per_m"]
            self.pipes[link["from"], link["to"]] = self.pipes[link["to"], link["from"]] = cost

    def earnings(self, connected):
        average = self.document.get("heat_mwh_per_customer", 1)
        areas = [self.areas[name] for name in connected]
        return self.profit * sum(
            a["customers"] * a.get("heat_mwh_per_customer", average) / average for a in areas
        )

    def cost(self, year, name, feeders):
        if year < self.areas[name].get("earliest_year", 1):
            return math.inf
        pipe = min(self.pipes.get((feeder, name), math.inf) for feeder in feeders)
        return pipe + self.connection * self.areas[name]["customers"]

    def best_npv(self):
        """Try every sequence of areas in every year."""

        @cache
        def best(year, connected):
            if year > self.document["horizon_years"]:
                return 0
            fed, values = [*self.document["sources"], *connected], []
            for count in range(self.most + 1):
                for order in permutations(self.areas.keys() - connected, count):
                    cost = sum(self.cost(year, name, [*fed, *order[:i]]) for i, name in enumerate(order))
                    if cost < math.inf and cost <= self.budget:
                        flow = self.discount**year * (self.earnings(connected) - cost)
                        values.append(flow + best(year + 1, connected.union(order)))
            return max(values)

        return best(1, self.start)

    def audited_npv(self, connections):
        """What a plan is worth, after checking that it can be built as it says."""
        connected, npv = set(self.start), 0
        assert [step[0] for step in connections] == sorted(step[0] for step in connections)
        for year in range(1, self.document["horizon_years"] + 1):
            steps = [step for step in connections if step[0] == year]
            spent = sum(cost for *_, cost in steps)
            assert len(steps) <= self.most
            assert spent <= self.budget
            npv += self.discount**year * (self.earnings(connected) - spent)
            for _, name, via, cost in steps:
                assert name not in connected
                assert via in connected or via in self.document["sources"]
                assert math.isfinite(cost)
                assert cost == pytest.approx(self.cost(year, name, [via]))
                connected.add(name)
        return npv
