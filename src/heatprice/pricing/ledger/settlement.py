"""The ledger as it stands, with the open month and what the rest of the year is expected to bring."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from heatprice.pricing.ledger.entries import Ledger
from heatprice.pricing.ledger.expected import Expected


@dataclass(frozen=True, eq=False)
class Settlement:
    network: str
    ledger: Ledger
    through: date
    months: pd.DataFrame  # the rows of ledger.csv
    corrections: pd.DataFrame
    gaps: pd.DataFrame
    expected: Expected
    normal_path: pd.Series  # the balance after each day of a normal year, from the ledger's start

    @property
    def summary(self) -> dict[str, float]:
        revenue, allowed = self.months[["revenue", "allowed"]].sum()
        return {
            "balance": float(self.months["balance"].iloc[-1]),
            "revenue": revenue,
            "allowed": allowed,
            "expected_balance": self.expected.balance,
            "expected_balance_pct": self.expected.pct_of_cost,
        }
