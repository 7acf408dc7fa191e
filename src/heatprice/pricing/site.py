"""A plant in its surroundings: which hours it can be run for, and what running it costs."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.clock import wall_clock
from heatprice.core.errors import InputError
from heatprice.plant.capacity import in_service
from heatprice.plant.conditions import Conditions
from heatprice.plant.coverage import require_begun, stale_warnings, stand_in_notes
from heatprice.plant.merit_order import Dispatch, merit_order
from heatprice.plant.plant import Plant
from heatprice.plant.running import blocks, outdoor_c, own_electricity_price
from heatprice.plant.series import Array, at_steps
from heatprice.plant.units import CopCurve, Unit
from heatprice.pricing.allocation import fuel_cost_of_heat
from heatprice.pricing.plans.schedule import Scheduler
from heatprice.pricing.settings import PricingSettings

StorePlanner = Callable[[Plant, Conditions, Array, Sequence[int] | None], Dispatch]


@dataclass(frozen=True)
class Production:
    """Hours of a plant's work. The costs are heat's share, in money an hour."""

    demand_mw: Array
    dispatch: Dispatch
    fuel_cost: Array
    variable_om: Array
    conditions: Conditions


def day_ends(hours: pd.DatetimeIndex, timezone: str) -> list[int]:
    """Where a new day starts, or the same one starts over in another scenario; and the end."""
    midnights = wall_clock(hours, timezone).normalize()
    breaks = (midnights[1:] != midnights[:-1]) | (hours[1:] <= hours[:-1])
    return [*(np.flatnonzero(breaks) + 1).tolist(), len(hours)]


def cost_dispatch(
    plant: Plant, conditions: Conditions, demand_mw: Array, dispatch: Dispatch, settings: PricingSettings
) -> Production:
    """What a dispatch costs to run, hour by hour. A unit's heat comes from its blocks in their order."""
    fuel_cost, air_c = np.zeros(conditions.steps), outdoor_c(plant, conditions)
    for name in plant.producers:
        left_mw = dispatch.heat_mw[name]
        *first_blocks, last_block = blocks(plant, name, conditions)
        for block in first_blocks:
            taken_mw = np.minimum(left_mw, block.capacity_mw)
            fuel_cost += taken_mw * fuel_cost_of_heat(block, settings, air_c)
            left_mw = left_mw - taken_mw
        if last_block.source == "condensation":  # heat beyond capacity is never free
            beyond_mw = np.maximum(0.0, left_mw - last_block.capacity_mw)
            left_mw, last_block = beyond_mw, first_blocks[0]
        fuel_cost += left_mw * fuel_cost_of_heat(last_block, settings, air_c)
    variable_om = [
        heat_mw * conditions.along(plant.units[name].variable_om_per_mwh)
        for name, heat_mw in dispatch.heat_mw.items()
    ]
    return Production(demand_mw, dispatch, fuel_cost, np.sum(variable_om, axis=0), conditions)


