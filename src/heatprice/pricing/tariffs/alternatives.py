"""What else a customer could heat with, sized for the lowest yearly cost (Li et al. 2017, section 5.2)."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from heatprice.plant.series import Array
from heatprice.pricing.tariffs.billing import stacked
from heatprice.pricing.tariffs.charges import total_charge
from heatprice.pricing.tariffs.comparison import same_income_factors
from heatprice.pricing.tariffs.layers import Base, Cut, DurationCurves, Top
from heatprice.pricing.tariffs.metered import KW_PER_MW, Load, MeteredUse, column_blocks
from heatprice.pricing.tariffs.rates import Rates
from heatprice.pricing.tariffs.year import BillingYear

STAYING, LEAVING = "district_heat", "heat_pump_electric_peak"
SOURCES = {  # of the base and of the top
    STAYING: ("district heat", "district heat"),
    "district_heat_electric_peak": ("district heat", "direct electric"),
    "heat_pump_district_peak": ("heat pump", "district heat"),
    LEAVING: ("heat pump", "direct electric"),
}
COSTS = ("district_heat", "electricity", "capital")
COLUMNS = ("customer", "tariff", "alternative", "total", "currency", *COSTS, "base_kw", "saving", "cheapest")

_READ_LEVELS, _UPPER_LEVELS = 64, 48
_ZOOM, _ZOOMS = 6, 3
_THREADS = 2  # numpy lets go of the interpreter for only about half of this work
_NOISE = 1e-9  # a saving below this share of the cost is a rounding error


@dataclass(frozen=True)
class OwnHeat:
    """In the currency of the tariff that it is held against. Direct electric heating needs no investment."""

    electricity_per_mwh: float
    heat_pump_per_kw_year: float
    scop: float


def size_alternatives(
    use_kw: pd.DataFrame, year: BillingYear, tariffs: Mapping[str, tuple[Rates, OwnHeat]]
) -> pd.DataFrame:
    """A row for each customer, tariff and alternative. The first source covers the use up to `base_kw`."""
    if not tariffs:
        return pd.DataFrame(columns=COLUMNS)

    def size(block_kw: pd.DataFrame) -> list[dict[str, Any]]:
        first_cut = _first_cut(DurationCurves(MeteredUse(block_kw, year)))
        labels = {"customer": np.array(block_kw.columns, dtype=object)[:, None], "alternative": list(SOURCES)}
        return [
            labels | {"tariff": name, "currency": rates.currency} | _compare(first_cut, rates, own)
            for name, (rates, own) in tariffs.items()
        ]

    with ThreadPoolExecutor(_THREADS) as threads:
        return stacked(list(threads.map(size, column_blocks(use_kw))))[list(COLUMNS)]


def _first_cut(curves: DurationCurves) -> Cut:
    """Readings, and levels from the mean to the peak, since a lone peak leaves a wide gap among them."""
    mean_kw, steps = curves.kw.mean(axis=1, keepdims=True), np.linspace(0, 1, _UPPER_LEVELS, endpoint=False)
    upper_kw = np.minimum(mean_kw ** (1 - steps) * curves.metered.peak_kw**steps, curves.metered.peak_kw)
    return Cut(curves, np.hstack([curves.levels_kw(_READ_LEVELS), upper_kw]))


def _compare(first_cut: Cut, rates: Rates, own: OwnHeat) -> dict[str, Any]:
    curves, bases, costs = first_cut.curves, [], []
    for alternative in SOURCES:
        cost_at = partial(_costs, rates, own, alternative)
        if alternative == STAYING:
            base_kw = curves.metered.peak_kw
        elif alternative == LEAVING:
            base_kw = _break_even_level(curves, own)
        else:
            base_kw = _cheapest_level(cost_at, first_cut)
        bases.append(base_kw)
        costs.append(cost_at(Cut(curves, base_kw, all_days=True)))
    parts = np.concatenate(costs, axis=2)
    total = parts.sum(axis=0)
    noise, saving = _NOISE * np.abs(total[:, :1]), total[:, :1] - total
    saving[np.abs(saving) <= noise] = 0
    best = (saving >= saving.max(axis=1, keepdims=True) - noise).argmax(axis=1, keepdims=True)
    return {
        "total": total,
        **dict(zip(COSTS, parts, strict=True)),
        "base_kw": np.hstack(bases),
        "saving": saving,
        "cheapest": np.arange(len(SOURCES)) == best,
    }


def _costs(rates: Rates, own: OwnHeat, alternative: str, cut: Cut) -> Array:
    """[district heat, electricity, capital] by customer and level."""
    costs = np.zeros((len(COSTS), *cut.kw.shape))
    district_heat, electricity, capital = costs
    layers: list[Load] = [cut.curves.metered] if alternative == STAYING else [Base(cut), Top(cut)]
    for source, layer in zip(SOURCES[alternative], layers, strict=False):
        if source == "district heat":
            district_heat += total_charge(rates, layer)
        elif source == "direct electric":
            electricity += own.electricity_per_mwh * layer.mwh()
        else:
            electricity += own.electricity_per_mwh * layer.mwh() / own.scop
            capital += own.heat_pump_per_kw_year * layer.peak_kw * layer.years
    return costs


def _break_even_level(curves: DurationCurves, own: OwnHeat) -> Array:
    """Beside direct electricity, a kW of heat pump pays if it runs for enough hours to save its own cost."""
    saving_per_kwh = own.electricity_per_mwh * (1 - 1 / own.scop) / KW_PER_MW
    if saving_per_kwh <= 0:
        return np.zeros_like(curves.metered.peak_kw)
    hours, all_hours = own.heat_pump_per_kw_year * curves.metered.years / saving_per_kwh, curves.kw.shape[1]
    level_kw = np.take_along_axis(curves.kw, np.minimum(hours, all_hours - 1).astype(int), axis=1)
    return np.where(hours < all_hours, level_kw, 0)


def _cheapest_level(cost_at: Callable[[Cut], Array], cut: Cut) -> Array:
    """The cost may have several dips, so try levels over the whole range, then close in on the best one."""

    def best_of(cut: Cut) -> Array:
        return np.take_along_axis(cut.kw, cost_at(cut).sum(axis=0).argmin(axis=1, keepdims=True), axis=1)

    steps = np.linspace(0, 1, _ZOOM + 1)
    for _ in range(_ZOOMS):
        best, kw = best_of(cut), cut.kw
        lower = np.where(kw < best, kw, kw.min(axis=1, keepdims=True)).max(axis=1, keepdims=True)
        upper = np.where(kw > best, kw, kw.max(axis=1, keepdims=True)).min(axis=1, keepdims=True)
        cut = Cut(cut.curves, np.hstack([best + (lower - best) * steps, best + (upper - best) * steps[1:]]))
    return best_of(cut)


def income_at_risk(alternatives: pd.DataFrame) -> pd.DataFrame:
    """By tariff: who would gain by leaving, what they pay, and the loss if all chose their cheapest."""
    staying, leaving, cheapest = (
        alternatives[rows].set_index(["tariff", "customer"])
        for rows in (
            alternatives["alternative"] == STAYING,
            alternatives["alternative"] == LEAVING,
            alternatives["cheapest"].astype(bool),
        )
    )
    gains = leaving["saving"] > 0
    customers = {
        "gain_by_leaving": gains,
        "income_at_risk": staying["total"] * gains,
        "gain_by_any_change": cheapest["saving"] > 0,
        "income_lost_at_cheapest": staying["total"] - cheapest["district_heat"],
    }
    sums = pd.DataFrame(customers).groupby("tariff", sort=False).sum().astype(float)
    return sums.astype({"gain_by_leaving": "Int64", "gain_by_any_change": "Int64"})


def risk_at_same_income(totals: pd.DataFrame, alternatives: pd.DataFrame, baseline: str) -> pd.DataFrame:
    """By tariff, scaled to the baseline's income and in its currency: who gains by leaving, and their bills.

    What it costs to leave follows no tariff, so the sizing under the baseline serves for all.
    """
    leaving = alternatives[(alternatives["tariff"] == baseline) & (alternatives["alternative"] == LEAVING)]
    scaled = (totals * same_income_factors(totals, baseline)).dropna(axis="columns")
    gains = (scaled * (1 - _NOISE)).gt(
        leaving.set_index("customer")["total"].astype(float).reindex(totals.index), axis="index"
    )
    risk = {
        "same_income_gain_by_leaving": gains.sum().astype("Int64"),
        "same_income_at_risk": (scaled * gains).sum(),
    }
    return pd.DataFrame(risk)[: None if len(leaving) else 0]
