"""A network case as a programme. Costs are per hour, so a balance's dual is a price per MWh."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from heatprice.network.case import Arc
from heatprice.network.dispatch.case import DispatchCase
from heatprice.network.dispatch.commitment import Commitment, add_commitment, add_one_way, add_turbine_order
from heatprice.network.dispatch.programme import Builder, Programme
from heatprice.network.dispatch.sizes import add_size, at_largest
from heatprice.network.dispatch.solver import Optimum, Solver, nudged
from heatprice.network.dispatch.stores import StoreColumns, add_store
from heatprice.plant.capacity import available_mw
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
    commitments: dict[str, Commitment]
    added: dict[str, int]  # the MW or MWh by which a unit is extended

    @property
    def made(self) -> list[int]:
        return [column for columns in self.heat.values() for column in columns]

    def solve(self, programme: Programme) -> Optimum:
        """Solve the programme or a variant of it, and settle ties as a planner would."""
        idle = [*self.flows.values(), *(store.charge for store in self.stores.values()), *self.added.values()]
        return Solver().solve(programme, nudged(programme, self.made, idle, self.unserved))


def formulate(
    given: DispatchCase, conditions: Conditions, one_way: bool = False, rings: Iterable[list[Arc]] = ()
) -> DispatchModel:
    """At each node: made + discharged + arriving + unserved - charged - sent >= load. The rest is spilled.

    With `one_way`, on/off decisions keep stores and pipes from dumping heat by running both ways at once.
    Nor do all the pipes of one of the `rings` run at once.
    """
    case = at_largest(given)
    builder, load_mw = Builder(conditions.steps), loads_mw(case, conditions)
    balance = {node: builder.row(mw, np.inf if case.spill else mw) for node, mw in load_mw.items()}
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
    used = {name: next(iter(heat[name])) if name in heat else stores[name].level for name in case.units}
    added = {n: add_size(builder, given, n, used[n], conditions) for n, u in case.units.items() if u.extend}
    commitments = {
        name: commitment
        for name, unit in case.producers.items()
        if case.has_commitment
        and (commitment := add_commitment(builder, unit, heat[name], conditions, added.get(name)))
    }
    if case.has_commitment or added or not case.spill:  # the plainer cases are left to turbines.py
        for offers in heat.values():
            add_turbine_order(builder, offers)
    if one_way:
        for most_mw in _lossy_pairs(case, flows, stores, conditions):
            add_one_way(builder, most_mw)
    for ring in rings:
        add_one_way(builder, {flows[arc]: conditions.along(case.pipes[arc.pipe].capacity_mw) for arc in ring})
    sizes = {name: size.column for name, size in added.items()}
    return DispatchModel(builder.build(), heat, flows, unserved, stores, commitments, sizes)


def _lossy_pairs(
    case: DispatchCase, flows: dict[Arc, int], stores: dict[str, StoreColumns], conditions: Conditions
) -> Iterator[dict[int, Array]]:
    """The two columns of each store and two-way pipe that loses heat on the way, with their limits."""
    for name, store in case.stores.items():
        if store.charge_efficiency * store.discharge_efficiency < 1:
            yield dict.fromkeys(stores[name][:2], available_mw(store, conditions))
    for name, pipe in case.pipes.items():
        if pipe.both_ways and pipe.loss_fraction:
            columns = [column for arc, column in flows.items() if arc.pipe == name]
            yield dict.fromkeys(columns, conditions.along(pipe.capacity_mw))


def loads_mw(case: DispatchCase, conditions: Conditions) -> dict[str, Array]:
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
