"""What customers pay beside the heat, and what the owners earn (Steinegger et al., 2.1 and 2.4)."""

import math

import numpy as np
import pandas as pd

from heatprice.network.market.case import MarketCase
from heatprice.network.market.offers import yearly
from heatprice.network.market.settings import NetworkCosts
from heatprice.network.market.trade import Trade
from heatprice.plant.finance import annuity_factor, internal_rate_of_return, payback_years
from heatprice.plant.running import running_cost_per_mwh, spot_price
from heatprice.plant.series import Array
from heatprice.plant.units import Unit


def cost_without_interest(asset: NetworkCosts | Unit) -> float:
    """A year's depreciation and upkeep, with no subsidy."""
    return asset.investment / (asset.lifetime_years or 1) + asset.fixed_om_per_year


def standing_cost_per_year(case: MarketCase) -> float:
    """Of the network and the system unit."""
    assets = case.market.network, case.units[case.system_unit] if case.system_unit else None
    return sum(cost_without_interest(asset) for asset in assets if asset)


def standing_cost_per_mw_year(case: MarketCase) -> float | None:
    """Per MW of connected load (eq. 2-3)."""
    load_mw = case.market.network and case.market.network.connected_load_mw
    return standing_cost_per_year(case) / load_mw if load_mw else None


def operation_cost_per_mwh(trade: Trade, system_mw: Array) -> float | None:
    """The system unit's running cost and the pumps' electricity, per MWh delivered."""
    case, market, delivered_mw = trade.case, trade.case.market, trade.demand_mw - trade.unserved_mw
    cost = 0.0
    if case.system_unit is not None:
        cost += float(system_mw @ running_cost_per_mwh(case, case.system_unit, trade.conditions))
    if market.network and market.network.pump_mwh_per_mwh:
        cost += market.network.pump_mwh_per_mwh * float(delivered_mw @ spot_price(case, trade.conditions))
    return float(cost / delivered_mw.sum()) if delivered_mw.any() else None


def advance_per_mwh(case: MarketCase) -> float | None:
    """The operation cost that customers pay until the year's end shows the true one (2.1.2)."""
    if (year := case.market.projection) is None:
        return case.market.advance_per_mwh
    cost = year.pump_mwh * year.electricity_price + year.system_unit_mwh * year.system_unit_cost_per_mwh
    return cost / year.heat_mwh


def settlement(trade: Trade, operation_cost: float | None) -> pd.DataFrame | None:
    """A row for each node with a demand, by the year. A negative credit is owed by its customers."""
    if (advance := advance_per_mwh(trade.case)) is None or operation_cost is None:
        return None
    heat_mwh = pd.Series(yearly(trade.delivered_mw), list(trade.case.nodes))
    columns = {
        "heat_mwh_per_year": heat_mwh,
        "advance_per_year": advance * heat_mwh,
        "cost_per_year": operation_cost * heat_mwh,
        "credit_per_year": (advance - operation_cost) * heat_mwh,
    }
    return pd.DataFrame(columns)[heat_mwh > 0].reset_index(names="node")


def household_bill(trade: Trade, operation_cost: float | None) -> dict[str, float] | None:
    """The parts of a household's yearly cost (eq. 2-1 and 2-2)."""
    household, standing_cost = trade.case.market.household, standing_cost_per_mw_year(trade.case)
    if household is None or standing_cost is None or operation_cost is None or trade.unit_cost is None:
        return None
    return {
        "heat": household.heat_mwh * trade.unit_cost,
        "operation": household.heat_mwh * operation_cost,
        "regional standing cost": household.capacity_mw * standing_cost,
        "local standing cost": household.local_standing_per_year,
    }


def network_npv(case: MarketCase) -> float | None:
    """What is left to an owner whose standing charge repays the investment without interest."""
    if (network := case.market.network) is None:
        return None
    years = network.lifetime_years or 1
    return network.investment * (annuity_factor(case.interest_rate or 0, years) / years - 1)


def bidder_returns(trade: Trade) -> pd.DataFrame:
    """A row a bidder. Money is by the year, except for `npv`."""
    case, offers, output_mw = trade.case, trade.offers, trade.clearing.output_mw
    revenue = yearly(output_mw * np.nan_to_num(trade.clearing.price)[:, None])
    running_cost = yearly(output_mw * offers.running_cost)
    table = pd.DataFrame(
        {
            "unit": offers.names,
            "type": trade.limits.types,
            "node": [case.node_of(name) for name in offers.names],
            "capacity_mw": offers.capacity_mw,
            "full_load_hours": offers.full_load_hours(output_mw),
            "revenue_per_year": revenue,
            "running_cost_per_year": running_cost,
            "fixed_cost_per_year": offers.fixed_cost_per_year,
        }
    )
    appraisals = [
        appraisal(unit, case.interest_rate, margin)
        for unit, margin in zip(case.bidders.values(), revenue - running_cost, strict=True)
    ]
    table = table.join(pd.DataFrame(appraisals, columns=["npv", "irr", "payback_years"], dtype=float))
    return table.assign(investment=[unit.investment for unit in case.bidders.values()])


def appraisal(unit: Unit, interest_rate: float | None, margin_per_year: float) -> list[float | None]:
    """Net present value (eq. 2-8), rate of return and discounted payback. Gains come at each year's end."""
    if unit.lifetime_years is None or interest_rate is None:
        return [None, None, None]
    outlay, gain = unit.investment * (1 - unit.subsidy_fraction), margin_per_year - unit.fixed_om_per_year
    gains = gain * np.minimum(1, unit.lifetime_years - np.arange(math.ceil(unit.lifetime_years)))
    return [
        annuity_factor(interest_rate, unit.lifetime_years) * gain - outlay,
        internal_rate_of_return([-outlay, *gains]),
        payback_years(interest_rate, outlay, gains / (1 + interest_rate)),
    ]
