"""A market case from the auctions to the bills."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from heatprice.core.progress import Progress, no_progress
from heatprice.network.market import costs
from heatprice.network.market.alone import Comparison, compare
from heatprice.network.market.case import MarketCase
from heatprice.network.market.offers import node_demand_mw, yearly
from heatprice.network.market.pipes import PipeFlows, pipe_flows
from heatprice.network.market.trade import Trade
from heatprice.network.thermal.flow import load_flow
from heatprice.network.thermal.result import ThermalFlow
from heatprice.plant.capacity import available_mw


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

    @cached_property
    def comparison(self) -> Comparison | None:
        return compare(self.trade, self.returns, self.operation_cost_per_mwh)

    @cached_property
    def settlement(self) -> pd.DataFrame | None:
        return costs.settlement(self.trade, self.operation_cost_per_mwh)

    @property
    def heat_density_mwh_per_m_year(self) -> float | None:
        """The heat delivered in a year, per metre of route."""
        lengths_km = [pipe.length_km for pipe in self.trade.case.pipes.values()]
        if None in lengths_km or not any(lengths_km):
            return None
        return float(yearly(self.trade.delivered_mw).sum()) / (1000 * sum(filter(None, lengths_km)))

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
            "heat_density_mwh_per_m_year": self.heat_density_mwh_per_m_year,
            "settlement": self._settlement_summary(),
            "alone": self.comparison.summary() if self.comparison else None,
            "units": self.returns.set_index("unit")[["full_load_hours", "npv"]].to_dict("index"),
            "thermal": self.thermal.summary() if self.thermal else None,
        }

    def output(self) -> pd.DataFrame:
        """MW by step and unit."""
        trade = self.trade
        table = pd.DataFrame(trade.clearing.output_mw, trade.conditions.times, trade.offers.names)
        if (system_unit := trade.case.system_unit) is not None:
            table[system_unit] = self.flows.system_mw
        return table

    def pipes(self) -> pd.DataFrame:
        """A row a pipe. Heat counts in either direction."""
        pipes, flow_mw = self.trade.case.pipes, np.abs(self.flows.flow_mw)
        length_km = np.array([pipe.length_km or np.nan for pipe in pipes.values()])
        columns = {
            "length_km": length_km,
            "highest_mw": flow_mw.max(axis=0),
            "heat_mwh_per_year": yearly(flow_mw),
            "heat_density_mwh_per_m_year": yearly(flow_mw) / (1000 * length_km),
        }
        table = pd.DataFrame(columns, pd.Index(list(pipes), name="pipe"))
        return (table.join(self.thermal.pipe_totals()) if self.thermal else table).reset_index()

    def rounds(self) -> pd.DataFrame:
        """The full-load hours that each round assumed."""
        assumed = self.trade.rounds.assumed
        hours = pd.DataFrame(assumed, range(1, len(assumed) + 1), self.trade.offers.names)
        return hours.stack().rename_axis(["round", "unit"]).reset_index(name="assumed_hours")

    def _settlement_summary(self) -> dict[str, float | None] | None:
        if self.settlement is None:
            return None
        credit, household = self.settlement["credit_per_year"].sum(), self.trade.case.market.household
        credit_per_mwh = float(credit / self.settlement["heat_mwh_per_year"].sum())
        return {
            "advance_per_mwh": costs.advance_per_mwh(self.trade.case),
            "credit_per_mwh": credit_per_mwh,
            "credit_per_year": float(credit),
            "household_credit_per_year": household.heat_mwh * credit_per_mwh if household else None,
        }


def study_network(trade: Trade, progress: Progress = no_progress) -> MarketStudy:
    """Carry a cleared market's heat through the pipes."""
    case, thermal = trade.case, None
    if case.thermal and case.system_unit is not None:
        cleared_mw = dict(zip(trade.offers.names, trade.clearing.output_mw.T, strict=True))
        demand_mw = node_demand_mw(case, trade.conditions)
        thermal = load_flow(case, case.thermal, case.system_unit, cleared_mw, demand_mw, progress)
    return MarketStudy(trade, pipe_flows(trade), thermal)


def flow_without_market(case: MarketCase, progress: Progress = no_progress) -> ThermalFlow:
    """The load flow alone. Units beside the system unit feed in all that they have, as far as it is drawn."""
    assert case.thermal is not None, "the case asks for both"
    assert case.system_unit is not None
    conditions = case.conditions()
    fed_mw = {name: available_mw(unit, conditions) for name, unit in case.bidders.items()}
    return load_flow(case, case.thermal, case.system_unit, fed_mw, node_demand_mw(case, conditions), progress)
