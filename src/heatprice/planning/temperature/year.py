"""One year of heat at one temperature level: from the sun and its pit first, then from stacked units.

No price enters it, since the units run in the file's order.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.core.errors import InputError
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.curves import RESPONSES
from heatprice.planning.temperature.parts import Level
from heatprice.plant.capacity import rated_mw
from heatprice.plant.dated import levels
from heatprice.plant.series import Array
from heatprice.plant.units import Unit

TOLERANCE_MW = 1e-9
NO_HEAT_MWH = 1e-9


@dataclass(frozen=True)
class Year:
    hours: Array  # of each step
    sold_mwh: float
    produced_mw: Array
    units: dict[str, Unit]  # with the efficiencies, sizes and costs that they have at this level
    heat_mw: dict[str, Array]  # by producer, in the order of use
    solar_curtailed_mwh: float

    @property
    def peak_mw(self) -> float:
        return float(self.produced_mw.max())

    @property
    def heat_mwh(self) -> dict[str, float]:
        return {name: float(heat_mw @ self.hours) for name, heat_mw in self.heat_mw.items()}


def simulate_year(case: TemperatureCase, level_name: str) -> Year:
    """`case` is a steady one (see steady.py)."""
    level = case.levels[level_name]
    hours, space_heating, sun = np.array([(s.hours, s.space_heating, s.solar) for s in case.profile]).T
    space_heating_mwh = case.demand.heat_mwh * (1 - case.demand.hot_water_share)
    hot_water_mwh = case.demand.heat_mwh - space_heating_mwh - sum(boosted_mwh(case, level).values())
    hot_water_mw = max(0, hot_water_mwh) / HOURS_PER_YEAR
    sold_mw = space_heating_mwh * space_heating / (space_heating @ hours) + hot_water_mw
    produced_mw = sold_mw / (1 - case.loss_at(level))

    solar_mw, curtailed_mwh = _solar_mw(case, produced_mw, sun, hours)
    left_mw = np.maximum(0, produced_mw - solar_mw)
    capacities_mw = _capacities_mw(case, left_mw, hours)
    if (missing_mw := left_mw.max() - capacities_mw.sum()) > TOLERANCE_MW:
        raise InputError(
            f"levels.{level_name}: the units cannot cover the load; {missing_mw:.4g} MW is missing. "
            "Raise a capacity_mw, add a unit, or size the units with heat_share."
        )
    adapted = {
        name: _adapted(unit, capacity_mw, level, case.levels[case.reference])
        for (name, unit), capacity_mw in zip(case.fuelled.items(), capacities_mw.tolist(), strict=True)
    }
    heat_mw = {} if case.solar is None else {case.solar: solar_mw}
    heat_mw |= zip(case.fuelled, stacked_mw(left_mw, capacities_mw), strict=True)
    return Year(hours, float(sold_mw @ hours), produced_mw, case.units | adapted, heat_mw, curtailed_mwh)


def heat_by_year_mwh(case: TemperatureCase, year: Year) -> dict[str, Array]:
    """Each producer's heat as the demand grows: the sun's stays, and the others keep their mix."""
    first_mwh = year.heat_mwh
    solar_mwh = 0.0 if case.solar is None else first_mwh.pop(case.solar)
    fuelled_mwh = sum(first_mwh.values())
    left_mwh = fuelled_mwh * case.growth + solar_mwh * (case.growth - 1)  # negative if the sun gives too much
    has_mix = fuelled_mwh > TOLERANCE_MW * HOURS_PER_YEAR
    if not has_mix and solar_mwh and case.demand.growth_per_year > 0:
        raise InputError(
            "demand.growth_per_year: the sun makes all of the first year's heat, so no unit has a share of "
            "the growth. Set it to 0, and value the later demand as a case of its own."
        )
    factor = np.maximum(0, left_mwh) / fuelled_mwh if has_mix else case.growth
    solar = {} if case.solar is None else {case.solar: solar_mwh + np.minimum(0, left_mwh)}
    return solar | {name: heat_mwh * factor for name, heat_mwh in first_mwh.items()}


def boosted_mwh(case: TemperatureCase, level: Level) -> dict[str, float]:
    """The hot water that each kind of substation makes itself in a year."""
    hot_water_mwh = case.demand.heat_mwh * case.demand.hot_water_share
    return {
        name: hot_water_mwh * fraction * case.substations[name].hot_water_share
        for name, fraction in level.substations.items()
    }


def _solar_mw(case: TemperatureCase, load_mw: Array, sun: Array, hours: Array) -> tuple[Array, float]:
    if case.solar is None:
        return np.zeros_like(load_mw), 0.0
    pits = ((store.capacity_mwh, float(levels(store.loss_per_hour).mean())) for store in case.stores.values())
    pit = next(pits, (0.0, 0.0))
    sun_mwh = rated_mw(case.units[case.solar]) * sun * hours
    used_mwh, curtailed_mwh = solar_heat_mwh(load_mw * hours, sun_mwh, hours, *pit)
    return used_mwh / hours, curtailed_mwh


def _capacities_mw(case: TemperatureCase, load_mw: Array, hours: Array) -> Array:
    if shares := [unit.heat_share for unit in case.fuelled.values() if unit.heat_share is not None]:
        return capacities_for_shares_mw(load_mw, hours, shares)
    return np.array([rated_mw(unit) for unit in case.fuelled.values()])


def _adapted(unit: Unit, capacity_mw: float, level: Level, first: Level) -> Unit:
    """The unit at a level's temperatures, and at the size that it has there."""
    heat, power = (curve.ratio(level.temperatures, first.temperatures) for curve in RESPONSES[unit.response])
    size = capacity_mw / rated_mw(unit)
    factors = {"cop": heat, "efficiency": heat, "electric_efficiency": power}
    factors |= {"investment": size, "fixed_om_per_year": size}
    changes = {key: getattr(unit, key) * factor for key, factor in factors.items() if unit.gives(key)}
    return unit.model_copy(update=changes | {"capacity_mw": capacity_mw})


