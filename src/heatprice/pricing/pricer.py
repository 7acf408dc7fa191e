"""Hourly prices for a period that has passed, and for days to come."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR, day_start, issue_time, local_day, wall_clock
from heatprice.core.errors import InputError
from heatprice.core.forecast import BAND, Forecast
from heatprice.plant.series import Array
from heatprice.pricing.fixed import Production, Reference, fixed_rates
from heatprice.pricing.rules import average_cost, levelized_cost, marginal_cost, price_and_parts
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Site

_FIRST_HEAT_MW = 1e-6
_SCENARIOS = 40
_YEAR = pd.Timedelta(hours=HOURS_PER_YEAR)
_NEARLY_A_YEAR_HOURS = 0.95 * HOURS_PER_YEAR  # a few gaps bias nothing


@dataclass(frozen=True)
class Priced:
    table: pd.DataFrame  # demand_mw, price, fuel, capital, om, profit
    heat_mw: pd.DataFrame  # by unit; a store's is negative while it charges
    running_cost: pd.Series  # heat's share of fuel and variable O&M, money an hour
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Pricer:
    site: Site
    settings: PricingSettings
    issue_time: time  # on the day before: what is known by then makes the reference year

    @property
    def currency(self) -> str:
        return self.site.plant.currency

    def price_series(self, demand_mw: pd.Series, day_by_day: bool = False) -> Priced:
        """Price a series that is its own reference year. Hours that cannot be priced stay empty.

        Stores are planned over all of it at once or, as for days to come, `day_by_day`.
        """
        known_mw = self._runnable(demand_mw)
        day_ends = self._day_ends(known_mw.index) if day_by_day else None
        production = self.site.run(known_mw, self.settings, day_ends)
        everything = np.zeros(len(known_mw), dtype=np.intp), np.full(len(known_mw), len(known_mw))
        priced = self._price(
            known_mw, production, Reference.of(production, *everything), day_ends or [len(known_mw)]
        )
        lacks = {"a demand": demand_mw.isna().to_numpy(), **self.site.lacking(demand_mw.dropna().index)}
        gaps = [
            f"{missing.sum()} of {len(demand_mw)} hours lack {what}: they have no price, and bear no costs."
            for what, missing in lacks.items()
            if missing.any()
        ]
        table = priced.table.reindex(demand_mw.index).assign(demand_mw=demand_mw)
        return replace(priced, table=table, warnings=gaps + priced.warnings)

    def price_days(self, demand_mw: pd.Series, history_mw: pd.Series) -> Priced:
        """Price each local day with the reference year that was known at its issue time."""
        self.site.require(demand_mw.index)
        day_ends = self._day_ends(demand_mw.index)
        production = self.site.run(demand_mw, self.settings, day_ends)
        return self._price(demand_mw, production, self._reference(demand_mw.index, history_mw), day_ends)

    def price_forecast(self, forecast: Forecast, history_mw: pd.Series) -> Priced:
        """Price one day, with a band from equally likely demand scenarios.

        Price does not always rise with demand, so the band is that of the scenarios' prices. It is widened
        where the price of the forecast itself lies outside it.
        """
        demand_mw = forecast.median_mw
        every_mw = np.vstack([demand_mw, forecast.scenarios_mw(_SCENARIOS)])
        hours = demand_mw.index[np.tile(np.arange(len(demand_mw)), len(every_mw))]
        priced = self.price_days(demand_mw, history_mw)
        prices = self.price_days(pd.Series(every_mw.ravel(), hours), history_mw).table["price"].to_numpy()
        price, *others = prices.reshape(every_mw.shape)
        p10, p90 = np.quantile(others, BAND, axis=0, method="hazen")
        table = priced.table.assign(price_p10=np.minimum(p10, price), price_p90=np.maximum(p90, price))
        return replace(priced, table=table)

    def _price(
        self, demand_mw: pd.Series, production: Production, reference: Reference, period_ends: Sequence[int]
    ) -> Priced:
        if reference.demand_mwh.min() <= 0:
            raise InputError(
                "data.demand: the reference year has no heat to bear the costs. Give a longer one."
            )
        plant, dispatch = self.site.plant, production.dispatch
        cost = self._cost_per_mwh(production, reference, period_ends)
        if (idle := production.demand_mw <= 0).any():
            first_heat = self.site.run(demand_mw * 0 + _FIRST_HEAT_MW, self.settings, None, stores=False)
            cost = np.where(idle, self._cost_per_mwh(first_heat, reference, period_ends), cost)
        parts = price_and_parts(cost, plant.profit, self.settings)
        net_mw = {name: dispatch.heat_mw[name] - dispatch.charge_mw.get(name, 0) for name in plant.units}
        return Priced(
            table=pd.DataFrame({"demand_mw": production.demand_mw, **parts}, demand_mw.index),
            heat_mw=pd.DataFrame(net_mw, demand_mw.index),
            running_cost=pd.Series(production.fuel_cost + production.variable_om, demand_mw.index),
            notes=_season_notes(reference),
            warnings=self._shortfall_warnings(pd.Series(dispatch.shortfall_mw, demand_mw.index)),
        )

    def _cost_per_mwh(
        self, production: Production, reference: Reference, period_ends: Sequence[int]
    ) -> Array:
        plant = self.site.plant
        if self.settings.rule == "marginal":
            return marginal_cost(production)
        if self.settings.rule == "cost_plus":
            return average_cost(plant, reference, self.settings)
        return levelized_cost(plant, production, fixed_rates(plant, reference, self.settings), period_ends)

    def _reference(self, hours: pd.DatetimeIndex, history_mw: pd.Series) -> Reference:
        """For each hour, the 365 days up to the last reading that was known when its price was issued."""
        day_of_hour, days = pd.factorize(wall_clock(hours, self.site.timezone).date)
        cutoffs = pd.DatetimeIndex([self._reference_end(day) for day in days])
        known_mw = self._runnable(history_mw[history_mw.index < cutoffs.max()])
        stop = known_mw.index.searchsorted(cutoffs)
        if not stop.min():
            raise InputError(
                f"No hour before {days[stop.argmin()]} has all that the plant needs, so there is no "
                "reference year. Give data.demand, data.weather and data.electricity that start earlier."
            )
        first = known_mw.index.searchsorted(known_mw.index[stop - 1] - _YEAR, side="right")
        needed_mw, first, stop = known_mw.iloc[first.min() :], first - first.min(), stop - first.min()
        production = self.site.run(needed_mw, self.settings, self._day_ends(needed_mw.index))
        return Reference.of(production, first[day_of_hour], stop[day_of_hour])

    def _reference_end(self, day: date) -> pd.Timestamp:
        """The issue time or, since a store is planned in whole days, the midnight before it."""
        issued, zone = issue_time(day, self.site.timezone, self.issue_time), self.site.timezone
        return day_start(local_day(issued, zone), zone) if self.site.plant.stores else issued

    def _day_ends(self, hours: pd.DatetimeIndex) -> list[int]:
        """Where a new day starts, or the same one starts over in another scenario."""
        midnights = wall_clock(hours, self.site.timezone).normalize()
        breaks = (midnights[1:] != midnights[:-1]) | (hours[1:] <= hours[:-1])
        return [*(np.flatnonzero(breaks) + 1).tolist(), len(hours)]

    def _runnable(self, demand_mw: pd.Series) -> pd.Series:
        known_mw = self.site.runnable(demand_mw)
        if known_mw.empty:
            self.site.require(demand_mw.dropna().index)
            raise InputError("data.demand: no hour with a demand is known to price from. Give a longer one.")
        return known_mw

    def _shortfall_warnings(self, shortfall_mw: pd.Series) -> list[str]:
        short_mw = shortfall_mw[shortfall_mw > 0].tz_convert(self.site.timezone)
        if short_mw.empty:
            return []
        return [
            f"Demand is above the plant's capacity in {len(short_mw)} hours, first on "
            f"{short_mw.index[0]:%Y-%m-%d %H:%M}, and by up to {short_mw.max():.4g} MW on "
            f"{short_mw.idxmax():%Y-%m-%d %H:%M}. That heat is priced at the last unit."
        ]


def _season_notes(reference: Reference) -> list[str]:
    if reference.hours.min() >= _NEARLY_A_YEAR_HOURS:
        return []
    return [
        f"The reference period has {reference.hours.min():.0f} hours, which is under a year, so the rates "
        "for fixed costs are biased by the season."
    ]
