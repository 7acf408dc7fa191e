"""When a price follows a production plan, and how past days are planned for it."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import local_day, wall_clock
from heatprice.plant.plant import Plant
from heatprice.pricing.plans.costs import PlannedCosts
from heatprice.pricing.plans.plan import Plan, make_plan
from heatprice.pricing.plans.rolling import Expectation, days_ahead, first_days
from heatprice.pricing.plans.state import PlantState
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Site


@dataclass(frozen=True)
class Planner:
    days: int = 1  # that each plan covers
    time_limit_s: float = 2.0  # for each plan's search
    published_days: Mapping[date, int] = field(default_factory=dict)  # `days`, as each day was published
    _references: dict[tuple[object, ...], PlannedCosts | None] = field(default_factory=dict, compare=False)

    def days_from(self, day: date) -> int:
        return self.published_days.get(day, self.days)

    def links_days(self, plant: Plant, day: date) -> bool:
        """Whether a day's plan depends on other days. If not, it is the day's own least-cost dispatch."""
        fleet = plant.as_on(day)
        return fleet.has_commitment or (bool(fleet.stores) and self.days_from(day) > 1)

    def plans(
        self,
        site: Site,
        demand_mw: pd.Series,
        settings: PricingSettings,
        expected: Expectation | None,
        actual_spot: pd.Series | None,
        opening: PlantState,
    ) -> Iterator[tuple[date, Plan]]:
        """A plan for each day of the demand, from the state in which the last plan's first day ended."""
        for day, ahead, ahead_mw in days_ahead(site, demand_mw, self.days_from, expected, actual_spot):
            plan = make_plan(ahead, ahead_mw, opening, settings, self.time_limit_s)
            opening = plan.closing[day]
            yield day, plan

    def replayed(
        self,
        site: Site,
        demand_mw: pd.Series,
        settings: PricingSettings,
        expected: Expectation | None = None,
        actual_spot: pd.Series | None = None,
    ) -> PlannedCosts | None:
        """The days that are linked, each from the state that the one before it left."""
        if not (site.plant.has_commitment or site.plant.stores):
            return None
        day_of_hour, days = pd.factorize(wall_clock(demand_mw.index, site.timezone).date)
        linked_mw = demand_mw[np.array([self.links_days(site.plant, day) for day in days], bool)[day_of_hour]]
        if linked_mw.empty:
            return None
        site.require(linked_mw.index)
        return first_days(self.plans(site, linked_mw, settings, expected, actual_spot, PlantState()))

    def of_series(
        self, site: Site, demand_mw: pd.Series, settings: PricingSettings, day_by_day: bool
    ) -> PlannedCosts | None:
        """For a series that is its own forecast. It pays all that it spends, whatever its stores end with."""
        if not self.links_days(site.plant, local_day(demand_mw.index[0], site.timezone)):
            return None
        if day_by_day or self.days > 1:
            own = pd.DataFrame({"demand_mw": demand_mw})
            own = own if site.outdoor_c is None else own.assign(outdoor_c=site.outdoor_c)
            planned = self.replayed(site, demand_mw, settings, lambda _: own)
            assert planned is not None
        else:
            days = max(1.0, len(demand_mw) / 24)
            planned = make_plan(site, demand_mw, PlantState(), settings, days * self.time_limit_s).costs
        hours, share = planned.hours, demand_mw / (demand_mw.sum() or 1.0)
        parts = {p: hours[p] + (hours[f"spent_{p}"] - hours[p]).sum() * share for p in ("fuel", "om")}
        return replace(planned, hours=hours.assign(**parts))

    def of_reference(
        self, site: Site, demand_mw: pd.Series, settings: PricingSettings
    ) -> PlannedCosts | None:
        """A reference year, without on/off decisions, for which a publication has no time."""
        plant = site.plant.model_copy(update={"commitment": False})
        digest = hashlib.sha256(demand_mw.to_numpy().tobytes()).digest()
        if (key := (digest, demand_mw.index[0], tuple(plant.units), settings)) not in self._references:
            ahead = Planner(self.days)
            self._references[key] = ahead.of_series(replace(site, plant=plant), demand_mw, settings, True)
        return self._references[key]
