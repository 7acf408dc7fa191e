"""The prices from which floors and caps are set a year ahead (Steinegger et al., 2.2.2 and 2.2.3)."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.errors import InputError
from heatprice.network.market.case import MarketCase
from heatprice.network.market.settings import Futures, LastYear
from heatprice.plant.dated import Dated, DatedColumn
from heatprice.plant.series import Array, Figure

_MOST_UNQUOTED = pd.Timedelta(days=7)  # exchanges close around New Year


class PriceRange(NamedTuple):
    """By quarter: the price for the floors, and that for the caps."""

    low: Array
    high: Array


def known_prices(case: MarketCase) -> dict[str, PriceRange]:
    """By the key of the price. Futures go before last year's prices."""
    futures = _by_key(case.market.futures)
    known = {
        key: PriceRange(np.array([np.mean(q) for q in quarters]), np.array([max(q) for q in quarters]))
        for key, quarters in futures.items()
    }
    past = {key: figure for key, figure in _by_key(case.market.last_year).items() if key not in futures}
    return known | {key: _from_last_year(case, key, figure) for key, figure in past.items()}


def needed_prices(case: MarketCase) -> list[str]:
    """The keys of the prices that the bidders' limits depend on."""
    fuels = {unit.fuel: case.fuels[unit.fuel] for unit in case.bidders.values() if unit.fuel in case.fuels}
    needs = {
        "co2_price": any(fuel.co2_t_per_mwh for fuel in fuels.values()),
        "electricity_price": any(
            u.electric_efficiency or case.buys_at_spot(u) for u in case.bidders.values()
        ),
    }
    return [*(key for key, needed in needs.items() if needed), *(f"fuels.{name}" for name in fuels)]


def _by_key(prices: LastYear | Futures) -> dict[str, Any]:
    given = {key: value for key, value in prices if key != "fuels" and value is not None}
    return given | {f"fuels.{name}": value for name, value in prices.fuels.items()}


def _from_last_year(case: MarketCase, key: str, figure: Figure) -> PriceRange:
    """CO2 at the year's extremes, a fuel as in its last quarter, and electricity as in the same quarter."""
    is_fuel = key.startswith("fuels.")
    prices = _last_year(case, key, figure, first_month=10 if is_fuel else 1)
    if key == "electricity_price":
        quarters = prices.index.quarter
        dearest_month = prices.groupby(prices.index.month).transform("mean").groupby(quarters).max()
        return PriceRange(prices.groupby(quarters).mean().to_numpy(), dearest_month.to_numpy())
    return PriceRange(np.full(4, prices.mean() if is_fuel else prices.min()), np.full(4, prices.max()))


def _last_year(case: MarketCase, key: str, figure: Figure, first_month: int) -> pd.Series:
    """On the local clock, from a month to the year's end."""
    year, zone = case.start.year - 1, case.timezone
    edges = (f"{year}-01-01", f"{year}-{first_month:02}-01", f"{year + 1}-01-01")
    new_year, first, end = (pd.Timestamp(edge, tz=zone) for edge in edges)
    times = pd.date_range(new_year, end, freq="h", inclusive="left").tz_convert("UTC")
    if isinstance(figure, Dated):
        begins = figure.begins(zone) or first
        ends = figure.ends(zone) if isinstance(figure, DatedColumn) else end
        is_late = begins > first + _MOST_UNQUOTED
        if is_late or ends < end - _MOST_UNQUOTED:
            fault, when = ("begins", begins) if is_late else ("ends", ends)
            raise InputError(
                f"market.last_year.{key}: {fault} on {when.tz_convert(zone):%Y-%m-%d}, but the case starts "
                f"in {year + 1}. Give the prices from {first:%Y-%m-%d} to {year}-12-31."
            )
        values = figure.at(times, zone, 1)
    elif len(listed := np.atleast_1d(figure)) in (4, 12):
        values = listed[(wall_clock(times, zone).month - 1) * len(listed) // 12]
    else:
        count = max(len(listed), len(times))
        times = pd.date_range(new_year, end, periods=count + 1)[:-1].tz_convert("UTC")
        values = listed[np.arange(count) * len(listed) // count]
    return pd.Series(values, wall_clock(times, zone))[times >= first]
