"""The model written out plainly on a case document, sharing no code with the solvers."""

import math
from functools import cache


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
        loss = document.get("pipe_loss_w_per_m", 0) * 8.76 / 1000 * document.get("lost_heat_cost_per_mwh", 0)
        self.upkeep = document.get("pipe_om_share_per_year", 0) + loss / document.get("pipe_cost_per_m", 1)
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

    def pipe(self, year, name, feeders):
        if year < self.areas[name].get("earliest_year", 1):
            return math.inf
        inner = self.areas[name].get("pipe_length_m", 0) * self.document.get("pipe_cost_per_m", 0)
        return inner + min(self.pipes.get((feeder, name), math.inf) for feeder in feeders)

    def connections(self, names):
        return self.connection * sum(self.areas[name]["customers"] for name in names)

    def counted(self, names):
        return sum(self.areas[name]["customers"] > 0 for name in names)

    def best_npv(self):
        """Try every sequence of areas in every year."""
        horizon = self.document["horizon_years"]

        @cache
        def best(year, connected, new=frozenset(), pipes=0):
            if year > horizon:
                return 0
            values, fed = [-math.inf], [*self.document["sources"], *connected, *new]
            if (cost := pipes + self.connections(new)) <= self.budget:
                upkeep = sum(
                    self.discount**later * self.upkeep * pipes for later in range(year + 1, horizon + 1)
                )
                flow = self.discount**year * (self.earnings(connected) - cost) - upkeep
                values.append(flow + best(year + 1, connected | new))
            for name in self.areas.keys() - connected - new:
                if (
                    self.counted(new | {name}) <= self.most
                    and (pipe := self.pipe(year, name, fed)) < math.inf
                ):
                    values.append(best(year, connected, new | {name}, pipes + pipe))
            return max(values)

        return best(1, self.start)

    def audited_npv(self, connections):
        """What a plan is worth, after checking that it can be built as it says."""
        connected, npv, laid = set(self.start), 0, 0
        assert [step[0] for step in connections] == sorted(step[0] for step in connections)
        for year in range(1, self.document["horizon_years"] + 1):
            steps = [step for step in connections if step[0] == year]
            spent = sum(cost for *_, cost in steps)
            assert self.counted(step[1] for step in steps) <= self.most
            assert spent <= self.budget
            npv += self.discount**year * (self.earnings(connected) - spent - self.upkeep * laid)
            for _, name, via, cost in steps:
                assert name not in connected
                assert via in connected or via in self.document["sources"]
                assert math.isfinite(cost)
                assert math.isclose(
                    cost, self.pipe(year, name, [via]) + self.connections([name]), abs_tol=1e-9
                )
                laid += self.pipe(year, name, [via])
                connected.add(name)
        return npv

    def dead_ends(self, connections):
        feeders = {via for _, _, via, _ in connections}
        return [name for _, name, _, _ in connections if not self.counted([name]) and name not in feeders]
