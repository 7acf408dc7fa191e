"""A tariff laid over the hours of a year."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.errors import InputError
from heatprice.plant.series import Array
from heatprice.pricing.tariffs.tariff import DynamicEnergy, SeasonalEnergy, Tariff, TemperatureEnergy
from heatprice.pricing.tariffs.year import BillingYear

_LEAST_PRICED_SHARE = 0.8


class TooFewPrices(InputError):
    """What the energy price follows is unknown for much of the year."""


@dataclass(frozen=True, eq=False)
class Rates:
    tariff: Tariff
    currency: str
    price_per_mwh: Array  # by hour
    estimated: NDArray[np.bool_]  # the hours that lack a price, and have the mean one
    flow_hours: Array  # 1 where the flow is charged
    scale: float = 1.0  # on every charge
    capacity: pd.DataFrame | None = None  # by customer, where it is not the year's own: `kw`, `daily_peak_kw`
    flow_per_mwh: pd.Series | None = None  # by customer, where the water is metered

    @cached_property
    def varies(self) -> bool:
        return bool(np.ptp(self.price_per_mwh) > 0)

    def scaled(self, factor: float, currency: str) -> Self:
        return replace(self, scale=self.scale * factor, currency=currency)


def lay_out(
    tariff: Tariff,
    currency: str,
    year: BillingYear,
    temperature_c: pd.Series | None = None,
    dynamic_price: pd.Series | None = None,
) -> Rates:
    """Heat in an hour without a price is never free: it is billed at the mean price."""
    price = _energy_price(tariff, year, temperature_c, dynamic_price)
    estimated = np.isnan(price)
    if estimated.mean() > 1 - _LEAST_PRICED_SHARE:
        needs = (
            "data.weather" if tariff.energy.kind == "temperature" else "data.demand and the plant's inputs"
        )
        raise TooFewPrices(
            f"only {(~estimated).sum():,} of the {len(price):,} hours from {year} have a price. "
            f"Give {needs} for that period."
        )
    flow_hours = np.isin(year.local.month, tariff.flow.months if tariff.flow else ()).astype(float)
    return Rates(tariff, currency, np.where(estimated, np.nanmean(price), price), estimated, flow_hours)


def _energy_price(
    tariff: Tariff, year: BillingYear, temperature_c: pd.Series | None, dynamic_price: pd.Series | None
) -> Array:
    def by_hour(series: pd.Series | None) -> Array:
        return pd.Series(series, dtype=float).reindex(year.hours).to_numpy()

    match energy := tariff.energy:
        case DynamicEnergy():
            return by_hour(dynamic_price)
        case SeasonalEnergy():
            prices = {month: season.price_per_mwh for season in energy.seasons for month in season.months}
            return year.local.month.map(prices).to_numpy(float)
        case TemperatureEnergy():
            outdoor_c, steps = by_hour(temperature_c), sorted(energy.steps, key=lambda step: step.below_c)
            return np.select(
                [np.isnan(outdoor_c), *(outdoor_c < step.below_c for step in steps)],
                [np.nan, *(step.price_per_mwh for step in steps)],
                energy.price_per_mwh,
            )
        case _:
            return np.full(len(year.hours), energy.price_per_mwh)