def solar_heat_mwh(
    need_mwh: Array, sun_mwh: Array, hours: Array, pit_mwh: float = 0.0, loss_per_hour: float = 0.0
) -> tuple[Array, float]:
    """The solar heat used in each step, direct or stored, and the year's curtailed heat.

    The year runs twice from an empty pit. The second counts, so that autumn's stock serves January.
    """
    steps = np.column_stack([need_mwh, sun_mwh, (1 - loss_per_hour) ** hours]).tolist()
    stock = 0.0
    for _ in range(2):
        used, curtailed = [], 0.0
        for need, sun, kept in steps:
            available = stock * kept + sun
            used.append(min(need, available))
            stock = min(available - used[-1], pit_mwh)
            curtailed += available - used[-1] - stock
    return np.array(used), curtailed


def capacities_for_shares_mw(load_mw: Array, hours: Array, shares: Sequence[float]) -> Array:
    """The capacities with which stacked units make these shares of the heat. The last reaches the peak.

    >>> capacities_for_shares_mw(np.array([3.0, 1.0]), np.array([1.0, 1.0]), [0.75, 0.25]).tolist()
    [2.0, 1.0]
    """
    order = np.argsort(load_mw)
    heights_mw = np.append(0.0, load_mw[order])
    hours_at_or_above = hours[order][::-1].cumsum()[::-1]
    heat_below_mwh = np.append(0.0, (np.diff(heights_mw) * hours_at_or_above).cumsum())
    tops_mw = np.interp(np.cumsum(shares[:-1]) * heat_below_mwh[-1], heat_below_mwh, heights_mw)
    return np.diff([0.0, *tops_mw, heights_mw[-1]])


def stacked_mw(load_mw: Array, capacities_mw: Array) -> Array:
    """One row for each unit: its heat in each step, once the units before it are full.

    >>> stacked_mw(np.array([3.0, 1.0]), np.array([2.0, 5.0])).tolist()
    [[2.0, 1.0], [1.0, 0.0]]
    """
    floors_mw = capacities_mw.cumsum() - capacities_mw
    return np.clip(load_mw - floors_mw[:, None], 0, capacities_mw[:, None])
