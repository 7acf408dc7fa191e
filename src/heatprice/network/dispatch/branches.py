"""Most of a network is branches that only lead to customers. While no heat is short they need no planning.

Their flows follow from the demand, and their prices from the price where they leave the trunk.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from heatprice.network.case import Arc
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.model import loads_mw
from heatprice.plant.conditions import Conditions
from heatprice.plant.series import Array

_SPARE_MW = 0.01  # a pipe with less than this to spare may set a price


@dataclass(frozen=True)
class Branches:
    """The pipes that were cut off a case, from the customers inwards, with the heat that arrives."""

    case: DispatchCase
    arriving_mw: dict[Arc, Array]

    def flows_mw(self) -> dict[str, Array]:
        return {arc.pipe: arc.sign * mw for arc, mw in self.arriving_mw.items()}

    def prices(self, on_trunk: Mapping[str, Array]) -> dict[str, Array]:
        prices = dict(on_trunk)
        for arc in reversed(self.arriving_mw):
            sent, pumping = _per_mwh_arriving(self.case, arc)
            prices[arc.receiver] = prices[arc.sender] * sent + pumping
        return prices


def split(case: DispatchCase, conditions: Conditions) -> tuple[DispatchCase, Branches]:
    """The trunk, which takes over the branches' load, and the branches.

    On the trunk, unserved heat costs the least that it could anywhere. So a plan that is best for the trunk
    and serves all heat is best for the whole.
    """
    load_mw, nodes, pipes = loads_mw(case, conditions), dict(case.nodes), dict(case.pipes)
    shortage_cost = dict.fromkeys(nodes, case.unserved_cost_per_mwh)
    with_units = {case.node_of(name) for name in case.units}
    with_own_source = {case.node_of(name) for name, unit in case.units.items() if unit.local_only}
    arcs, pipes_at = {(arc.pipe, arc.receiver): arc for arc in case.arcs}, defaultdict(set)
    for name, pipe in pipes.items():
        pipes_at[pipe.from_node].add(name)
        pipes_at[pipe.to_node].add(name)

    arriving_mw, waiting = {}, list(nodes)
    for node in waiting:
        if node in with_units or len(pipes_at[node]) != 1:
            continue
        arc = arcs.get((min(pipes_at[node]), node))
        if arc is None or arc.sender in with_own_source:  # whose limit is its node's own demand
            continue
        pipe, (sent, pumping) = pipes[arc.pipe], _per_mwh_arriving(case, arc)
        if (load_mw[node] + _SPARE_MW > conditions.along(pipe.capacity_mw)).any():
            continue
        arriving_mw[arc], taken_mw = load_mw[node], load_mw[node] * sent
        load_mw[arc.sender] = load_mw[arc.sender] + taken_mw
        demand_mw = conditions.along(nodes[arc.sender].demand_mw) + taken_mw + pipe.loss_mw * (arc.sign > 0)
        nodes[arc.sender] = nodes[arc.sender].model_copy(update={"demand_mw": demand_mw})
        shortage_cost[arc.sender] = min(shortage_cost[arc.sender], (shortage_cost[node] - pumping) / sent)
        del nodes[node], pipes[arc.pipe]
        pipes_at[node].clear()
        pipes_at[arc.sender].remove(arc.pipe)
        waiting.append(arc.sender)
    trunk = {"nodes": nodes, "pipes": pipes, "unserved_cost_per_mwh": min(shortage_cost.values())}
    return case.model_copy(update=trunk), Branches(case, arriving_mw)


def _per_mwh_arriving(case: DispatchCase, arc: Arc) -> tuple[float, float]:
    """The heat that is sent, and the cost of pumping."""
    return 1 + case.pipes[arc.pipe].loss_fraction, case.pumping_cost_per_mwh.get(arc.pipe, 0.0)
