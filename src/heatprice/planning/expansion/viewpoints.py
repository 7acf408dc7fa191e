"""What a customer is worth to the company, to the customer and to society.

The margins are those of Fernandez-Lacruz and Lohmander (2010), Tables 3 to 6.
"""

from dataclasses import dataclass

import numpy as np

from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.economics import Economics, Scenario
from heatprice.plant.finance import discount_factors

CONNECTION = "connection, as an annuity"


@dataclass(frozen=True)
class CustomerTerms:
    """What a scenario counts for an average customer, in the case's currency."""

    profit_per_customer_year: float
    connection_cost_per_customer: float
    margin_parts_per_mwh: dict[str, float]  # empty without a viewpoint

    @property
    def margin_per_mwh(self) -> float | None:
        return sum(self.margin_parts_per_mwh.values()) if self.margin_parts_per_mwh else None


def scenario_terms(case: ExpansionCase, scenario: Scenario) -> CustomerTerms:
    """The profit and connection cost that the scenario gives, or else those that its viewpoint implies."""
    profit, connection = 0.0, 0.0
    parts: dict[str, float] = {}
    if scenario.viewpoint and case.economics and case.heat_mwh_per_customer:
        if scenario.viewpoint != "customer":
            parts |= _company_gains(case.economics)
        if scenario.viewpoint != "company":
            parts |= _customer_gains(case.economics, scenario)
            connection = _connection_cost(case.economics, scenario)
        profit = sum(parts.values()) * case.heat_mwh_per_customer
        payments = np.arange(case.economics.amortisation_years + 1)  # the first one is due at once
        annuity = 1 / float(discount_factors(case.interest_rate, payments, case.discounting).sum())
        parts[CONNECTION] = -annuity * connection / case.heat_mwh_per_customer
    given_profit, given_connection = scenario.profit_per_customer_year, scenario.connection_cost_per_customer
    return CustomerTerms(
        profit if given_profit is None else given_profit,
        connection if given_connection is None else given_connection,
        parts,
    )


def charges_connection_twice(case: ExpansionCase, scenario: Scenario) -> bool:
    """Whether a given profit is net of the connection's annuity, while the plan also pays the connection."""
    terms, given = scenario_terms(case, scenario), scenario.profit_per_customer_year
    if given is None or terms.margin_per_mwh is None or case.heat_mwh_per_customer is None:
        return False
    net_profit = terms.margin_per_mwh * case.heat_mwh_per_customer
    return terms.connection_cost_per_customer > 0 and abs(given - net_profit) <= 0.01 * abs(net_profit)


def double_charge_warning(case: ExpansionCase) -> str:
    names = [name for name, scenario in case.scenarios.items() if charges_connection_twice(case, scenario)]
    return bool(names) * (
        f"The connection is charged twice in {', '.join(names)}: as an annuity within the given "
        "profit_per_customer_year, and again when an area is built. Remove that key to charge it once."
    )


def _company_gains(economics: Economics) -> dict[str, float]:
    formula, shares = economics.labour_formula, economics.om_shares
    return {
        "heat sold, without VAT": economics.heat_price_per_mwh / (1 + economics.vat_rate),
        "fuel": -economics.fuel_per_mwh,
        "transport": -economics.transport_per_mwh,
        "labour": -(formula.marginal_per_mwh if formula else economics.labour_per_mwh or 0.0),
        "operation and maintenance": -(shares.per_mwh if shares else economics.om_per_mwh or 0.0),
    }


def _customer_gains(economics: Economics, scenario: Scenario) -> dict[str, float]:
    shares = scenario.switch_from.items()
    return {
        "former heating saved": sum(w * economics.alternatives[name].price_per_mwh for name, w in shares),
        "heat bought, with VAT": -economics.heat_price_per_mwh,
    }


def _connection_cost(economics: Economics, scenario: Scenario) -> float:
    shares = scenario.switch_from.items()
    cost = sum(w * economics.alternatives[name].connection_cost_per_customer for name, w in shares)
    return cost - scenario.subsidy_per_customer
