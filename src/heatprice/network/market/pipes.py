"""The heat in the pipes of a cleared market."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from heatprice.network.market.case import MarketCase
from heatprice.network.market.trade import Trade
from heatprice.plant.series import Array

ASSUMED_LENGTH_KM = 1.0
_SHORTEST_KM = 1e-6
_TOLERANCE_MW = 1e-6


@dataclass(frozen=True)
class PipeFlows:
    """By step. The first three are also by pipe."""

    flow_mw: Array  # positive from `from` to `to`
    above_capacity: NDArray[np.bool_]
    wrong_way: NDArray[np.bool_]
    loss_mw: Array
    system_mw: Array  # for unmet demand, then for losses
    uncovered_loss_mw: Array

    @property
    def overloaded(self) -> NDArray[np.bool_]:
        return self.above_capacity | self.wrong_way


def pipe_flows(trade: Trade) -> PipeFlows:
    """What the cleared heat does to the pipes. They are checked after the auction, and change no price."""
    case, pipes = trade.case, list(trade.case.pipes.values())
    flow_mw = _surplus_mw(trade) @ _flow_per_surplus(case).T
    capacity_mw = np.reshape([trade.conditions.along(pipe.capacity_mw) for pipe in pipes], flow_mw.T.shape).T
    loss_mw = sum(pipe.loss_mw for pipe in pipes) + np.abs(flow_mw) @ [pipe.loss_fraction for pipe in pipes]
    covered_mw = np.minimum(loss_mw, trade.system_offer_mw - trade.backup_mw)
    return PipeFlows(
        flow_mw=flow_mw,
        above_capacity=np.abs(flow_mw) > capacity_mw + _TOLERANCE_MW,
        wrong_way=(flow_mw < -_TOLERANCE_MW) & np.array([not pipe.both_ways for pipe in pipes], dtype=bool),
        loss_mw=loss_mw,
        system_mw=trade.backup_mw + covered_mw,
        uncovered_loss_mw=loss_mw - covered_mw,
    )


def _surplus_mw(trade: Trade) -> Array:
    """Heat made less heat used, by step and node."""
    case, nodes = trade.case, list(trade.case.nodes)
    stands_at = np.equal.outer([case.node_of(name) for name in case.bidders], nodes)
    surplus_mw = trade.clearing.output_mw @ stands_at
    if case.system_unit is not None:
        surplus_mw[:, nodes.index(case.node_of(case.system_unit))] += trade.backup_mw
    return surplus_mw - trade.delivered_mw


def _flow_per_surplus(case: MarketCase) -> Array:
    """By pipe and node: the flows that balance every node with the least sum of length × flow²."""
    nodes = list(case.nodes)
    leaves, length_km = np.zeros((len(nodes), len(case.pipes))), np.zeros(len(case.pipes))
    for place, pipe in enumerate(case.pipes.values()):
        leaves[[nodes.index(pipe.from_node), nodes.index(pipe.to_node)], place] = 1, -1
        length_km[place] = ASSUMED_LENGTH_KM if pipe.length_km is None else max(pipe.length_km, _SHORTEST_KM)
    # The first node's balance follows from the others', so without it the rows are independent.
    ease = length_km**-0.5
    return np.column_stack([np.zeros(len(ease)), ease[:, None] * np.linalg.pinv(leaves[1:] * ease)])
