"""The company's account when it borrows what it invests (the financial projection of DTU's Table 2.12)."""

from typing import NamedTuple

import numpy as np

from heatprice.planning.temperature.flows import IS_CAPITAL
from heatprice.planning.temperature.parts import Loans
from heatprice.plant.finance import capital_recovery_factor
from heatprice.plant.series import Array


class FinancedYear(NamedTuple):
    year: int
    borrowed: float
    income: float  # all the company's flows but its investments
    loan_payment: float
    account_interest: float
    loan_left: float
    balance: float

    @property
    def balance_free_of_debt(self) -> float:
        return self.balance - self.loan_left


def projection(loans: Loans, flows: Array) -> list[FinancedYear]:
    """The loans and the account after each year of the company's `cash_flows`.

    Each year's investment is an annuity loan, first paid on a year later. All else goes through the account.
    """
    term = loans.years or len(flows) - 1
    borrowed = np.maximum(0, -flows[:, IS_CAPITAL].sum(axis=1))
    income = flows.sum(axis=1) + borrowed
    instalments = np.append(0.0, np.full(term, capital_recovery_factor(loans.long_term_rate, term)))
    payments = np.convolve(borrowed, instalments)[: len(flows)]
    rows, loan, balance = [], 0.0, 0.0
    for year, (new, earned, payment) in enumerate(np.column_stack([borrowed, income, payments]).tolist()):
        interest = balance * (loans.debt_rate if balance < 0 else loans.surplus_rate)
        loan = max(0.0, loan * (1 + loans.long_term_rate) + new - payment)
        balance += earned - payment + interest
        rows.append(FinancedYear(year, new, earned, payment, interest, loan, balance))
    return rows
