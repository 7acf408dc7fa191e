"""What a load costs under a tariff (Li, Wallin and Song 2017, eq. 3-6 and 3-7)."""

from collections.abc import Mapping
from typing import Protocol

import numpy as np

from heatprice.plant.series import Array
from heatprice.pricing.tariffs.metered import KW_PER_MW, MeteredUse
from heatprice.pricing.tariffs.rates import Rates
from heatprice.pricing.tariffs.tariff import Capacity, Flow, SubscribedEnergy

COMPONENTS = ("fixed", "capacity", "energy", "flow")
_WATER_KWH_PER_M3_K = 1.163


class Load(Protocol):
    """Customers' heat, or a part of it. Each array has a row for each customer."""

    names: list[str]
    years: Array  # the share of a year that the customer is connected
    peak_kw: Array

    @property
    def daily_peak_kw(self) -> Array:
        """The highest mean of a local day."""

    def mwh(self, weights: Array | None = None) -> Array:
        """The heat of all hours, each multiplied by its weight."""

    def mwh_above(self, level_kw: Array) -> Array:
        """The heat that is used above a level."""


def charges(rates: Rates, load: Load) -> dict[str, Array]:
    """The bill by component. Part of a year bears that part of the yearly charges."""
    tariff, nothing = rates.tariff, np.zeros_like(load.years)
    energy = load.mwh(rates.price_per_mwh) if rates.varies else rates.price_per_mwh[0] * load.mwh()
    if isinstance(subscribed := tariff.energy, SubscribedEnergy):
        energy = energy + _surcharge_per_mwh(subscribed) * load.mwh_above(subscribed.share * load.peak_kw)
    parts = (
        tariff.fixed_per_year * load.years,
        _capacity_charge(tariff.capacity, load) if tariff.capacity else nothing,
        energy,
        _flow_price_per_mwh(tariff.flow, load) * load.mwh(rates.flow_hours) if tariff.flow else nothing,
    )
    return {name: rates.scale * part for name, part in zip(COMPONENTS, parts, strict=True)}


def total_charge(rates: Rates, load: Load) -> Array:
    fixed, *others = charges(rates, load).values()
    return sum(others, fixed)


def hourly_income(rates: Rates, metered: MeteredUse, bills: Mapping[str, Array]) -> Array:
    """What these customers pay together in each hour. Yearly charges are spread evenly over their hours."""
    tariff = rates.tariff
    by_use = rates.price_per_mwh * metered.total_kw
    if isinstance(subscribed := tariff.energy, SubscribedEnergy):
        above_kw = metered.kw_above(subscribed.share * metered.peak_kw)
        by_use += _surcharge_per_mwh(subscribed) * above_kw.sum(axis=0)
    if tariff.flow:
        by_use += rates.flow_hours * (_flow_price_per_mwh(tariff.flow, metered)[:, 0] @ metered.kw)
    standing = (bills["fixed"] + bills["capacity"])[:, 0] / np.maximum(metered.connected_hours[:, 0], 1)
    return rates.scale * by_use / KW_PER_MW + (standing @ metered.connected if standing.any() else 0)


def _capacity_charge(capacity: Capacity, load: Load) -> Array:
    if capacity.hours:  # a part year's use is already that part of a year's
        kw_years = KW_PER_MW * load.mwh() / _by_customer(load, capacity.hours, capacity.hours_by_customer)
    else:
        kw_years = load.years * (load.peak_kw if capacity.basis == "hourly_peak" else load.daily_peak_kw)
    return capacity.price_per_kw_year * capacity.share * kw_years


def _surcharge_per_mwh(energy: SubscribedEnergy) -> float:
    return energy.above_price_per_mwh - energy.price_per_mwh


def _flow_price_per_mwh(flow: Flow, load: Load) -> Array:
    cooling_k = _by_customer(load, flow.cooling_k, flow.cooling_k_by_customer)
    return flow.price_per_m3 * KW_PER_MW / (_WATER_KWH_PER_M3_K * cooling_k)


def _by_customer(load: Load, usual: float, exceptions: Mapping[str, float]) -> Array:
    return np.array([[exceptions.get(name, usual)] for name in load.names])
