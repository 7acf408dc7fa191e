"""The kW that a customer is charged for, and what they cost a year. Bills and invoices share both."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR, wall_clock
from heatprice.core.errors import InputError
from heatprice.plant.series import Array
from heatprice.pricing.tariffs.metered import KW_PER_MW, Load, MeteredUse, column_blocks, some_names
from heatprice.pricing.tariffs.tariff import Capacity
from heatprice.pricing.tariffs.year import BillingYear

_HEATING_BELOW_C = 10  # warmer days bend the line, as hot water takes over
_FEWEST_DAYS, _LEAST_SPREAD_K = 14, 1.0  # of cold days, for a line through them
_LEAST_SHARE_OF_YEAR = 0.9


def capacity_per_year(capacity: Capacity, kw: Array) -> Array:
    """The yearly charge. The bracket is that of the charged kW, which is `share` of `kw`."""
    charged_kw = capacity.share * kw
    charge = (capacity.price_per_kw_year or 0.0) * charged_kw
    for bracket in sorted(capacity.brackets, key=lambda bracket: bracket.from_kw):
        within = (charged_kw.round(9) >= bracket.from_kw) & (charged_kw > 0)
        charge = np.where(within, bracket.fixed_per_year + bracket.price_per_kw_year * charged_kw, charge)
    return charge


def measured_kw(capacity: Capacity, load: Load) -> Array:
    """On any basis but the signature. Part of a year's use is scaled to a whole year's."""
    if capacity.hours:
        hours = np.array([[capacity.hours_by_customer.get(name, capacity.hours)] for name in load.names])
        return KW_PER_MW * load.mwh() / hours / np.where(load.years > 0, load.years, 1)
    return load.peak_kw if capacity.basis == "hourly_peak" else load.daily_peak_kw


def signature_kw(metered: MeteredUse, temperature_c: pd.Series, design_c: float) -> Array:
    """The least-squares line through the cold days' mean use against their mean temperature, at `design_c`.

    Use that does not rise with the cold gets its mean. Too few or too like days give NaN.
    """
    starts, lengths = metered.year.day_starts, metered.year.day_lengths
    outdoor_c = np.add.reduceat(temperature_c.reindex(metered.year.hours).to_numpy(float), starts) / lengths
    whole = np.add.reduceat(metered.known, starts, axis=1, dtype=int) == lengths
    counts = whole & (outdoor_c < _HEATING_BELOW_C)
    days = counts.sum(axis=1, keepdims=True)

    def mean(daily: Array) -> Array:
        return np.where(counts, daily, 0).sum(axis=1, keepdims=True) / np.maximum(days, 1)

    daily_kw, colder_k = np.add.reduceat(metered.kw, starts, axis=1) / lengths, mean(outdoor_c) - outdoor_c
    variance = mean(colder_k**2)
    variance[(days < _FEWEST_DAYS) | (variance < _LEAST_SPREAD_K**2)] = np.nan
    kw_per_k = np.maximum(mean(colder_k * daily_kw) / variance, 0)
    return np.maximum(mean(daily_kw) + kw_per_k * (mean(outdoor_c) - design_c), 0)


@dataclass(frozen=True, eq=False)
class ChargedCapacity:
    kw: pd.Series  # by customer, before the tariff's `share`
    warnings: list[str]


def charged_capacity(
    capacity: Capacity, use_kw: pd.DataFrame, recent: BillingYear, temperature_c: pd.Series | None
) -> ChargedCapacity:
    """`use_kw` holds every reading, and `recent` is the year that ends with the billed hours."""
    agreed = pd.Series(capacity.kw_by_customer, dtype=float).reindex(use_kw.columns)
    use_kw, warnings = use_kw.loc[:, agreed.isna()], []
    if use_kw.columns.empty:
        return ChargedCapacity(agreed, [])
    if capacity.basis == "signature" and temperature_c is None:
        raise InputError("capacity: a signature needs the outdoor temperature. Give data.weather=FILE.")
    year = recent
    if capacity.years_back:
        number = recent.local[-1].year - capacity.years_back
        year = BillingYear(
            use_kw.index[wall_clock(use_kw.index, year.timezone).year == number], year.timezone
        )
        if year.hours.empty:
            raise InputError(
                f"capacity: it is measured in {number}, of which data.customers has no readings. "
                "Add that year's file to the list, or state each customer's in kw_by_customer."
            )
    found = _measure(capacity, use_kw, year, temperature_c)
    if capacity.years_back and len(new := found.index[found["kw"].isna()]):
        found.loc[new] = _measure(capacity, use_kw[new], recent, temperature_c)
        warnings.append(f"No capacity from {year}: {some_names(new)}. The latest twelve months stand in.")
    if capacity.basis == "signature" and len(few := found.index[found["kw"].isna()]):
        found.loc[few, "kw"] = found.loc[few, "daily_peak_kw"]
        warnings.append(
            f"Too few cold days for a signature: {some_names(few)}. The highest daily mean serves."
        )
    if len(short := found.index[found["known_hours"] < _LEAST_SHARE_OF_YEAR * HOURS_PER_YEAR]):
        warnings.append(
            f"The capacity rests on under a year of readings, and so on the season: {some_names(short)}. "
            "Add earlier readings to data.customers, or state it in the tariff's kw_by_customer."
        )
    return ChargedCapacity(agreed.fillna(found["kw"]).fillna(0), warnings)


def _measure(
    capacity: Capacity, use_kw: pd.DataFrame, year: BillingYear, temperature_c: pd.Series | None
) -> pd.DataFrame:
    def blocks() -> Iterator[pd.DataFrame]:
        for block_kw in column_blocks(use_kw):
            metered = MeteredUse(block_kw.reindex(year.hours), year)
            known = metered.known.sum(axis=1, keepdims=True)
            if capacity.design_c is not None:
                kw = signature_kw(metered, temperature_c, capacity.design_c)
            else:
                kw = np.where(known > 0, measured_kw(capacity, metered), np.nan)
            columns = ["kw", "daily_peak_kw", "known_hours"]
            yield pd.DataFrame(np.hstack([kw, metered.daily_peak_kw, known]), metered.names, columns)

    return pd.concat(blocks())
