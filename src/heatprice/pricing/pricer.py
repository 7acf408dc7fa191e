"""Hourly prices for a period that has passed, and for days to come."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, time
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.core.clock import wall_clock
from heatprice.core.errors import InputError
from heatprice.core.forecast import BAND, Forecast
from heatprice.pricing.distribution import DistributionCosts
from heatprice.pricing.fixed import Reference
from heatprice.pricing.plans.costs import PlannedCosts
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.planner import Planner
from heatprice.pricing.plans.rolling import Expectation
from heatprice.pricing.plans.state import PlantState
from heatprice.pricing.priced import Priced, season_notes, shortfall_warnings
from heatprice.pricing.production_price import gross_cost, price_production
from heatprice.pricing.reference import NO_DEMAND, ReferenceYears, reference_years, runnable
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Production, Site, day_ends

_SCENARIOS = 40


@dataclass(frozen=True)
class Pricer:
    site: Site
    settings: PricingSettings
    issue_time: time  # on the day before: what is known by then makes the reference year
    measured_c: pd.Series | None = None  # for the reference year, where the site's temperatures are forecasts
    actual_spot: pd.Series | None = None  # the same, where its spot prices are estimates
    planner: Planner | None = None  # without one, no price follows a production plan

    @property
    def unplanned(self) -> Self:
        """It plans each day alone, with no on/off decisions, as the reference year is."""
        return replace(self, planner=None)

    @property
    def currency(self) -> str:
        return self.site.plant.currency

    @property
    def sold_share(self) -> float:
        """Of the heat sent out."""
        return 1 - pipes.loss_share if (pipes := self.site.plant.distribution) else 1.0

    @property
    def fees_per_year(self) -> float:
        return pipes.fees_per_year if (pipes := self.site.plant.distribution) else 0.0

    def follows_plan(self, day: date) -> bool:
        return self.planner is not None and self.planner.links_days(self.site.plant, day)

    def price_series(self, demand_mw: pd.Series, day_by_day: bool = False) -> Priced:
        """Price a series that is its own reference year. Hours that cannot be priced stay empty.

        Stores are planned over all of it at once or, as for days to come, `day_by_day`. A horizon of
        several days is always planned day by day, with the series' own demand as its forecast.
        """
        metered_mw, parts = demand_mw.dropna(), []
        if metered_mw.empty:
            raise InputError(NO_DEMAND)
        lacks = Counter({"a demand": len(demand_mw) - len(metered_mw)})
        for site, own in self.site.stretches(metered_mw.index):
            known_mw, own_hours = runnable(site, metered_mw), metered_mw.index[own]
            lacks.update({what: missing.sum() for what, missing in site.lacking(own_hours).items()})
            self.site.require_figures(own_hours.intersection(known_mw.index))
            production, planned = self._run_series(site, known_mw, day_by_day)
            usual = production
            if any(unit.outages for unit in site.plant.units.values()):
                usual, _ = self._run_series(site.without_outages(), known_mw, day_by_day)
            is_daily = day_by_day or planned is not None
            priced = price_production(site, production, Reference.of_all(usual), self.settings, is_daily)
            priced = replace(priced.during(known_mw.index.isin(own_hours)), notes=season_notes(len(known_mw)))
            priced = planned.shown_in(priced) if planned else priced
            parts.append((priced, own & metered_mw.index.isin(known_mw.index)))
        priced = self._joined(parts)
        gaps = [
            f"{count} of {len(demand_mw)} hours lack {what}: they have no price, and bear no costs."
            for what, count in lacks.items()
            if count
        ]
        table = priced.table.reindex(demand_mw.index).assign(demand_mw=demand_mw)
        if "sold_mw" in table:
            table["sold_mw"] = self.sold_share * demand_mw
        return replace(priced, table=table, warnings=gaps + priced.warnings)

    def price_days(
        self, demand_mw: pd.Series, history_mw: pd.Series, planned: PlannedCosts | None = None
    ) -> Priced:
        """Price each local day with its own fleet, and the reference year known at its issue time.

        Where the price follows a plan and none is given, the days are planned one after the other.
        """
        parts, planned = [], planned or self.replayed(demand_mw)
        for site, own in self.site.stretches(demand_mw.index):
            own_mw = demand_mw[own]
            site.require(own_mw.index)
            day_of_hour, days = pd.factorize(wall_clock(own_mw.index, site.timezone).date)
            years = self._reference_years(site, list(days), history_mw)
            totals = [Reference.of(self._run_year(year), year.first, year.stop) for year in years]
            production = self._run(site, own_mw, planned=planned)
            priced = price_production(site, production, Reference.picked(totals, day_of_hour), self.settings)
            # Of many days' reference years, the first that has something to tell speaks for all.
            notes = next((year.notes for year in years if year.notes), [])
            warnings = next((year.warnings for year in years if year.warnings), [])
            notes = notes + site.figure_notes(years[0].demand_mw.index)
            priced = replace(priced, notes=notes, warnings=warnings)
            parts.append((planned.shown_in(priced) if planned else priced, own))
        return self._joined(parts)

    def price_forecast(self, forecast: Forecast, history_mw: pd.Series) -> Priced:
        """Price one day alone, with a band from equally likely demand scenarios.

        Price does not always rise with demand, so the band is that of the scenarios' prices. It is widened
        where the price of the forecast itself lies outside it.
        """
        demand_mw = forecast.median_mw
        every_mw = np.vstack([demand_mw, forecast.scenarios_mw(_SCENARIOS)])
        hours = demand_mw.index[np.tile(np.arange(len(demand_mw)), len(every_mw))]
        priced = self.unplanned.price_days(demand_mw, history_mw)
        prices = self.unplanned.price_days(pd.Series(every_mw.ravel(), hours), history_mw).table["price"]
        price, *others = prices.to_numpy().reshape(every_mw.shape)
        p10, p90 = np.quantile(others, BAND, axis=0, method="hazen")
        table = priced.table.assign(price_p10=np.minimum(p10, price), price_p90=np.maximum(p90, price))
        return replace(priced, table=table)

    def as_planned(self, alone: Priced, planned: PlannedCosts, history_mw: pd.Series) -> Priced:
        """A day that was priced alone, at the costs of its plan. The band moves with the price."""
        before, limits = alone.table, self.settings
        priced = self.price_days(before["demand_mw"], history_mw, planned)
        move = priced.table["price"] - before["price"]
        band = before[["price_p10", "price_p90"]].add(move, axis=0).clip(limits.floor, limits.cap)
        notes = list(dict.fromkeys(alone.notes + priced.notes))
        return replace(priced, table=priced.table.assign(**band), notes=notes)

    def plan(self, day_mw: pd.Series, expected: Expectation | None, opening: PlantState) -> Plan:
        """The production plan that begins with this day."""
        self.site.require(day_mw.index)
        planner = self.planner or Planner()
        return next(planner.plans(self.site, day_mw, self.settings, expected, self.actual_spot, opening))[1]

    def replayed(self, demand_mw: pd.Series, expected: Expectation | None = None) -> PlannedCosts | None:
        """The days whose price follows a plan, planned one after the other. None if there are none."""
        if self.planner is None:
            return None
        return self.planner.replayed(self.site, demand_mw, self.settings, expected, self.actual_spot)

    def cost(self, demand_mw: pd.Series) -> pd.Series:
        """`Priced.cost` of these hours, planned as they are for a price. It needs no reference year."""
        cost, planned = np.empty(len(demand_mw)), self.replayed(demand_mw)
        for site, own in self.site.stretches(demand_mw.index):
            site.require(demand_mw.index[own])
            distribution = DistributionCosts.of(site, demand_mw.index[own], self.settings)
            production = self._run(site, demand_mw[own], planned=planned)
            cost[own] = gross_cost(site, production, distribution, self.settings)
        return pd.Series(cost, demand_mw.index)

    def reference_year(self, day: date, history_mw: pd.Series) -> Priced:
        """A day's reference year, priced with that day's fleet and rates."""
        (year,) = self._reference_years(self.site.with_fleet_of(day), [day], history_mw)
        production = self._run(year.site, year.demand_mw)
        priced = price_production(year.site, production, Reference.of_all(production), self.settings)
        return replace(priced, notes=year.notes, warnings=year.warnings)

    def _reference_years(self, site: Site, days: list[date], history_mw: pd.Series) -> list[ReferenceYears]:
        past = site if self.measured_c is None else replace(site, outdoor_c=self.measured_c)
        past = past if self.actual_spot is None else replace(past, spot_price=self.actual_spot)
        return list(
            reference_years(past, history_mw, days, self.issue_time, self.settings.expected_mwh_per_year)
        )

    def _run(
        self, site: Site, demand_mw: pd.Series, day_by_day: bool = True, planned: PlannedCosts | None = None
    ) -> Production:
        ends = day_ends(demand_mw.index, site.timezone) if day_by_day else None
        alone = site.run(demand_mw, self.settings, ends)
        return planned.laid_over(alone) if planned else alone

    def _run_series(
        self, site: Site, demand_mw: pd.Series, day_by_day: bool
    ) -> tuple[Production, PlannedCosts | None]:
        planned = self.planner.of_series(site, demand_mw, self.settings, day_by_day) if self.planner else None
        return self._run(site, demand_mw, day_by_day or planned is not None, planned), planned

    def _run_year(self, year: ReferenceYears) -> Production:
        """Two rules take their running cost from the reference year, so for them it is planned ahead too."""
        planned = None
        if self.planner and self.settings.rule in ("cost_plus", "marginal_plus"):
            planned = self.planner.of_reference(year.site, year.demand_mw, self.settings)
        return self._run(year.site, year.demand_mw, planned=planned)

    def _joined(self, parts: list[tuple[Priced, NDArray[np.bool_]]]) -> Priced:
        priced = Priced.joined(parts, list(self.site.plant.units))
        shortfalls = shortfall_warnings(priced.shortfall_mw, self.site.timezone)
        stale = self.site.figure_warnings(priced.table.index)
        return replace(priced, warnings=[*priced.warnings, *stale, *shortfalls])
