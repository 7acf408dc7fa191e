"""What each level is worth to each party, against the first level."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.planning.temperature.accounts import Accounts, accounts, pipe_classes
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.financing import projection
from heatprice.planning.temperature.flows import IS_CAPITAL, ITEMS, PARTIES, cash_flows
from heatprice.planning.temperature.parts import Level
from heatprice.planning.temperature.year import NO_HEAT_MWH, Year, heat_by_year_mwh
from heatprice.plant import finance
from heatprice.plant.capacity import rated_mw
from heatprice.plant.series import Array


@dataclass(frozen=True)
class Valuation:
    case: TemperatureCase
    name: str
    year: Year
    accounts: Accounts
    flows: dict[str, Array]  # by party, as `cash_flows` gives them
    gains: dict[str, Array]  # the same, less the first level's

    @property
    def level(self) -> Level:
        return self.case.levels[self.name]

    @cached_property
    def npv(self) -> dict[str, float]:
        return {party: self._present(_net(gains), party) for party, gains in self.gains.items()}

    @property
    def npv_by_item(self) -> pd.DataFrame:
        """A row for each item, and a column for each party."""
        present = {party: [self._present(item, party) for item in self.gains[party].T] for party in PARTIES}
        return pd.DataFrame(present, index=ITEMS)

    @property
    def irr(self) -> dict[str, float | None]:
        return {party: finance.internal_rate_of_return(_net(gains)) for party, gains in self.gains.items()}

    @property
    def payback_years(self) -> dict[str, float | None]:
        return {party: self._payback_years(gains, party) for party, gains in self.gains.items()}

    @property
    def project_payback_years(self) -> float | None:
        """Of the company's own flows, with nothing subtracted."""
        return self._payback_years(self.flows["company"], "company")

    @property
    def price_per_mwh(self) -> float:
        """The heat price or, where it changes, the constant one that brings the same present value."""
        prices, growth = self.case.prices_at(self.level), self.case.growth
        return float(prices[0]) + self._present((prices - prices[0]) * growth) / self._present(growth)

    @property
    def price_range(self) -> tuple[float, float] | None:
        """The prices here at which the company, and the consumers, break even. None if no heat is sold."""
        if self.year.sold_mwh < NO_HEAT_MWH:
            return None
        price, npv = self.price_per_mwh, self.npv
        discounted_mwh = self._present(self.year.sold_mwh * self.case.growth)
        return price - npv["company"] / discounted_mwh, price + npv["consumers"] / discounted_mwh

    @property
    def lcoh_per_mwh(self) -> float | None:
        """The units' levelized cost per MWh sold in the first year, without network or VAT."""
        if self.year.sold_mwh < NO_HEAT_MWH:
            return None
        units = self.accounts.units
        capital = sum(
            asset.investment * finance.capital_recovery_factor(self.case.interest_rate, asset.lifetime_years)
            for asset in units.assets
        )
        costs = units.running_costs(self.case.years)
        running = sum(float(cost[0]) for item, cost in costs.items() if item != "emissions")
        return (capital + running) / self.year.sold_mwh

    @property
    def emissions_kg(self) -> dict[str, float]:
        """In the first year."""
        made = self.accounts.first_year
        return {
            pollutant: sum(heat_mwh * rates.emissions_kg[pollutant] for heat_mwh, rates in made)
            for pollutant in self.case.emission_costs_per_kg
        }

    def utilisation(self, names: Collection[str]) -> float | None:
        """These units' heat in all the years over what they could make. None if they have no size."""
        heat_mwh = heat_by_year_mwh(self.case, self.year)
        most_mwh = HOURS_PER_YEAR * sum(rated_mw(self.year.units[name]) for name in names)
        return (
            sum(float(heat_mwh[name].mean()) for name in names) / most_mwh if most_mwh > NO_HEAT_MWH else None
        )

    @property
    def financing(self) -> dict[str, float] | None:
        """How the company fares if it borrows. None without `loans`."""
        if (loans := self.case.loans) is None:
            return None
        flows = self.flows["company"]
        own, first = projection(loans, flows), projection(loans, flows - self.gains["company"])
        closing = own[-1].balance_free_of_debt
        return {
            "lowest_balance": min(year.balance for year in own),
            "closing_balance": closing,
            "npv": (closing - first[-1].balance_free_of_debt)
            / (1 + self.case.interest_rate) ** self.case.years,
        }

    def summary(self) -> dict[str, Any]:
        year, pipes = self.year, pipe_classes(self.case, self.name, self.year)
        fuel_mwh = sum(heat_mwh * rates.fuel_mwh for heat_mwh, rates in self.accounts.first_year)
        price_min, price_max = self.price_range or (None, None)
        return {
            "supply_c": self.level.supply_c,
            "return_c": self.level.return_c,
            "heat_price_per_mwh": self.price_per_mwh,
            **{key: price_class.price for key, price_class in pipes.items()},
            "loss": self.case.loss_at(self.level),
            "heat_sold_mwh": year.sold_mwh,
            "heat_produced_mwh": float(year.produced_mw @ year.hours),
            "peak_mw": year.peak_mw,
            "fuel_mwh": fuel_mwh,
            "system_efficiency": self.case.demand.heat_mwh / fuel_mwh,
            "solar_curtailed_mwh": year.solar_curtailed_mwh,
            "emissions_kg": self.emissions_kg,
            "utilisation": self.utilisation(self.case.fuelled),
            "units": {
                name: {
                    "heat_mwh": heat_mwh,
                    "capacity_mw": year.units[name].capacity_mw,
                    "utilisation": self.utilisation([name]),
                }
                for name, heat_mwh in year.heat_mwh.items()
            },
            "npv": self.npv,
            "irr": self.irr,
            "payback_years": self.payback_years,
            "project_payback_years": self.project_payback_years,
            "financing": self.financing,
            "price_min_per_mwh": price_min,
            "price_max_per_mwh": price_max,
            "lcoh_per_mwh": self.lcoh_per_mwh,
        }

    def _present(self, flows: Array, party: str = "company") -> float:
        return finance.net_present_value(self.case.discount_rate(party), flows)

    def _payback_years(self, flows: Array, party: str) -> float | None:
        outlay = -float(flows[0, IS_CAPITAL].sum())
        others = _net(flows)[:-1]
        others[0] += outlay
        return finance.payback_years(self.case.discount_rate(party), outlay, others)


def value_levels(case: TemperatureCase, years: dict[str, Year]) -> dict[str, Valuation]:
    booked = {name: accounts(case, name, year) for name, year in years.items()}
    flows = {
        name: cash_flows(case, booked[name], years[name].sold_mwh * case.growth * case.prices_at(level))
        for name, level in case.levels.items()
    }
    first = flows[case.reference]
    return {
        name: Valuation(case, name, years[name], booked[name], own, {p: own[p] - first[p] for p in PARTIES})
        for name, own in flows.items()
    }


def _net(flows: Array) -> Array:
    return finance.without_negligible(flows.sum(axis=1))
