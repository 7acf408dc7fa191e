"""A market case from the auctions to the bills."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from heatprice.core.progress import Progress, no_progress
from heatprice.network.market import costs
from heatprice.network.market.flows import PipeFlows, pipe_flows
from heatprice.network.market.offers import node_demand_mw
from heatprice.network.market.trade import Trade
from heatprice.network.thermal.flow import load_flow
from heatprice.network.thermal.result import ThermalFlow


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
