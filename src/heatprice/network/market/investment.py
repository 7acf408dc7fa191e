"""Investments from a curve of the cost per MW by size (Steinegger et al., 3.2)."""

import numpy as np

from heatprice.core.errors import InputError
from heatprice.network.market.case import MarketCase
from heatprice.network.market.settings import InvestmentCurve
from heatprice.plant.capacity import rated_mw


def cost_per_mw(curve: InvestmentCurve, size_mw: float) -> float:
    """A power law between the curve's points, and flat beyond them.

    >>> round(cost_per_mw(InvestmentCurve(per_mw={1: 900_000, 100: 400_000}), 10))
    600000
    """
    sizes, costs = np.log(sorted(curve.per_mw.items())).T
    return float(np.exp(np.interp(np.log(size_mw), sizes, costs)))


def with_investments(case: MarketCase) -> MarketCase:
    """The case in which each unit that gives no investment has that of its type's curve."""
    units = dict(case.units)
    for name, curve in _curves(case).items():
        unit = units[name]
        if unit.lifetime_years is None:
            raise InputError(f"units.{name}: the investment from its curve needs lifetime_years. Add it.")
        investment = rated_mw(unit) * cost_per_mw(curve, rated_mw(unit)) * _indexed(case, name, curve)
        upkeep = unit.fixed_om_per_year if unit.gives("fixed_om_per_year") else curve.om_fraction * investment
        units[name] = unit.model_copy(update={"investment": investment, "fixed_om_per_year": upkeep})
    return case.model_copy(update={"units": units})


def beyond_curve(case: MarketCase) -> list[str]:
    """The units that are smaller or larger than all points of their curve."""
    return [
        name
        for name, curve in _curves(case).items()
        if not min(curve.per_mw) <= rated_mw(case.units[name]) <= max(curve.per_mw)
    ]


def _curves(case: MarketCase) -> dict[str, InvestmentCurve]:
    curves = case.market.investment_curves
    return {
        name: curves[case.type_of(name)]
        for name, unit in case.producers.items()
        if case.type_of(name) in curves and not unit.gives("investment")
    }


def _indexed(case: MarketCase, name: str, curve: InvestmentCurve) -> float:
    """Construction prices in the year that the unit entered service, against those of the curve's year."""
    index, service = case.market.price_index, case.units[name].in_service
    if not index or service is None or service.first is None:
        return 1.0
    if curve.year is None:
        raise InputError(
            f"market.investment_curves.{case.type_of(name)}.year: market.price_index needs it. Add it."
        )
    for year in (year for year in (service.first.year, curve.year) if year not in index):
        raise InputError(f"market.price_index: units.{name} needs the index of {year}. Add it.")
    return index[service.first.year] / index[curve.year]
