"""From costs to a price: the levelized cost of heat, and the rules that it is compared with.

Each gives the cost per MWh as an array of [fuel, capital, O&M] by hour. Sections and equations are those of
Li, Wallin and Song (2017).
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.plant.plant import Plant
from heatprice.plant.series import Array
from heatprice.pricing.fixed import FixedRates, Reference, yearly_fixed_costs
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Production
from heatprice.pricing.stored_heat import cost_of_delivered_heat, shaped_by_margin

PARTS = ("fuel", "capital", "om", "distribution", "profit", "true_up")


def parts_in(prices: pd.DataFrame) -> list[str]:
    """The columns that add up to the price. Distribution and the true-up are there only if turned on."""
    return [part for part in PARTS if part in prices]


def sold_mw(prices: pd.DataFrame) -> pd.Series:
    """The heat that the price is paid on."""
    return prices["sold_mw" if "sold_mw" in prices else "demand_mw"]


def levelized_cost(
    plant: Plant, production: Production, rates: FixedRates, day_ends: Sequence[int], day_by_day: bool
) -> Array:
    """The units' LCOH, weighted by their heat (eq. 3-3). NaN where there is no demand to bear it."""
    heat_mw = production.dispatch.heat_mw
    capital, fixed_om = np.sum([rates.by_unit[name] * heat_mw[name] for name in heat_mw], axis=0)
    cost = np.array([production.fuel_cost, capital, production.variable_om + fixed_om])
    if production.dispatch.level_mwh:
        # A day that is planned alone leaves its stores as it found them, so its own cost is what it spends.
        own_cost = cost if day_by_day else cost_of_delivered_heat(plant, production, cost)
        per_mwh = shaped_by_margin(production, own_cost, day_ends)
    else:
        per_mwh = cost / np.where(production.demand_mw > 0, production.demand_mw, np.nan)
    per_mwh[1:] += rates.on_all_heat
    return per_mwh


def average_cost(plant: Plant, reference: Reference, settings: PricingSettings) -> Array:
    """All costs of the reference year over all its heat: the cost in cost-plus pricing (section 2.1.1)."""
    yearly = np.sum(list(yearly_fixed_costs(plant, settings).values()), axis=0)
    capital, fixed_om = np.outer(yearly, reference.hours / HOURS_PER_YEAR)
    return np.array([reference.fuel_cost, capital, reference.variable_om + fixed_om]) / reference.demand_mwh


def marginal_cost(production: Production) -> Array:
    """The cost of one more MWh (eq. 2-1), all shown as fuel. It pays nothing toward fixed costs."""
    return np.outer([1.0, 0.0, 0.0], production.dispatch.marginal_cost)


def marginal_plus(
    plant: Plant, production: Production, reference: Reference, settings: PricingSettings
) -> Array:
    """Marginal cost, and one amount that recovers all other cost over the reference year."""
    cost = marginal_cost(production) + average_cost(plant, reference, settings)
    cost[0] -= reference.marginal_revenue / reference.demand_mwh
    return cost


def price_and_parts(
    cost: Array, distribution: Array, profit: float, settings: PricingSettings
) -> dict[str, Array]:
    """Add distribution's [cost, fees] and the profit.

    A floor or a cap changes the profit alone, so that the parts still add up.
    """
    (fuel, capital, om), (network, fees) = cost, distribution
    total = cost.sum(axis=0) + network
    margin = 0.0 if settings.rule == "marginal" else profit
    price = np.clip(total * (1 + margin) - fees, settings.floor, settings.cap)
    parts = fuel, capital, om, network - fees, price - (total - fees)
    return {"price": price, **dict(zip(PARTS, parts, strict=False))}


def price_summary(prices: pd.DataFrame) -> dict[str, float]:
    """The headline figures of a price table. The mean is weighted by the heat sold, where there is any."""
    priced = prices.dropna(subset="price")
    sold_mwh, revenue = float(sold_mw(priced).sum()), float(priced["price"] @ sold_mw(priced))
    return {
        "mean_price": revenue / sold_mwh if sold_mwh else float(priced["price"].mean()),
        "min_price": float(priced["price"].min()),
        "max_price": float(priced["price"].max()),
        "demand_mwh": float(priced["demand_mw"].sum()),
        **({"sold_mwh": sold_mwh} if "sold_mw" in prices else {}),
        "revenue": revenue,
    }
