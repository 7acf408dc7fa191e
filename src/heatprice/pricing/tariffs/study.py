"""The whole comparison: bills, changes against today's tariff, and the customers' alternatives."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from heatprice.cleansing.clusters import Clusters
from heatprice.core.errors import InputError
from heatprice.pricing.tariffs.alternatives import (
    OwnHeat,
    income_at_risk,
    risk_at_same_income,
    size_alternatives,
)
from heatprice.pricing.tariffs.billing import Bills, bill_customers
from heatprice.pricing.tariffs.comparison import bill_changes, same_income_factors
from heatprice.pricing.tariffs.exchange import exchange_rate
from heatprice.pricing.tariffs.rates import Rates
from heatprice.pricing.tariffs.settings import BillsSettings
from heatprice.pricing.tariffs.year import BillingYear


@dataclass(frozen=True, eq=False)
class TariffStudy:
    use_kw: pd.DataFrame
    year: BillingYear
    tariffs: Mapping[str, Rates]
    baseline: str
    clusters: Clusters
    settings: BillsSettings

    @property
    def currency(self) -> str:
        """The one in which tariffs are compared."""
        return self.tariffs[self.baseline].currency

    def worth(self, tariff: str) -> float | None:
        """One unit of a tariff's currency in that of the baseline."""
        return exchange_rate(self.settings.exchange_rates, self.tariffs[tariff].currency, self.currency)

    def own_heat(self, tariff: str) -> OwnHeat | None:
        """None without an electricity price, or without a rate into the tariff's currency."""
        electricity, pump = self.settings.electricity, self.settings.heat_pump
        electricity_rate, pump_rate = (
            exchange_rate(self.settings.exchange_rates, given.currency, self.tariffs[tariff].currency)
            for given in (electricity, pump)
        )
        if electricity.price_per_mwh is None or electricity_rate is None or pump_rate is None:
            return None
        return OwnHeat(
            electricity.price_per_mwh * electricity_rate, pump.cost_per_kw_year * pump_rate, pump.scop
        )

    def tariffs_at_same_income(self) -> dict[str, Rates]:
        factors = same_income_factors(self.bills.totals, self.baseline)
        for name in self.bills.totals.columns[self.bills.totals.sum() <= 0]:
            raise InputError(f"bills.same_income: {name} brings no income to scale. Leave that tariff out.")
        return {name: rates.scaled(factors[name], self.currency) for name, rates in self.tariffs.items()}

    @cached_property
    def bills(self) -> Bills:
        return bill_customers(self.use_kw, self.year, self.tariffs)

    @cached_property
    def changes(self) -> pd.DataFrame:
        worth = {name: self.worth(name) for name in self.tariffs}
        table = bill_changes(self.bills.totals, self.baseline, worth, self.clusters.labels)
        table.insert(3, "currency", self.currency)
        return table

    @cached_property
    def alternatives(self) -> pd.DataFrame:
        known = {name: (rates, own) for name, rates in self.tariffs.items() if (own := self.own_heat(name))}
        table = size_alternatives(self.use_kw, self.year, known)
        return table.assign(coverage=table["customer"].map(self.bills.customers["coverage"]))

    @cached_property
    def by_tariff(self) -> pd.DataFrame:
        """A row for each tariff, in its own currency. `same_income_scale` needs an exchange rate.

        `same_income_at_risk` alone is in the baseline's currency.
        """
        totals, use_mwh = self.bills.totals, self.bills.use_mw.sum()
        worth = pd.Series({name: self.worth(name) for name in self.tariffs}, dtype=float)
        table = pd.DataFrame(
            {
                "currency": {name: rates.currency for name, rates in self.tariffs.items()},
                "income": totals.sum(),
                "mean_price": totals.sum() / (use_mwh or float("nan")),
                "same_income_scale": same_income_factors(totals, self.baseline) / worth,
            },
            index=totals.columns,
        )
        risks = (
            income_at_risk(self.alternatives),
            risk_at_same_income(totals, self.alternatives, self.baseline),
        )
        return table.join(risks[0]).join(risks[1]).rename_axis("tariff")

    @cached_property
    def shown_customer(self) -> str:
        """The one that was asked for, or else the median user of heat among those with the most readings."""
        if self.settings.customer is not None:
            return self.settings.customer
        customers = self.bills.customers
        best_known = customers[customers["known_hours"] >= 0.95 * customers["known_hours"].max()]
        return str(best_known.sort_values("use_mwh", kind="stable").index[len(best_known) // 2])
