"""The part of a day's price that returns or collects a balance."""

from collections.abc import Mapping
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.pricing.settings import PricingSettings

_BAND = ("price_p10", "price_p90")


def bounded_true_up(prices: pd.DataFrame, per_mwh: float, settings: PricingSettings) -> float:
    """Within `true_up_limit` of one day's mean price, whether that is taken by the hour or by the MWh."""
    price, heat_mw = prices["price"].to_numpy(), prices["demand_mw"].to_numpy()
    if not (priced := np.isfinite(price)).any():
        return np.nan
    price, heat_mw = price[priced], heat_mw[priced]
    weighted = np.average(price, weights=heat_mw if heat_mw.any() else None)
    limit = settings.true_up_limit * min(abs(price.mean()), abs(weighted))
    return float(np.clip(per_mwh, -limit, limit))


def with_true_up(
    prices: pd.DataFrame, per_mwh: Mapping[date, float], settings: PricingSettings, timezone: str
) -> pd.DataFrame:
    """Add each local day's amount, bounded, to its price and band. A floor or a cap changes the profit."""
    days = wall_clock(prices.index, timezone).date
    bounded = {day: bounded_true_up(hours, per_mwh[day], settings) for day, hours in prices.groupby(days)}
    amount = pd.Series([bounded[day] for day in days], prices.index, dtype=float)
    amount = amount.where(prices["price"].notna())
    moved = {
        column: (prices[column] + amount).clip(settings.floor, settings.cap)
        for column in ("price", *_BAND)
        if column in prices
    }
    table = prices.assign(**moved, profit=prices["profit"] + (moved["price"] - (prices["price"] + amount)))
    table.insert(table.columns.get_loc("profit") + 1, "true_up", amount)
    return table
