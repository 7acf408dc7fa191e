"""The company's account when it borrows what it invests (the financial projection of DTU's Table 2.12)."""

import numpy as np
import pandas as pd

from heatprice.planning.temperature.flows import IS_CAPITAL
from heatprice.planning.temperature.parts import Loans
from heatprice.plant.finance import capital_recovery_factor
from heatprice.plant.series import Array


def projection(loans: Loans, flows: Array) -> pd.DataFrame:
    """The loans and the account after each year of the company's `cash_flows`.

    Each year's investment is an annuity loan, first paid on a year later. All else goes through the account.
    """
    term = loans.years or len(flows) - 1
    borrowed = np.maximum(0, -flows[:, IS_CAPITAL].sum(axis=1))
    income = flows.sum(axis=1) + borrowed
    instalments = np.append(0.0, np.full(term, capital_recovery_factor(loans.long_term_rate, term)))
    payments = np.convolve(borrowed, instalments)[: len(flows)]
    rows, loan, balance = [], 0.0, 0.0
    for year, payment in enumerate(payments):
        interest = balance * (loans.debt_rate if balance < 0 else loans.surplus_rate)
        loan = max(0.0, loan * (1 + loans.long_term_rate) + borrowed[year] - payment)
        balance += income[year] - payment + interest
        rows.append((year, borrowed[year], income[year], payment, interest, loan, balance))
    columns = ["year", "borrowed", "income", "loan_payment", "account_interest", "loan_left", "balance"]
    return pd.DataFrame(rows, columns=columns)


def closing_balance(loans: Loans, flows: Array) -> float:
    """What the company has at the end, once it has paid off its loans."""
    last = projection(loans, flows).iloc[-1]
    return float(last["balance"] - last["loan_left"])
