"""The charge for the water that passes a customer, and for how warm it returns. For bills and invoices."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError
from heatprice.core.water import LIQUID_C, WATER_KWH_PER_M3_K
from heatprice.plant.series import Array
from heatprice.pricing.tariffs.metered import KW_PER_MW, column_blocks, some_names
from heatprice.pricing.tariffs.tariff import Flow, ReturnTemperature


@dataclass(frozen=True, eq=False)
class WaterReadings:
    """By hour, with a column for each customer."""

    volume_m3: pd.DataFrame | None = None
    return_c: pd.DataFrame | None = None


def m3_per_mwh(flow: Flow, names: Sequence[str]) -> Array:
    """From the stated cooling; NaN where the tariff states none."""
    cooling_k = np.array([flow.cooling_k_by_customer.get(name, flow.cooling_k) for name in names], float)
    return KW_PER_MW / (WATER_KWH_PER_M3_K * cooling_k)


def return_price_per_mwh(terms: ReturnTemperature, return_c: Array) -> Array:
    """Negative for a bonus.

    >>> terms = ReturnTemperature(reference_c=40, charge_per_mwh_k=3, bonus_per_mwh_k=2, neutral_k=1)
    >>> return_price_per_mwh(terms, np.array([45, 40.5, 35])).tolist()
    [12.0, 0.0, -8.0]
    """
    bonus = terms.charge_per_mwh_k if terms.bonus_per_mwh_k is None else terms.bonus_per_mwh_k
    above_k = np.maximum(return_c - terms.reference_c - terms.neutral_k, 0)
    below_k = np.maximum(terms.reference_c - return_c - terms.neutral_k, 0)
    return terms.charge_per_mwh_k * above_k - bonus * below_k


def flow_charges(flow: Flow, use_kw: pd.DataFrame, water: WaterReadings) -> tuple[pd.DataFrame, list[str]]:
    """By customer `mwh`, `volume_m3`, `return_c`, `return_charge` and the whole `charge`; and warnings.

    `use_kw` has the hours that are charged, and NaN where a customer is not supplied.
    """
    if flow.return_temperature and water.return_c is None:
        raise InputError(
            "flow.return_temperature: needs the customers' return temperatures. "
            "Give bills.return_temperature.files=FILE, or bills.return_temperature.column=NAME."
        )
    table = pd.concat(_metered(block_kw, water) for block_kw in column_blocks(use_kw))
    warnings, used = [], table["mwh"] > 0
    if flow.price_per_m3:
        unmetered = table.index[table["volume_m3"].isna() & used]
        table["volume_m3"] = table["volume_m3"].fillna(table["mwh"] * m3_per_mwh(flow, list(table.index)))
        if len(unknown := table.index[table["volume_m3"].isna() & used]):
            raise InputError(
                f"flow: no volume is metered for {some_names(unknown)}. Give bills.volume.files=FILE or "
                "bills.volume.column=NAME, or add cooling_k to the tariff."
            )
        if len(unmetered) and water.volume_m3 is not None:
            warnings.append(f"No metered volume: {some_names(unmetered)}. It follows from cooling_k.")
    table["return_charge"] = 0.0
    if terms := flow.return_temperature:
        price = return_price_per_mwh(terms, table["return_c"].to_numpy())
        table["return_charge"] = np.nan_to_num(table["mwh"] * price)
        if len(unknown := table.index[table["return_c"].isna() & used]):
            warnings.append(f"No return temperature: {some_names(unknown)}. They get no charge or bonus.")
    table["charge"] = flow.price_per_m3 * table["volume_m3"].fillna(0) + table["return_charge"]
    return table, warnings


def _metered(use_kw: pd.DataFrame, water: WaterReadings) -> pd.DataFrame:
    """An hour without a volume takes the customer's m³ per kWh. The temperature is weighted by volume."""

    def beside(readings: pd.DataFrame | None) -> Array:
        if readings is None:
            return np.full(use_kw.shape, np.nan)
        return readings.reindex(columns=use_kw.columns).reindex(use_kw.index).to_numpy(float)

    def ratio(above: Array, below: Array) -> Array:
        return above / np.where(below > 0, below, np.nan)

    kwh, m3, return_c = use_kw.to_numpy(float), beside(water.volume_m3), beside(water.return_c)
    metered, kwh = (m3 >= 0) & ~np.isnan(kwh), np.nan_to_num(kwh)
    m3_per_kwh = ratio(np.where(metered, m3, 0).sum(axis=0), (kwh * metered).sum(axis=0))
    m3 = np.where(metered, m3, np.where(kwh > 0, kwh * m3_per_kwh, 0))
    volume_m3 = m3.sum(axis=0)
    weights = np.where(np.isnan(volume_m3), kwh, m3) * ((return_c > LIQUID_C[0]) & (return_c < LIQUID_C[1]))
    columns = {
        "mwh": kwh.sum(axis=0) / KW_PER_MW,
        "volume_m3": volume_m3,
        "return_c": ratio(np.nansum(weights * return_c, axis=0), weights.sum(axis=0)),
    }
    return pd.DataFrame(columns, use_kw.columns)
