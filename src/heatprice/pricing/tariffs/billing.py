"""Every customer's bill under every tariff."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from heatprice.pricing.tariffs.charges import charges, hourly_income
from heatprice.pricing.tariffs.metered import KW_PER_MW, MeteredUse, column_blocks
from heatprice.pricing.tariffs.rates import Rates
from heatprice.pricing.tariffs.year import BillingYear


@dataclass(frozen=True, eq=False)
class Bills:
    table: pd.DataFrame  # a row for each customer and tariff, in that tariff's currency
    use_mw: pd.Series  # of all customers together, by hour
    hourly_income: pd.DataFrame  # a column for each tariff

    @cached_property
    def totals(self) -> pd.DataFrame:
        """A row for each customer, and a column for each tariff."""
        tariffs = self.hourly_income.columns
        totals = self.table["total"].to_numpy().reshape(-1, len(tariffs))
        return pd.DataFrame(totals, self.customers.index, tariffs)

    @cached_property
    def customers(self) -> pd.DataFrame:
        """What is true of a customer under any tariff."""
        first_rows = self.table.drop_duplicates("customer").set_index("customer")
        return first_rows[["use_mwh", "peak_kw", "coverage", "known_hours", "missing_hours"]]

    @cached_property
    def hourly_price(self) -> pd.DataFrame:
        """Income per MWh, as in figure 3-4 of Li et al. (2017). An hour without use has none."""
        return self.hourly_income.div(self.use_mw.where(self.use_mw > 0), axis="index")


def bill_customers(use_kw: pd.DataFrame, year: BillingYear, tariffs: Mapping[str, Rates]) -> Bills:
    """`use_kw` has a column for each customer, and a row for each hour of `year`."""
    blocks, use_mw = [], np.zeros(len(year.hours))
    income = {name: np.zeros(len(year.hours)) for name in tariffs}
    for block_kw in column_blocks(use_kw):
        metered = MeteredUse(block_kw, year)
        use_mw += metered.total_kw / KW_PER_MW
        facts, block = {"use_mwh": metered.mwh(), "peak_kw": metered.peak_kw, **metered.coverage()}, []
        for name, rates in tariffs.items():
            parts = charges(rates, metered)
            income[name] += hourly_income(rates, metered, parts)
            block.append(
                {
                    "customer": np.array(metered.names, dtype=object)[:, None],
                    "tariff": name,
                    "total": sum(parts.values()),
                    "currency": rates.currency,
                    **parts,
                    **facts,
                    "estimated_price_hours": metered.known[:, rates.estimated].sum(axis=1, keepdims=True),
                }
            )
        blocks.append(block)
    return Bills(stacked(blocks), pd.Series(use_mw, year.hours), pd.DataFrame(income, year.hours))


def stacked(blocks: Sequence[Sequence[Mapping[str, Any]]]) -> pd.DataFrame:
    """One table from each block's results by tariff, with each customer's rows together.

    A result is a set of columns, each one value or an array with a row for each customer.
    """

    def column(block: Sequence[Mapping[str, Any]], name: str) -> np.ndarray:
        cells = [np.broadcast_to(result[name], result["total"].shape) for result in block]
        return np.stack(cells, axis=1).ravel()

    return pd.DataFrame(
        {name: np.concatenate([column(block, name) for block in blocks]) for name in blocks[0][0]}
    )
