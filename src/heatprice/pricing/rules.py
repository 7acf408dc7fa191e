"""From costs to a price: the levelized cost of heat, and the two rules that it is compared with.

Each gives the cost per MWh as an array of [fuel, capital, O&M] by hour. Sections and equations are those of
Li, Wallin and Song (2017).
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.plant.plant import Plant
from heatprice.plant.series import Array
from heatprice.pricing.fixed import FixedRates, Reference, yearly_fixed_costs
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Production

PARTS = ("fuel", "capital", "om", "profit")


def levelized_cost(
    plant: Plant, production: Production, rates: FixedRates, period_ends: Sequence[int]
) -> Array:
    """The units' LCOH, weighted by their heat (eq. 3-3). NaN in an hour without demand."""
    heat_mw = production.dispatch.heat_mw
    capital, fixed_om = np.sum([rates.by_unit[name] * heat_mw[name] for name in heat_mw], axis=0)
    made = np.array([production.fuel_cost, capital, production.variable_om + fixed_om])
    delivered = cost_of_delivered_heat(plant, production, made, period_ends)
    per_mwh = delivered / np.where(production.demand_mw > 0, production.demand_mw, np.nan)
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


def price_and_parts(cost: Array, profit: float, settings: PricingSettings) -> dict[str, Array]:
    """Add the profit. A floor or a cap changes the profit alone, so that the parts still add up."""
    total = cost.sum(axis=0)
    margin = 0.0 if settings.rule == "marginal" else profit
    price = np.clip(total * (1 + margin), settings.floor, settings.cap)
    return {"price": price, **dict(zip(PARTS, [*cost, price - total], strict=True))}


def price_summary(prices: pd.DataFrame) -> dict[str, float]:
    """The headline figures of a price table. The mean is weighted by demand, where there is any."""
    priced = prices.dropna(subset="price")
    demand_mwh, revenue = float(priced["demand_mw"].sum()), float(priced["price"] @ priced["demand_mw"])
    return {
        "mean_price": revenue / demand_mwh if demand_mwh else float(priced["price"].mean()),
        "min_price": float(priced["price"].min()),
        "max_price": float(priced["price"].max()),
        "demand_mwh": demand_mwh,
        "revenue": revenue,
    }


def cost_of_delivered_heat(
    plant: Plant, production: Production, cost: Array, period_ends: Sequence[int]
) -> Array:
    """Stored heat carries its cost: move costs, by [part, hour], from the hours of making to those of use.

    The stores are one account at weighted average cost. In each hour, heat that is made and heat that is
    drawn form one pool, which customers and stores share by the MWh. A period opens with the value that it
    closes with, and its standing losses fall evenly on its heat. So each period pays its own costs exactly.
    """
    dispatch, demand_mw, stores = production.dispatch, production.demand_mw, plant.stores
    if not dispatch.level_mwh:
        return cost
    drawn_mwh = sum(dispatch.heat_mw[name] / store.discharge_efficiency for name, store in stores.items())
    drawn = _share(np.asarray(drawn_mwh), np.sum(list(dispatch.level_mwh.values()), axis=0))
    stored = _share(np.sum(list(dispatch.charge_mw.values()), axis=0), demand_mw)
    sizes_mwh = [store.capacity_mwh + 1e-12 for store in stores.values()]
    kept = 1 - float(np.average([store.loss_per_hour for store in stores.values()], weights=sizes_mwh))

    delivered = np.empty_like(cost)
    for hours in (slice(first, stop) for first, stop in pairwise([0, *period_ends])):
        carried = kept * (1 - drawn[hours] * (1 - stored[hours]))
        value = _opening_values(carried, cost[:, hours] * stored[hours])
        delivered[:, hours] = (cost[:, hours] + drawn[hours] * kept * value) * (1 - stored[hours])
        if demand_mwh := demand_mw[hours].sum():
            lost = (cost[:, hours] - delivered[:, hours]).sum(axis=1)
            delivered[:, hours] += np.outer(lost, demand_mw[hours] / demand_mwh)
    return delivered


def _share(part: Array, rest: Array) -> Array:
    return np.divide(part, part + rest, out=np.zeros_like(part), where=part > 1e-12)


def _opening_values(carried: Array, added: Array) -> Array:
    """The periodic solution of value[t + 1] = carried[t] * value[t] + added[t], for each part."""
    from_empty = np.zeros((len(added), len(carried) + 1))
    for hour, share in enumerate(carried):
        from_empty[:, hour + 1] = share * from_empty[:, hour] + added[:, hour]
    left_of_opening = np.concatenate([[1.0], np.cumprod(carried)])
    turnover = 1 - left_of_opening[-1]
    opening = from_empty[:, -1] / turnover if turnover > 1e-9 else np.zeros(len(added))
    return (from_empty + np.outer(opening, left_of_opening))[:, :-1]