@dataclass(frozen=True, eq=False)
class Site:
    """The series are on UTC hours. `plant_hours` are the hours that the plant file's own series stand for."""

    plant: Plant
    timezone: str
    plan_stores: StorePlanner
    spot_price: pd.Series | None = None
    outdoor_c: pd.Series | None = None
    plant_hours: pd.DatetimeIndex | None = None
    schedule: Scheduler | None = None

    def with_fleet_of(self, day: date) -> Self:
        """As if the units that are in service on this day, and no others, had always been there."""
        fleet = self.plant.fleet_on(day)
        if not self.plant.producers.keys() & fleet:
            raise InputError(f"No unit that makes heat is in service on {day}. Check the units' in_service.")
        return self._with_units(fleet, in_service=None)

    def with_units_on(self, days: Iterable[date]) -> Self:
        """With the units that are in service on any of these days, each within its own service."""
        serving = {name for day in days for name in self.plant.fleet_on(day)}
        return self._with_units([name for name in self.plant.units if name in serving])

    def without_outages(self) -> Self:
        return self._with_units(tuple(self.plant.units), outages=())

    def stretches(self, hours: pd.DatetimeIndex) -> list[tuple[Self, NDArray[np.bool_]]]:
        """For each fleet that serves in these hours: the site `with_fleet_of` them, and which they are."""
        day_of_hour, midnights = pd.factorize(wall_clock(hours, self.timezone).normalize())
        days, places = midnights.date, defaultdict(list)
        for place, day in enumerate(days):
            places[self.plant.fleet_on(day)].append(place)
        return [(self.with_fleet_of(days[own[0]]), np.isin(day_of_hour, own)) for own in places.values()]

    def lacking(self, hours: pd.DatetimeIndex) -> dict[str, np.ndarray]:
        """For each input that the units in service need, and some of these hours lack: which hours."""
        lacks = {}
        if self.spot_price is not None or own_electricity_price(self.plant) is None:
            missing = _missing(self.spot_price, hours)
            lacks["a spot price (data.electricity)"] = missing & self._served(self.plant.trades, hours)
        if self.outdoor_c is not None:
            missing = _missing(self.outdoor_c, hours)
            lacks["a temperature for the COP (data.weather)"] = missing & self._served(_has_cop_curve, hours)
        if self.plant_hours is not None:
            lacks["a value in the plant file's series"] = ~hours.isin(self.plant_hours)
        return {what: missing for what, missing in lacks.items() if missing.any()}

    def runnable(self, demand_mw: pd.Series) -> pd.Series:
        """The hours that have a demand and all else that the plant needs."""
        known_mw = demand_mw.dropna()
        lacks = self.lacking(known_mw.index)
        return known_mw[~np.any(list(lacks.values()), axis=0)] if lacks else known_mw

    def whole_days(self, hours: pd.DatetimeIndex) -> list[date]:
        """The local days, among these hours, in which the plant lacks nothing and can be priced."""
        days, gaps = wall_clock(hours, self.timezone).date, list(self.lacking(hours).values())
        for site, own in self.stretches(hours):
            stamps = (figure.begins(self.timezone) for figure in site.plant.dated_in_use.values())
            gaps += [own & (hours < stamp) for stamp in filter(None, stamps)]
        return sorted(set(days).difference(*(days[missing] for missing in gaps)))

    def require_figures(self, hours: pd.DatetimeIndex) -> None:
        """Refuse hours to price that come before a dated figure's first value."""
        for site, own in self.stretches(hours):
            require_begun(site.plant.dated_in_use, hours[own].min(), self.timezone)

    def figure_notes(self, reference_hours: pd.DatetimeIndex) -> list[str]:
        """Which figures start too late for a reference year."""
        return stand_in_notes(self.plant.dated_in_use, reference_hours.min(), self.timezone)

    def figure_warnings(self, hours: pd.DatetimeIndex) -> list[str]:
        """Which figures are out of date in the hours to price."""
        by_fleet = (
            stale_warnings(site.plant.dated_in_use, hours[own].max(), self.timezone)
            for site, own in self.stretches(hours)
        )
        return list(dict.fromkeys(chain.from_iterable(by_fleet)))

    def require(self, hours: pd.DatetimeIndex) -> None:
        self.require_figures(hours)
        for what, missing in self.lacking(hours).items():
            first = hours[missing][0].tz_convert(self.timezone)
            raise InputError(
                f"{missing.sum()} of the {len(hours)} hours to price lack {what}, "
                f"from {first:%Y-%m-%d %H:%M}. Give data that covers them, or price another day."
            )

    def run(
        self,
        demand_mw: pd.Series,
        settings: PricingSettings,
        ends: Sequence[int] | None,
        stores: bool = True,
    ) -> Production:
        """Dispatch and cost these hours. Stores plan each day alone or, without its `ends`, all at once."""
        load_mw, (plant, conditions) = demand_mw.to_numpy(float), self.at(demand_mw.index)
        if stores and plant.stores:
            dispatch = self.plan_stores(plant, conditions, load_mw, ends)
        else:
            dispatch = merit_order(plant, conditions, load_mw)
        return cost_dispatch(plant, conditions, load_mw, dispatch, settings)

    def at(self, hours: pd.DatetimeIndex) -> tuple[Plant, Conditions]:
        """The plant with one value for each of these hours in every series, and the world around it."""
        plant = self.plant
        if self.plant_hours is not None:
            plant = at_steps(plant, self.plant_hours.get_indexer(hours))

        def values(series: pd.Series | None, needs_it: Callable[[Unit], bool]) -> Array | None:
            """A unit that is out of service makes no heat, but a programme needs a number for its cost."""
            if series is None:
                return None
            own, served = series.reindex(hours).to_numpy(float), self._served(needs_it, hours)
            return np.where(np.isnan(own) & ~served, 0.0, own) if served.any() else own

        spot_price, outdoor_c = values(self.spot_price, plant.trades), values(self.outdoor_c, _has_cop_curve)
        return plant, Conditions(hours, self.timezone, spot_price=spot_price, outdoor_c=outdoor_c)

    def _served(self, is_meant: Callable[[Unit], bool], hours: pd.DatetimeIndex) -> NDArray[np.bool_]:
        """The hours in which any such unit is in service."""
        served, conditions = np.zeros(len(hours), bool), Conditions(hours, self.timezone)
        for unit in filter(is_meant, self.plant.units.values()):
            served |= in_service(unit, conditions) > 0
        return served

    def _with_units(self, names: Sequence[str], **changes: object) -> Self:
        units = {name: self.plant.units[name].model_copy(update=changes) for name in names}
        return replace(self, plant=self.plant.model_copy(update={"units": units}))


def _has_cop_curve(unit: Unit) -> bool:
    return isinstance(unit.cop, CopCurve)


def _missing(series: pd.Series | None, hours: pd.DatetimeIndex) -> NDArray[np.bool_]:
    return np.ones(len(hours), bool) if series is None else series.reindex(hours).isna().to_numpy()
