"""What a load costs under a tariff (Li, Wallin and Song 2017, eq. 3-6 and 3-7)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from heatprice.plant.series import Array
from heatprice.pricing.tariffs.capacity import capacity_per_year, measured_kw
from heatprice.pricing.tariffs.flow import m3_per_mwh
from heatprice.pricing.tariffs.metered import KW_PER_MW, Load, MeteredUse
from heatprice.pricing.tariffs.rates import Rates
from heatprice.pricing.tariffs.tariff import Capacity, SubscribedEnergy

COMPONENTS = ("fixed", "capacity", "energy", "flow")


def charges(rates: Rates, load: Load) -> dict[str, Array]:
    """The bill by component. Part of a year bears that part of the yearly charges."""
    tariff, nothing = rates.tariff, np.zeros_like(load.years)
    energy = load.mwh(rates.price_per_mwh) if rates.varies else rates.price_per_mwh[0] * load.mwh()
    if isinstance(subscribed := tariff.energy, SubscribedEnergy):
        energy = energy + _surcharge_per_mwh(subscribed) * load.mwh_above(subscribed.share * load.peak_kw)
    parts = (
        tariff.fixed_per_year * load.years,
        _capacity_charge(tariff.capacity, rates.capacity, load) if tariff.capacity else nothing,
        energy,
        _flow_price_per_mwh(rates, load) * load.mwh(rates.flow_hours) if tariff.flow else nothing,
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
        by_use += rates.flow_hours * (_flow_price_per_mwh(rates, metered)[:, 0] @ metered.kw)
    standing = (bills["fixed"] + bills["capacity"])[:, 0] / np.maximum(metered.connected_hours[:, 0], 1)
    return rates.scale * by_use / KW_PER_MW + (standing @ metered.connected if standing.any() else 0)


def _capacity_charge(capacity: Capacity, fixed_kw: pd.DataFrame | None, load: Load) -> Array:
    if fixed_kw is None:
        kw = measured_kw(capacity, load)
    else:  # a part of the load bears the part that it has of the highest daily mean
        whole_kw, peak_kw = fixed_kw.loc[load.names, ["kw", "daily_peak_kw"]].to_numpy().T[:, :, None]
        kw = whole_kw * np.where(peak_kw > 0, load.daily_peak_kw / np.where(peak_kw > 0, peak_kw, 1), 1)
    return load.years * capacity_per_year(capacity, kw)


def _surcharge_per_mwh(energy: SubscribedEnergy) -> float:
    return energy.above_price_per_mwh - energy.price_per_mwh


def _flow_price_per_mwh(rates: Rates, load: Load) -> Array:
    flow = rates.tariff.flow
    assert flow is not None
    if rates.flow_per_mwh is None:
        return flow.price_per_m3 * m3_per_mwh(flow, load.names)[:, None]
    return rates.flow_per_mwh.loc[load.names].to_numpy()[:, None]
