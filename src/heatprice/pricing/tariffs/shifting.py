"""What an hourly price does to the network when some load can move to cheaper hours."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from heatprice.plant.series import Array
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.tariffs.settings import Shift

_LEAST_SAVING = 0.01  # of the price; nobody moves load for less


@dataclass(frozen=True, eq=False)
class Shifted:
    before_mw: pd.Series
    after_mw: pd.DataFrame  # a column for each tariff
    effects: pd.DataFrame  # a row for each tariff, in the plant's currency


def shift_load(demand_mw: Array, price: Array, shift: Shift) -> tuple[Array, float]:
    """The demand after shifting, and the MWh that moved.

    Each hour offers its flexible share in equal parts to the cheaper hours within reach. An hour takes at
    most that share of its own load, and what it refuses stays put. An hour without a price takes no part.

    >>> shift_load(np.array([32.0, 40, 8]), np.array([1.0, 2, 1]), Shift(share=0.25, hours=1))
    (array([37., 33., 10.]), 7.0)
    """
    reach, flexible_mw = shift.hours, shift.share * demand_mw
    around = sliding_window_view(np.pad(price, reach, constant_values=np.nan), 2 * reach + 1)
    cheaper = around < (price - _LEAST_SAVING * np.abs(price))[:, None]
    giver, offset = np.nonzero(cheaper & (flexible_mw > 0)[:, None])
    taker = giver + offset - reach

    def by_hour(hour: np.ndarray, mw: Array) -> Array:
        return np.bincount(hour, mw, minlength=len(price)).astype(float)

    offered_mw = flexible_mw[giver] / cheaper.sum(axis=1)[giver]
    moved_mw = offered_mw * np.minimum(1, flexible_mw[taker] / by_hour(taker, offered_mw)[taker])
    shifted_mw = demand_mw - by_hour(giver, moved_mw) + by_hour(taker, moved_mw)
    return np.maximum(shifted_mw, 0), float(moved_mw.sum())


def shifting_effects(
    pricer: Pricer, demand_mw: pd.Series, prices: Mapping[str, pd.Series], shift: Shift
) -> Shifted:
    """Customers answer the published prices, and the plant is then run again for what they draw.

    The cost is fuel and variable O&M less the power sold, whichever allocation made the price.
    """
    at_market = replace(pricer, settings=pricer.settings.model_copy(update={"allocation": "market"}))

    def running_cost(load_mw: pd.Series) -> float:
        return float(at_market.price_series(load_mw).running_cost.sum())

    cost_before, after, effects = running_cost(demand_mw), {}, []
    for name, price in prices.items():
        shifted_mw, moved_mwh = shift_load(demand_mw.to_numpy(float), price.to_numpy(float), shift)
        after[name] = load_mw = pd.Series(shifted_mw, demand_mw.index)
        effects.append(
            {
                "tariff": name,
                "moved_mwh": moved_mwh,
                "peak_before_mw": demand_mw.max(),
                "peak_after_mw": load_mw.max(),
                "currency": pricer.currency,
                "cost_before": cost_before,
                "cost_after": running_cost(load_mw) if moved_mwh else cost_before,
                "customers_saving": (price * (demand_mw - load_mw)).sum(),
            }
        )
    return Shifted(demand_mw, pd.DataFrame(after), pd.DataFrame(effects))
