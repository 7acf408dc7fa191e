"""Capital and fixed O&M as rates per MWh, from the heat that each unit makes in a reference year."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.plant.capacity import rated_mw
from heatprice.plant.plant import Plant
from heatprice.plant.series import Array
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Production


@dataclass(frozen=True)
class Reference:
    """The totals of a reference period. Each hour to be priced has its own, so each field is an array."""

    hours: Array
    demand_mwh: Array
    heat_mwh: dict[str, Array]
    fuel_cost: Array
    variable_om: Array
    marginal_revenue: Array  # what prices at marginal cost would bring

    @classmethod
    def of(cls, production: Production, first: NDArray[np.intp], stop: NDArray[np.intp]) -> Self:
        """Sum the hours from each `first` up to its `stop`."""

        def total(hourly: Array) -> Array:
            running = np.concatenate([[0.0], np.cumsum(hourly)])
            return running[stop] - running[first]

        return cls(
            hours=(stop - first).astype(float),
            demand_mwh=total(production.demand_mw),
            heat_mwh={name: total(heat_mw) for name, heat_mw in production.dispatch.heat_mw.items()},
            fuel_cost=total(production.fuel_cost),
            variable_om=total(production.variable_om),
            marginal_revenue=total(production.dispatch.marginal_cost * production.demand_mw),
        )

    @classmethod
    def of_all(cls, production: Production) -> Self:
        """For hours that are their own reference period."""
        count = len(production.demand_mw)
        return cls.of(production, np.zeros(count, dtype=np.intp), np.full(count, count))

    @classmethod
    def picked(cls, references: Sequence[Self], places: NDArray[np.intp]) -> Self:
        """These places, counted through all the references in turn."""

        def pick(arrays: Iterable[Array]) -> Array:
            return np.concatenate(list(arrays))[places]

        units, names = references[0].heat_mwh, vars(references[0]).keys() - {"heat_mwh"}
        return cls(
            heat_mwh={unit: pick(each.heat_mwh[unit] for each in references) for unit in units},
            **{name: pick(getattr(each, name) for each in references) for name in names},
        )


@dataclass(frozen=True)
class FixedRates:
    """Arrays of [capital, fixed O&M] by hour."""

    by_unit: dict[str, Array]  # per MWh of that unit's heat
    on_all_heat: Array  # per MWh of demand


def yearly_fixed_costs(plant: Plant, settings: PricingSettings) -> dict[str, Array]:
    """Each unit's [capital, fixed O&M] for a year."""
    compound = settings.capital == "compound"
    return {
        name: np.array([plant.capital_cost_per_year(name, compound), unit.fixed_om_per_year])
        for name, unit in plant.units.items()
    }


def fixed_rates(plant: Plant, reference: Reference, settings: PricingSettings) -> FixedRates:
    """Divide each unit's fixed costs by its heat.

    A unit that hardly runs would get a boundless rate, so the divisor is at least `min_full_load_hours`
    times its capacity. What that leaves unpaid is spread evenly over all heat.
    """
    years = reference.hours / HOURS_PER_YEAR
    by_unit, unpaid = {}, np.zeros((2, len(years)))
    for name, yearly_cost in yearly_fixed_costs(plant, settings).items():
        cost, heat_mwh = np.outer(yearly_cost, years), reference.heat_mwh[name]
        # A store's flow may have no limit.
        capacity_mw = np.nan_to_num(rated_mw(plant.units[name]), posinf=0.0)
        divisor_mwh = np.maximum(heat_mwh, settings.min_full_load_hours * years * capacity_mw)
        by_unit[name] = np.divide(cost, divisor_mwh, out=np.zeros_like(cost), where=divisor_mwh > 1e-9)
        unpaid += cost - by_unit[name] * heat_mwh
    return FixedRates(by_unit, unpaid / reference.demand_mwh)
