"""A market case from the auctions to the bills."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.progress import Progress, no_progress
from heatprice.network.market import costs
from heatprice.network.market.case import MarketCase
from heatprice.network.market.offers import node_demand_mw
from heatprice.network.market.trade import Trade
from heatprice.network.thermal.flow import ThermalFlow, load_flow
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
    """Heat made less heat used, by step and node. All nodes go short by the same share."""
    case, nodes = trade.case, list(trade.case.nodes)
    served = 1 - trade.unserved_mw / np.where(trade.demand_mw > 0, trade.demand_mw, 1)
    stands_at = np.equal.outer([case.node_of(name) for name in case.bidders], nodes)
    surplus_mw = trade.clearing.output_mw @ stands_at
    if case.market.system_unit is not None:
        surplus_mw[:, nodes.index(case.node_of(case.market.system_unit))] += trade.backup_mw
    return surplus_mw - node_demand_mw(case, trade.conditions) * served[:, None]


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


@dataclass(frozen=True)
class MarketStudy:
    trade: Trade
    flows: PipeFlows
    thermal: ThermalFlow | None

    @cached_property
    def returns(self) -> pd.DataFrame:
        return costs.bidder_returns(self.trade)

    @cached_property
    def operation_cost_per_mwh(self) -> float | None:
        return costs.operation_cost_per_mwh(self.trade, (self.thermal or self.flows).system_mw)

    @cached_property
    def household_bill(self) -> dict[str, float] | None:
        return costs.household_bill(self.trade, self.operation_cost_per_mwh)

    def summary(self) -> dict[str, Any]:
        trade, case = self.trade, self.trade.case
        return {
            "currency": case.currency,
            "converged": trade.rounds.converged,
            "rounds": len(trade.rounds.assumed),
            "average_price": trade.average_price,
            "unit_cost": trade.unit_cost,
            "average_lcoh_price": trade.average_lcoh_price,
            "unserved_mwh": trade.mwh(trade.unserved_mw),
            "pipe_overload_steps": int(self.flows.overloaded.any(axis=1).sum()),
            "operation_cost_per_mwh": self.operation_cost_per_mwh,
            "standing_cost_per_mw_year": costs.standing_cost_per_mw_year(case),
            "household_cost_per_year": sum(self.household_bill.values()) if self.household_bill else None,
            "network_npv": costs.network_npv(case),
            "units": self.returns.set_index("unit")[["full_load_hours", "npv"]].to_dict("index"),
            "thermal": self.thermal.summary() if self.thermal else None,
        }

    def output(self) -> pd.DataFrame:
        """MW by step and unit."""
        trade = self.trade
        table = pd.DataFrame(trade.clearing.output_mw, trade.conditions.times, trade.offers.names)
        if (system_unit := trade.case.market.system_unit) is not None:
            table[system_unit] = self.flows.system_mw
        return table

    def rounds(self) -> pd.DataFrame:
        """The full-load hours that each round assumed."""
        assumed = self.trade.rounds.assumed
        hours = pd.DataFrame(assumed, range(1, len(assumed) + 1), self.trade.offers.names)
        return hours.stack().rename_axis(["round", "unit"]).reset_index(name="assumed_hours")


def study_network(trade: Trade, progress: Progress = no_progress) -> MarketStudy:
    """Carry a cleared market's heat through the pipes."""
    case, thermal = trade.case, None
    if case.thermal and case.market.system_unit is not None:
        cleared_mw = dict(zip(trade.offers.names, trade.clearing.output_mw.T, strict=True))
        demand_mw = node_demand_mw(case, trade.conditions)
        thermal = load_flow(case, case.thermal, case.market.system_unit, cleared_mw, demand_mw, progress)
    return MarketStudy(trade, pipe_flows(trade), thermal)
