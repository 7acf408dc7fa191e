"""Each town and producer without the regional network, and with it (Steinegger et al., 4.1.3 to 4.1.5)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.core.errors import InputError
from heatprice.network.market import costs
from heatprice.network.market.case import MarketCase
from heatprice.network.market.offers import node_demand_mw, yearly
from heatprice.network.market.settings import Alone, MarketTown
from heatprice.network.market.trade import Trade, clear_case

_ROUNDING = 1e-6  # money; a smaller gain is none


@dataclass(frozen=True)
class Comparison:
    towns: pd.DataFrame  # a row for each town with a demand
    producers: pd.DataFrame  # a row a bidder
    prices: pd.DataFrame  # by step and town: the clearing price alone

    def types(self) -> pd.DataFrame:
        """The producers of each type together. Hours are weighted by capacity."""
        table, hours = self.producers.set_index("type"), ["alone_full_load_hours", "joined_full_load_hours"]
        groups = table.groupby(level="type", sort=False)
        capacity_mw = groups["capacity_mw"].sum()
        heat_mwh = table[hours].mul(table["capacity_mw"], axis=0).groupby(level="type", sort=False).sum()
        money = groups[["alone_npv", "joined_npv", "npv_gain"]].sum(skipna=False)
        return pd.concat([capacity_mw, heat_mwh.div(capacity_mw, axis=0), money], axis=1).reset_index()

    def summary(self) -> dict[str, Any]:
        """Costs are over the towns that can be compared."""
        towns, gain = self.towns.dropna(subset="saving_per_year"), self.producers["npv_gain"].dropna()

        def mean(column: str) -> float | None:
            return (
                float(np.average(towns[column], weights=towns["heat_mwh_per_year"])) if len(towns) else None
            )

        return {
            "alone_price": mean("alone_price"),
            "joined_cost_per_mwh": mean("joined_cost_per_mwh"),
            "saving_per_year": float(towns["saving_per_year"].sum()) if len(towns) else None,
            "towns_compared": len(towns),
            "towns_better_joined": int((towns["saving_per_year"] > _ROUNDING).sum()),
            "producers_compared": len(gain),
            "producers_better_joined": int((gain > _ROUNDING).sum()),
        }


def compare(joined: Trade, returns: pd.DataFrame, operation_cost: float | None) -> Comparison | None:
    """None where there is one town, and no price of today to compare with."""
    case, settings = joined.case, joined.case.market.alone
    if settings is None or not (len(case.towns) > 1 or settings.towns):
        return None
    inside = np.array([[node in nodes for nodes in case.towns.values()] for node in case.nodes])
    demand_mw = pd.DataFrame(node_demand_mw(case, joined.conditions) @ inside, columns=list(case.towns))
    trades = {town: _clear_alone(case, town) if demand_mw[town].any() else None for town in case.towns}
    alone = pd.DataFrame(
        [_town_alone(settings, town, trade, demand_mw[town]) for town, trade in trades.items()], list(trades)
    )
    towns = _beside_joined(alone.loc[demand_mw.any()], joined, demand_mw, operation_cost)
    prices = {town: trade.clearing.price for town, trade in trades.items() if trade}
    return Comparison(
        towns.reset_index(names="town"),
        _producers(joined, returns, settings, trades, alone["alone_price"]),
        pd.DataFrame(prices, joined.conditions.times),
    )


def _clear_alone(case: MarketCase, town: str) -> Trade | None:
    """The same auction with the town's own units and demand. The system unit belongs to the network."""
    nodes = {name: case.nodes[name] for name in case.towns[town]}
    units = {name: unit for name, unit in case.bidders.items() if case.node_of(name) in nodes}
    market = case.market.model_copy(update={"system_unit": None})
    own = {"nodes": nodes, "pipes": {}, "units": units, "market": market, "thermal": None}
    return clear_case(case.model_copy(update=own | {"steps": case.step_count})) if units else None


