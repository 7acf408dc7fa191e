"""What each customer's fixed, capacity and flow charges for a month rest on, by the rules of `bills`."""

import math
from datetime import date

import pandas as pd

from heatprice.core.clock import day_start
from heatprice.pricing.invoices.lines import Basis
from heatprice.pricing.invoices.use import BilledUse, MeterReadings, next_month
from heatprice.pricing.tariffs.capacity import capacity_per_year, charged_capacity
from heatprice.pricing.tariffs.flow import WaterReadings, flow_charges
from heatprice.pricing.tariffs.tariff import Tariff
from heatprice.pricing.tariffs.year import BillingYear


def charge_bases(
    tariff: Tariff,
    worth: float,
    use: BilledUse,
    readings: MeterReadings,
    water: WaterReadings,
    month: date,
    timezone: str,
) -> tuple[list[Basis], list[str]]:
    """In the order of `use`, and warnings. `worth` is the tariff's currency in that of the invoices."""
    table, warnings = pd.DataFrame(index=use.kwh.columns), []
    if tariff.fixed_per_year:
        table["fixed_per_year"] = worth * tariff.fixed_per_year
    if capacity := tariff.capacity:
        # Readings after the month are left out, so that a longer file gives the same invoice.
        start = day_start(next_month(month.replace(year=month.year - 1)), timezone)
        recent = BillingYear(pd.date_range(start, use.kwh.index[-1], freq="h"), timezone)
        charged = charged_capacity(capacity, readings.use_kw[table.index], recent, readings.temperature_c)
        table["capacity_kw"] = capacity.share * charged.kw
        table["capacity_per_year"] = worth * capacity_per_year(capacity, charged.kw.to_numpy())
        warnings += charged.warnings
    if (flow := tariff.flow) and month.month in flow.months:
        metered, unmetered = flow_charges(flow, use.kwh, water)
        warnings += unmetered
        if flow.price_per_m3:
            table["volume_m3"], table["price_per_m3"] = metered["volume_m3"], worth * flow.price_per_m3
        if terms := flow.return_temperature:
            table["return_c"], table["reference_c"] = metered["return_c"], terms.reference_c
            table["return_charge"] = worth * metered["return_charge"]
    bases = [
        Basis(
            first_day=first,
            last_day=last,
            **{k: v for k, v in zip(table, row, strict=True) if math.isfinite(v)},
        )
        for (first, last), row in zip(use.days.values(), table.to_numpy(float).tolist(), strict=True)
    ]
    return bases, warnings
