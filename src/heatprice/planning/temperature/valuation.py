"""What each level is worth to each party, against the first level."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from heatprice.planning.temperature.accounts import Accounts, accounts
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.flows import CAPITAL, ITEMS, PARTIES, cash_flows
from heatprice.planning.temperature.parts import Level
from heatprice.planning.temperature.year import Year
from heatprice.plant import finance
from heatprice.plant.series import Array

_NOTHING_SOLD_MWH = 1e-9


@dataclass(frozen=True)
class Valuation:
    case: TemperatureCase
    level: Level
    year: Year
    flows: dict[str, Array]  # by party, as `cash_flows` gives them
    gains: dict[str, Array]  # the same, less the first level's

    @property
    def npv(self) -> dict[str, float]:
        return {party: self._present(_net(gains)) for party, gains in self.gains.items()}

    @property
    def npv_by_item(self) -> pd.DataFrame:
        """A row for each item, and a column for each party."""
        present = {party: [self._present(item) for item in gains.T] for party, gains in self.gains.items()}
        return pd.DataFrame(present, index=ITEMS)

    @property
    def irr(self) -> dict[str, float | None]:
        return {party: finance.internal_rate_of_return(_net(gains)) for party, gains in self.gains.items()}

    @property
    def payback_years(self) -> dict[str, float | None]:
        return {party: self._payback_years(gains) for party, gains in self.gains.items()}

    @property
    def price_range(self) -> tuple[float, float] | None:
        """The prices here at which the company, and the consumers, break even. None if no heat is sold."""
        if self.year.sold_mwh < _NOTHING_SOLD_MWH:
            return None
        price, npv = self.case.price_at(self.level), self.npv
        discounted_mwh = self._present(np.full(self.case.years, self.year.sold_mwh))
        return price - npv["company"] / discounted_mwh, price + npv["consumers"] / discounted_mwh

    @property
    def lcoh_per_mwh(self) -> float | None:
        """The units' levelized cost per MWh sold, without network or VAT."""
        if self.year.sold_mwh < _NOTHING_SOLD_MWH:
            return None
        units = self._accounts.units
        capital = sum(
            asset.investment * finance.capital_recovery_factor(self.case.interest_rate, asset.lifetime_years)
            for asset in units.assets
        )
        cost = capital + units.om + units.fuel_cost + units.taxes - units.electricity_sold
        return cost / self.year.sold_mwh

    def summary(self) -> dict[str, Any]:
        year, booked = self.year, self._accounts
        fuel_mwh = sum(entry.mwh for account in booked for entry in account.burnt)
        price_min, price_max = self.price_range or (None, None)
        return {
            "supply_c": self.level.supply_c,
            "return_c": self.level.return_c,
            "heat_price_per_mwh": self.case.price_at(self.level),
            "loss": self.case.loss_at(self.level),
            "heat_sold_mwh": year.sold_mwh,
            "heat_produced_mwh": float(year.produced_mw @ year.hours),
            "peak_mw": year.peak_mw,
            "fuel_mwh": fuel_mwh,
            "system_efficiency": self.case.demand.heat_mwh / fuel_mwh,
            "solar_curtailed_mwh": year.solar_curtailed_mwh,
            "emissions_kg": {
                pollutant: sum(account.emitted_kg(pollutant) for account in booked)
                for pollutant in self.case.emission_costs_per_kg
            },
            "units": {
                name: {"heat_mwh": heat_mwh, "capacity_mw": year.units[name].capacity_mw}
                for name, heat_mwh in year.heat_mwh.items()
            },
            "npv": self.npv,
            "irr": self.irr,
            "payback_years": self.payback_years,
            "project_payback_years": self._payback_years(self.flows["company"]),
            "price_min_per_mwh": price_min,
            "price_max_per_mwh": price_max,
            "lcoh_per_mwh": self.lcoh_per_mwh,
        }

    @property
    def _accounts(self) -> Accounts:
        return accounts(self.case, self.level, self.year)

    def _present(self, flows: Array) -> float:
        return finance.net_present_value(self.case.interest_rate, flows)

    def _payback_years(self, flows: Array) -> float | None:
        outlay = -float(flows[0, np.isin(ITEMS, CAPITAL)].sum())
        others = _net(flows)[:-1]
        others[0] += outlay
        return finance.payback_years(self.case.interest_rate, outlay, others)


def value_levels(case: TemperatureCase, years: dict[str, Year]) -> dict[str, Valuation]:
    flows = {name: cash_flows(case, level, years[name]) for name, level in case.levels.items()}
    first = flows[case.reference]
    return {
        name: Valuation(case, case.levels[name], years[name], own, {p: own[p] - first[p] for p in PARTIES})
        for name, own in flows.items()
    }


def _net(flows: Array) -> Array:
    return finance.without_negligible(flows.sum(axis=1))