def _town_alone(settings: Alone, town: str, trade: Trade | None, demand_mw: pd.Series) -> dict[str, Any]:
    heat_mwh = float(yearly(demand_mw.to_numpy()))
    lacking_mwh = float(yearly(trade.unserved_mw)) if trade else heat_mwh
    price, source = trade.average_price if trade else None, "own units"
    if (given := settings.towns.get(town, MarketTown()).price_per_mwh) is not None:
        price, source = given, "given"
    elif lacking_mwh and settings.backup_cost_per_mwh is not None:
        share = lacking_mwh / heat_mwh
        price, source = (1 - share) * (price or 0) + share * settings.backup_cost_per_mwh, "with backup"
    elif lacking_mwh:
        source = "falls short"
    return {
        "heat_mwh_per_year": heat_mwh,
        "alone_lacking_mwh_per_year": lacking_mwh,
        "alone_converged": trade is None or trade.rounds.converged,
        "alone_source": source,
        "alone_price": np.nan if price is None else price,
    }


def _beside_joined(
    alone: pd.DataFrame, joined: Trade, demand_mw: pd.DataFrame, operation_cost: float | None
) -> pd.DataFrame:
    """Joined, a town pays the clearing price in its own hours, and the standing cost by its peak."""
    case, towns, demand_mw = joined.case, alone.copy(), demand_mw[alone.index]
    bought_mw = demand_mw.mul(joined.sold_mw / np.where(joined.demand_mw > 0, joined.demand_mw, 1), axis=0)
    paid = np.nan_to_num(joined.clearing.price) @ bought_mw
    towns["joined_unit_cost"] = (1 + case.market.markup) * paid / bought_mw.sum()
    running = towns["joined_unit_cost"] + (operation_cost or 0)
    standing = costs.standing_cost_per_year(case) * demand_mw.max() / demand_mw.max().sum()
    towns["joined_cost_per_mwh"] = running + standing / towns["heat_mwh_per_year"]
    price = towns["alone_price"].where(towns["alone_source"] != "falls short")
    towns["saving_per_year"] = (price - towns["joined_cost_per_mwh"]) * towns["heat_mwh_per_year"]
    household, per_mw = case.market.household, costs.standing_cost_per_mw_year(case)
    if household and per_mw is not None:
        local, regional = household.local_standing_per_year, household.capacity_mw * per_mw
        towns["alone_household_per_year"] = household.heat_mwh * price + local
        towns["joined_household_per_year"] = household.heat_mwh * running + local + regional
    return towns


def _producers(
    joined: Trade, returns: pd.DataFrame, settings: Alone, trades: dict[str, Trade | None], prices: pd.Series
) -> pd.DataFrame:
    """Alone, a unit gets its town's clearing price; where a price or hours are given, the town's price."""
    case, offers, rows = joined.case, joined.offers, []
    town_of = {node: town for town, nodes in case.towns.items() for node in nodes}
    for place, (name, unit) in enumerate(case.bidders.items()):
        town = town_of[case.node_of(name)]
        heat_mw, price = np.zeros(joined.conditions.steps), np.zeros(1)
        if trade := trades[town]:
            heat_mw = trade.clearing.output_mw[:, trade.offers.names.index(name)]
            price = np.nan_to_num(trade.clearing.price)
        hours = settings.full_load_hours.get(name, settings.full_load_hours.get(case.type_of(name)))
        if hours is not None or settings.towns.get(town, MarketTown()).price_per_mwh is not None:
            price = np.array([prices[town]])
        if hours is not None:  # spread evenly, and so at the year's mean running cost
            heat_mw = np.full_like(heat_mw, offers.capacity_mw[place] * hours / HOURS_PER_YEAR)
        if hours and np.isnan(price).any():
            raise InputError(
                f"market.alone.full_load_hours: {name} has hours, but {town} has no price alone. "
                f"Give market.alone.towns.{town}.price_per_mwh."
            )
        margin = float(yearly(heat_mw * (np.nan_to_num(price) - offers.running_cost[:, place])))
        npv, *_ = costs.appraisal(unit, case.interest_rate, margin)
        rows.append((town, yearly(heat_mw) / offers.capacity_mw[place], np.nan if npv is None else npv))
    towns, alone_hours, alone_npv = map(list, zip(*rows, strict=True))
    return returns[["unit", "type", "capacity_mw"]].assign(
        town=towns,
        alone_full_load_hours=alone_hours,
        joined_full_load_hours=returns["full_load_hours"],
        alone_npv=alone_npv,
        joined_npv=returns["npv"],
        npv_gain=returns["npv"] - alone_npv,
    )
