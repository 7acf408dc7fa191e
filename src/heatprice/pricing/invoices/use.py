"""Who is invoiced for a month, for which days, and for how much heat in each hour."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from heatprice.core.clock import day_start, wall_clock
from heatprice.plant.series import Array
from heatprice.pricing.invoices.estimates import UsePattern, estimated_kwh
from heatprice.pricing.invoices.lines import KWH_DECIMALS
from heatprice.pricing.tariffs.metered import some_names
from heatprice.pricing.tariffs.settings import Contract

_GRACE_HOURS = 24  # a meter may be silent for this long at either end of the month, without a word
_LONGEST_SILENCE_HOURS = 31 * 24  # before the month; a meter that is silent for longer has been removed


def next_month(month: date) -> date:
    """The first day of the month after that of a day."""
    return (month.replace(day=1) + timedelta(days=31)).replace(day=1)


def month_hours(month: date, timezone: str) -> pd.DatetimeIndex:
    start, end = day_start(month, timezone), day_start(next_month(month), timezone)
    return pd.date_range(start, end, freq="h", inclusive="left", name="time")


@dataclass(frozen=True, eq=False)
class MeterReadings:
    """By hour, with a column for each customer."""

    use_kw: pd.DataFrame  # NaN where there is no usable reading
    interpolated: pd.DataFrame  # the hours whose value is an even share of a counter's step
    temperature_c: pd.Series | None = None


@dataclass(frozen=True, eq=False)
class BilledUse:
    kwh: pd.DataFrame  # the month's hours; NaN where a customer is not supplied
    estimated: pd.DataFrame
    days: dict[str, tuple[date, date]]  # the first and last of supply
    warnings: list[str]


def billed_use(
    readings: MeterReadings,
    month: date,
    timezone: str,
    contracts: Mapping[str, Contract],
    invoiced_kwh: pd.DataFrame,
) -> BilledUse:
    """`invoiced_kwh` is what has been billed in the months before and after this one."""
    own, read = month_hours(month, timezone), readings.use_kw.index
    hours = pd.date_range(min(own[0], read[0]), max(own[-1], read[-1]), freq="h")
    span = slice(first := hours.get_loc(own[0]), first + len(own))
    pattern, local_days = (
        UsePattern.of(hours, timezone, readings.temperature_c),
        wall_clock(own, timezone).date,
    )
    read_at, invoiced_at = hours.get_indexer(read), hours.get_indexer(invoiced_kwh.index)
    use_kw, marks, invoiced = (
        table.to_numpy().T for table in (readings.use_kw, readings.interpolated, invoiced_kwh)
    )
    last_month = invoiced_kwh[invoiced_kwh.index < own[0]]
    earlier = set(last_month.columns[last_month.notna().any()])
    knows_earlier = bool(earlier) or first > _GRACE_HOURS
    kwh, estimated, days = {}, {}, {}
    unusual: dict[str, list[str]] = {case: [] for case in _UNUSUAL}
    for place, name in enumerate(readings.use_kw.columns):
        kw, interpolated = _placed(use_kw[place], read_at, len(hours)), np.zeros(len(hours), bool)
        interpolated[read_at] = marks[place]
        supplied, case = _supplied(
            kw, span, local_days, contracts.get(name), knows_earlier and name not in earlier
        )
        if case:
            unusual[case].append(name)
        if not supplied.any():
            continue
        billed = np.full(len(hours), np.nan)
        if name in invoiced_kwh.columns:
            billed = _placed(invoiced[invoiced_kwh.columns.get_loc(name)], invoiced_at, len(hours))
        filled = estimated_kwh(kw, interpolated, span, billed, pattern)
        kwh[name] = np.where(supplied, filled.round(KWH_DECIMALS), np.nan)
        estimated[name] = supplied & (np.isnan(kw[span]) | interpolated[span])
        days[name] = tuple(local_days[supplied][[0, -1]])
    warnings = [_UNUSUAL[case].format(some_names(names)) for case, names in unusual.items() if names]
    return BilledUse(pd.DataFrame(kwh, own), pd.DataFrame(estimated, own), days, warnings)


_UNUSUAL = {
    "absent": "Not invoiced, for lack of readings in or near the month: {}.",
    "new": "First read during the month, and invoiced from that day: {}. "
    "For another day, give `from` in bills.contracts.",
    "late": "The month starts without readings, and is estimated: {}. "
    "If they moved in, give `from` in bills.contracts.",
    "ended": "The readings stop before the month ends, and the rest is estimated: {}. "
    "If they moved out, give `to` in bills.contracts.",
}


def _placed(values: Array, places: np.ndarray, length: int) -> Array:
    """A place of -1 is none."""
    placed = np.full(length + 1, np.nan)
    placed[places] = values
    return placed[:-1]


def _supplied(
    kw: Array, month: slice, days: np.ndarray, contract: Contract | None, may_be_new: bool
) -> tuple[np.ndarray, str | None]:
    """The hours of the month that are billed, and the key of what is unusual about them."""
    supplied, known = np.ones(len(days), bool), np.flatnonzero(~np.isnan(kw)) - month.start
    if contract:
        supplied = (days >= contract.first) & (days <= contract.last)
    if not supplied.any():
        return supplied, None
    start, end = np.flatnonzero(supplied)[[0, -1]]
    if not len(known) or (not contract and (known[0] > end or known[-1] < -_LONGEST_SILENCE_HOURS)):
        return np.zeros(len(days), bool), "absent"
    if known[0] >= start + _GRACE_HOURS:
        if may_be_new and known[0] <= end and not (contract and contract.first > date.min):
            return supplied & (days >= days[known[0]]), "new"
        return supplied, "late"
    return supplied, "ended" if known[-1] < end - _GRACE_HOURS else None
