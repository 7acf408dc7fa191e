"""A production plan: the schedule of some days from a known state, and what each hour of it costs."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.plant.conditions import Conditions
from heatprice.plant.merit_order import merit_order
from heatprice.plant.plant import Plant
from heatprice.plant.series import Array
from heatprice.pricing.plans.costs import PlannedCosts
from heatprice.pricing.plans.own_cost import borne_by_heat, start_shares, through_stores
from heatprice.pricing.plans.schedule import LEAST_MW, Schedule
from heatprice.pricing.plans.state import LONG_HOURS, PlantState, UnitState
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Site, cost_dispatch, day_ends


@dataclass(frozen=True, eq=False)
class Plan:
    plant: Plant
    conditions: Conditions
    demand_mw: Array
    opening: PlantState
    schedule: Schedule
    spent: Array  # [fuel, O&M] by hour, with each start in its own hour
    own_cost: Array  # the same, as the hours that use the heat bear it
    closing: dict[date, PlantState]  # at the end of each day

    @property
    def hours(self) -> pd.DatetimeIndex:
        return self.conditions.times

    @property
    def costs(self) -> PlannedCosts:
        schedule, dispatch = self.schedule, self.schedule.dispatch
        hours = {
            "fuel": self.own_cost[0],
            "om": self.own_cost[1],
            "spent_fuel": self.spent[0],
            "spent_om": self.spent[1],
            "marginal_cost": dispatch.marginal_cost,
            "shortfall_mw": dispatch.shortfall_mw,
            "dumped_mw": schedule.dumped_mw,
        }
        net_mw = pd.DataFrame(dispatch.net_mw, self.hours, list(self.plant.units))
        gaps = [] if schedule.gap is None else [schedule.gap]
        return PlannedCosts(pd.DataFrame(hours, self.hours), net_mw, gaps)


def make_plan(
    site: Site, demand_mw: pd.Series, opening: PlantState, settings: PricingSettings, time_limit_s: float
) -> Plan:
    """The least-cost plan for these hours. The site has all that the plant needs in them."""
    assert site.schedule is not None, "the site was made without a scheduler"
    days, ends = wall_clock(demand_mw.index, site.timezone).date, day_ends(demand_mw.index, site.timezone)
    plant, conditions = site.with_units_on(days[np.array(ends) - 1]).at(demand_mw.index)
    load_mw, state = demand_mw.to_numpy(float), opening.of(plant)
    schedule = site.schedule(plant, conditions, load_mw, state, time_limit_s)

    production = cost_dispatch(plant, conditions, load_mw, schedule.dispatch, settings)
    running = np.array([production.fuel_cost, production.variable_om])
    retired = opening.units | state.units  # a unit that has gone may have left a start unpaid
    shares, unpaid_starts = start_shares(plant, schedule, state.model_copy(update={"units": retired}))
    starts = sum(schedule.starts(name, state) * unit.start_cost for name, unit in plant.producers.items())
    own_cost, per_mwh = running + np.outer([0, 1], shares), None
    if plant.stores:
        if (average := state.stored_cost_per_mwh) is None:
            average = _average_cost(plant, conditions, load_mw, schedule, own_cost, settings)
            state = state.model_copy(update={"stored_cost_per_mwh": average})
        stored_mwh = sum(state.level_mwh.values())
        own_cost, per_mwh = through_stores(schedule, plant, own_cost, stored_mwh, np.array(average))
    own_cost, unpaid = borne_by_heat(own_cost, load_mw, ends, np.array(state.unpaid))

    closing = {
        days[end - 1]: PlantState(
            level_mwh={name: max(0.0, level[end - 1]) for name, level in schedule.dispatch.level_mwh.items()},
            units={n: _unit_state(schedule, n, state, end, unpaid_starts[n]) for n in plant.producers},
            stored_cost_per_mwh=None if per_mwh is None else tuple(per_mwh[:, end - 1]),
            unpaid=tuple(left),
        )
        for end, left in zip(ends, unpaid, strict=True)
    }
    spent = running + np.outer([0, plant.has_commitment], starts)
    return Plan(plant, conditions, load_mw, state, schedule, spent, own_cost, closing)


def _unit_state(schedule: Schedule, name: str, opening: PlantState, end: int, unpaid: Array) -> UnitState:
    on, before = schedule.on[name][:end], opening.units[name]
    if (switched := np.flatnonzero(on != on[-1])).size:
        hours = float(end - 1 - switched[-1])
    else:
        hours = end + before.for_hours * (before.running == on[-1])
    return UnitState(
        running=bool(on[-1]),
        for_hours=min(hours, LONG_HOURS),
        heat_mw=max(0.0, schedule.heat_mw[name][end - 1]),
        unpaid_start=unpaid[end - 1],
    )


def _average_cost(
    plant: Plant,
    conditions: Conditions,
    load_mw: Array,
    schedule: Schedule,
    cost: Array,
    settings: PricingSettings,
) -> tuple[float, float]:
    """For stored heat of unknown origin: that of the heat that the plan makes, or else would have to make."""
    made_mwh = sum(schedule.dispatch.heat_mw[name].sum() for name in plant.producers)
    if made_mwh < len(load_mw) * LEAST_MW:
        load_mw = load_mw + LEAST_MW
        instead = cost_dispatch(plant, conditions, load_mw, merit_order(plant, conditions, load_mw), settings)
        cost, made_mwh = np.array([instead.fuel_cost, instead.variable_om]), load_mw.sum()
    fuel, om = (cost.sum(axis=1) / made_mwh).tolist()
    return fuel, om
