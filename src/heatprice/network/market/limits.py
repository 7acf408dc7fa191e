"""Floors and caps on the bids of each type of unit, by quarter (Steinegger et al., 2.2.2 and 2.2.3)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.clock import wall_clock
from heatprice.network.market.case import MarketCase
from heatprice.network.market.offers import Offers, running_costs, yearly
from heatprice.network.market.past_prices import PriceRange, known_prices
from heatprice.network.market.settings import TypeLimits
from heatprice.plant.conditions import Conditions
from heatprice.plant.dated import levels
from heatprice.plant.series import Array


@dataclass(frozen=True)
class BidLimits:
    """By quarter of the year, then by bidder. Where there is no limit, it is infinite."""

    types: list[str]
    floor: Array
    cap: Array

    def by_step(self, conditions: Conditions) -> tuple[Array, Array]:
        quarters = _quarters(conditions)
        return self.floor[quarters], self.cap[quarters]

    def table(self, conditions: Conditions) -> pd.DataFrame:
        """A row for each type in each quarter that has a step."""
        rows = [
            (quarter + 1, name, self.floor[quarter, bidder], self.cap[quarter, bidder])
            for quarter in np.unique(_quarters(conditions))
            for bidder, name in enumerate(self.types)
            if name not in self.types[:bidder]
        ]
        table = pd.DataFrame(rows, columns=["quarter", "type", "floor", "cap"])
        return table.replace([-np.inf, np.inf], np.nan)


def bid_limits(case: MarketCase, conditions: Conditions, offers: Offers, demand_mw: Array) -> BidLimits:
    types = [case.type_of(name) for name in offers.names]
    limits = BidLimits(types, np.full((4, len(types)), -np.inf), np.full((4, len(types)), np.inf))
    if isinstance(case.market.limits, dict):
        for bidder, name in enumerate(types):
            given = case.market.limits.get(name, TypeLimits())
            limits.floor[:, bidder], limits.cap[:, bidder] = given.floor or -np.inf, given.cap or np.inf
    elif case.market.limits == "rules":
        known = known_prices(case)
        low = offers.fixed_cost_per_mwh(offers.most_hours(demand_mw))
        low = low + _low_running_costs(_at(case, known, "low", conditions), conditions)
        peak_hours = yearly(demand_mw) / demand_mw.max()
        high = offers.fixed_cost_per_mwh(peak_hours)
        high = high + _high_running_costs(_at(case, known, "high", conditions), conditions)
        same_type, quarters = np.equal.outer(types, types), _quarters(conditions)
        for quarter in np.unique(quarters):
            steps = quarters == quarter
            floor = np.where(same_type, low[steps].mean(axis=0), np.inf).min(axis=1)
            margin = max(0.0, (high[steps].mean(axis=0) - floor).max())
            limits.floor[quarter], limits.cap[quarter] = floor, floor + margin
    return limits


def _at(case: MarketCase, known: dict[str, PriceRange], side: str, conditions: Conditions) -> MarketCase:
    """The case with the prices that were known beforehand in place of its own."""
    prices = {key: getattr(ends, side)[_quarters(conditions)] for key, ends in known.items()}
    fuels = {
        name: fuel.model_copy(update={"price_per_mwh": prices.pop(f"fuels.{name}", fuel.price_per_mwh)})
        for name, fuel in case.fuels.items()
    }
    return case.model_copy(update={**prices, "fuels": fuels})


def _low_running_costs(case: MarketCase, conditions: Conditions) -> Array:
    """At the lowest CO2 price. Only a CHP pays for its fuel, since it also sells electricity."""
    cheap = case.model_copy(update={"co2_price": levels(case.co2_price).min()})
    untaxed = {name: fuel.model_copy(update={"tax_per_mwh": 0.0}) for name, fuel in case.fuels.items()}
    free = _repriced(
        cheap.model_copy(update={"fuels": untaxed, "electricity_tariff_per_mwh": 0.0}), lambda _: 0.0
    )
    is_chp = [unit.kind == "chp" for unit in case.bidders.values()]
    return np.where(is_chp, *(running_costs(plant, case.bidders, conditions) for plant in (cheap, free)))


def _high_running_costs(case: MarketCase, conditions: Conditions) -> Array:
    """At the highest CO2 price, with fuel and electricity each at its dearest month in the quarter."""
    months, quarters = wall_clock(conditions.times, conditions.timezone).month, _quarters(conditions)

    def dearest_month(price: Array) -> Array | float:
        if not price.ndim:
            return float(price)
        monthly = pd.Series(price).groupby(months).transform("mean")
        return monthly.groupby(quarters).transform("max").to_numpy()

    dear = _repriced(case, dearest_month).model_copy(update={"co2_price": levels(case.co2_price).max()})
    return running_costs(dear, case.bidders, conditions)


def _repriced(case: MarketCase, change: Callable[[Array], Array | float]) -> MarketCase:
    """The case with other prices for fuels, waste heat and electricity."""
    update: dict[str, object] = {
        key: {
            name: entry.model_copy(update={"price_per_mwh": change(np.asarray(entry.price_per_mwh))})
            for name, entry in getattr(case, key).items()
        }
        for key in ("fuels", "units")
    }
    if case.electricity_price is not None:
        update["electricity_price"] = change(np.asarray(case.electricity_price))
    return case.model_copy(update=update)


def _quarters(conditions: Conditions) -> NDArray[np.intp]:
    """Counted from 0."""
    return np.asarray(wall_clock(conditions.times, conditions.timezone).quarter) - 1
