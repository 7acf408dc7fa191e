"""The market cleared: for a whole case, with its hours settled, or once more for a forecast day."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from heatprice.network.market.case import MarketCase
from heatprice.network.market.clearing import TOLERANCE_MW, Clearing, Rounds, bids, clear, settle_hours
from heatprice.network.market.investment import with_investments
from heatprice.network.market.limits import BidLimits, bid_limits
from heatprice.network.market.offers import Offers, node_demand_mw
from heatprice.plant.capacity import available_mw
from heatprice.plant.conditions import Conditions
from heatprice.plant.series import Array

_STEPS_AT_ONCE = 256  # few enough to stay in the processor's cache


@dataclass(frozen=True)
class Trade:
    """The auctions of all steps, with bids from the full-load hours of the last round."""

    case: MarketCase
    conditions: Conditions
    demand_mw: Array
    offers: Offers
    limits: BidLimits
    rounds: Rounds

    @cached_property
    def lcoh(self) -> Array:
        return self.offers.lcoh(self.rounds.assumed[-1])

    @cached_property
    def bids(self) -> Array:
        return bids(self.lcoh, *self.limits.by_step(self.conditions))

    @cached_property
    def clearing(self) -> Clearing:
        return clear(self.bids, self.offers.offer_mw, self.demand_mw)

    @cached_property
    def sold_mw(self) -> Array:
        return self.clearing.output_mw.sum(axis=1)

    @cached_property
    def system_offer_mw(self) -> Array:
        name = self.case.system_unit
        offer_mw = 0.0 if name is None else available_mw(self.case.units[name], self.conditions)
        return self.conditions.along(offer_mw)

    @cached_property
    def backup_mw(self) -> Array:
        """What the system unit adds where the offers fall short."""
        return np.minimum(_above_tolerance(self.demand_mw - self.sold_mw), self.system_offer_mw)

    @cached_property
    def unserved_mw(self) -> Array:
        return _above_tolerance(self.demand_mw - self.sold_mw - self.backup_mw)

    @cached_property
    def delivered_mw(self) -> Array:
        """By step, then by node. All nodes go short by the same share."""
        served = 1 - self.unserved_mw / np.where(self.demand_mw > 0, self.demand_mw, 1)
        return node_demand_mw(self.case, self.conditions) * served[:, None]

    @property
    def average_price(self) -> float | None:
        """Weighted by the heat sold."""
        return self._per_mwh_sold(np.nan_to_num(self.clearing.price) * self.sold_mw)

    @property
    def unit_cost(self) -> float | None:
        """What customers pay for a MWh: the average price and the market operator's markup."""
        price = self.average_price
        return None if price is None else price * (1 + self.case.market.markup)

    @property
    def average_lcoh_price(self) -> float | None:
        """What the same heat would cost if every unit were paid its own levelised cost."""
        return self._per_mwh_sold(self._lcoh_per_hour)

    def mwh(self, power_mw: Array) -> float:
        """The heat over the case's steps."""
        return float(power_mw.sum()) * self.conditions.step_hours

    def prices(self) -> pd.DataFrame:
        columns = {
            "clearing_price": self.clearing.price,
            "marginal_unit": np.array([*self.offers.names, None], dtype=object)[self.clearing.marginal],
            "demand_mw": self.demand_mw,
            "average_lcoh_price": self._lcoh_per_hour / np.where(self.sold_mw > 0, self.sold_mw, np.nan),
        }
        return pd.DataFrame(columns, self.conditions.times)

    @cached_property
    def _lcoh_per_hour(self) -> Array:
        return (self.lcoh * self.clearing.output_mw).sum(axis=1)

    def _per_mwh_sold(self, money_per_hour: Array) -> float | None:
        return float(money_per_hour.sum() / self.sold_mw.sum()) if self.sold_mw.any() else None


def clear_case(case: MarketCase) -> Trade:
    """Start from every bidder's most hours, and clear until the hours assumed are those achieved."""
    case, conditions = with_investments(case), case.conditions()
    offers, demand_mw = Offers.of(case, conditions), node_demand_mw(case, conditions).sum(axis=1)
    limits = bid_limits(case, conditions, offers, demand_mw)
    floor, cap = limits.by_step(conditions)
    output_mw = np.empty_like(offers.offer_mw)

    def achieve(hours: Array) -> Array:
        for first in range(0, conditions.steps, _STEPS_AT_ONCE):
            steps = slice(first, first + _STEPS_AT_ONCE)
            bid = bids(offers.lcoh(hours, steps), floor[steps], cap[steps])
            output_mw[steps] = clear(bid, offers.offer_mw[steps], demand_mw[steps]).output_mw
        return offers.full_load_hours(output_mw)

    rounds = settle_hours(offers.most_hours(demand_mw), achieve)
    return Trade(case, conditions, demand_mw, offers, limits, rounds)


def _above_tolerance(power_mw: Array) -> Array:
    return np.where(power_mw > 2 * TOLERANCE_MW, power_mw, 0.0)
