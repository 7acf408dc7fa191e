"""A network case as a linear programme. Costs are per hour, so a balance's dual is a price per MWh."""

from dataclasses import dataclass, replace

import numpy as np

from heatprice.network.case import Arc
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.programme import Builder, Programme
from heatprice.network.dispatch.solver import NUDGE, Optimum, Solver
from heatprice.network.dispatch.stores import StoreColumns, add_store
from heatprice.plant.conditions import Conditions
from heatprice.plant.running import Block, blocks
from heatprice.plant.series import Array
from heatprice.plant.units import Unit


@dataclass(frozen=True)
class DispatchModel:
    """A programme, and what its columns stand for. Its first rows are the nodes' balances."""

    programme: Programme
    heat: dict[str, dict[int, Block]]  # by producer, then by column
    flows: dict[Arc, int]
    unserved: list[int]  # by node
    stores: dict[str, StoreColumns]

    def solve(self, programme: Programme) -> Optimum:
        """Solve the programme or a variant of it, and settle ties as a planner would.

        A trace of cost on all heat made, moved or stored keeps it from being wasted, and prefers the unit
        that comes first in the file. A trace of load makes each dual the cost of more heat, not of less.
        """
        cost, upper, row_lower = programme.cost.copy(), programme.upper.copy(), programme.row_lower.copy()
        made = [column for columns in self.heat.values() for column in columns]
        cost[:, made] += NUDGE * np.arange(1, len(made) + 1)
        cost[:, [*self.flows.values(), *(store.charge for store in self.stores.values())]] += NUDGE
        upper[:, self.unserved] += NUDGE
        row_lower[:, : len(self.unserved)] += NUDGE
        return Solver().solve(programme, replace(programme, cost=cost, upper=upper, row_lower=row_lower))


def formulate(case: DispatchCase, conditions: Conditions) -> DispatchModel:
    """At each node: made + discharged + arriving + unserved - charged - sent >= load. The rest is spilled."""
    builder, load_mw = Builder(conditions.steps), _loads_mw(case, conditions)
    balance = {node: builder.row(load_mw[node], np.inf) for node in case.nodes}
    heat = {
        name: {
            builder.column({balance[case.node_of(name)]: 1}, upper=b.capacity_mw, cost=b.running_cost): b
            for b in _offers(case, name, conditions)
        }
        for name in case.producers
    }
    flows = {
        arc: builder.column(
            {balance[arc.receiver]: 1, balance[arc.sender]: -1 - case.pipes[arc.pipe].loss_fraction},
            upper=conditions.along(case.pipes[arc.pipe].capacity_mw),
            cost=case.pumping_cost_per_mwh.get(arc.pipe, 0.0),
        )
        for arc in case.arcs
    }
    unserved = [
        builder.column({row: 1}, upper=load_mw[node], cost=case.unserved_cost_per_mwh)
        for node, row in balance.items()
    ]
    stores = {
        name: _add_store(builder, balance[case.node_of(name)], store, conditions)
        for name, store in case.stores.items()
    }
    return DispatchModel(builder.build(), heat, flows, unserved, stores)


def _loads_mw(case: DispatchCase, conditions: Conditions) -> dict[str, Array]:
    load_mw = {name: conditions.along(node.demand_mw) for name, node in case.nodes.items()}
    for pipe in case.pipes.values():
        load_mw[pipe.from_node] = load_mw[pipe.from_node] + pipe.loss_mw
    return load_mw


def _offers(case: DispatchCase, name: str, conditions: Conditions) -> list[Block]:
    offers = blocks(case, name, conditions)
    if not case.units[name].local_only:
        return offers
    demand_mw = conditions.along(case.nodes[case.node_of(name)].demand_mw)
    up_to_mw = np.minimum(np.cumsum([block.capacity_mw for block in offers], axis=0), demand_mw)
    own_mw = np.diff(up_to_mw, axis=0, prepend=0)
    return [replace(block, capacity_mw=mw) for block, mw in zip(offers, own_mw, strict=True)]


def _add_store(builder: Builder, balance: int, store: Unit, conditions: Conditions) -> StoreColumns:
    if store.initial_mwh is None:
        return add_store(builder, balance, store, conditions, None, (0.0, store.capacity_mwh))
    opening_mwh, lowest_mwh = np.zeros((2, conditions.steps))
    opening_mwh[0] = store.initial_mwh
    lowest_mwh[-1] = store.initial_mwh if store.final_mwh is None else store.final_mwh
    return add_store(builder, balance, store, conditions, opening_mwh, (lowest_mwh, store.capacity_mwh))
