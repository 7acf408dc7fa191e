"""What heat costs when it is used, where stores part that from when it is made."""

from collections.abc import Sequence

import numpy as np

from heatprice.plant.plant import Plant
from heatprice.plant.series import Array
from heatprice.pricing.site import Production


def shaped_by_margin(production: Production, cost: Array, day_ends: Sequence[int]) -> Array:
    """Spread each day's own cost, [fuel, capital, O&M] by hour, over its heat. NaN on a day without demand.

    A store ties a day's hours together, so an hour's own cost says little of what its use causes. Each hour
    gets its marginal cost, and one amount for the whole day makes up the rest of each part.
    """
    demand_mw, starts = production.demand_mw, [0, *day_ends[:-1]]
    marginal = np.outer([1.0, 0.0, 0.0], production.dispatch.marginal_cost)
    rest, heat_mwh = (
        np.add.reduceat(each, starts, axis=-1) for each in (cost - marginal * demand_mw, demand_mw)
    )
    per_mwh = rest / np.where(heat_mwh > 0, heat_mwh, np.nan)
    return marginal + np.repeat(per_mwh, np.diff([0, *day_ends]), axis=1)


def cost_of_delivered_heat(plant: Plant, production: Production, cost: Array) -> Array:
    """Stored heat carries its cost: move costs, by [part, hour], from the hours of making to those of use.

    The stores are one account at weighted average cost. In each hour, heat that is made and heat that is
    drawn form one pool, which customers and stores share by the MWh. The plan opens with the value that it
    closes with, and its standing losses fall evenly on its heat. So it pays its own costs exactly, and each
    day bears what it spends and the fall in the stores' value.
    """
    dispatch, demand_mw, stores = production.dispatch, production.demand_mw, plant.stores
    drawn_mwh = sum(dispatch.heat_mw[name] / store.discharge_efficiency for name, store in stores.items())
    drawn = _share(np.asarray(drawn_mwh), np.sum(list(dispatch.level_mwh.values()), axis=0))
    stored = _share(np.sum(list(dispatch.charge_mw.values()), axis=0), demand_mw)
    sizes_mwh = [store.capacity_mwh + 1e-12 for store in stores.values()]
    losses = [production.conditions.along(store.loss_per_hour) for store in stores.values()]
    kept = 1 - np.average(losses, axis=0, weights=sizes_mwh)

    value = _opening_values(kept * (1 - drawn * (1 - stored)), cost * stored)
    delivered = (cost + drawn * kept * value) * (1 - stored)
    return delivered + np.outer((cost - delivered).sum(axis=1), demand_mw / demand_mw.sum())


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
