"""What the forecast's error does to the price, and to the utility's income."""

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.pricing.pricer import Priced, Pricer


def recovery(
    pricer: Pricer, issued_price: pd.Series, hindsight: Priced, actual_mw: pd.Series
) -> dict[str, float]:
    """Compare the prices issued with those that the actual demand gives, over the hours that have both.

    `revenue_recovered_pct` is the revenue over what prices from the actual demand would have brought, so
    forecast error alone moves it from 100. `revenue_to_cost_pct` is the revenue and fees over those hours'
    whole cost. It aims at 100 x (1 + profit), and the weather of the period moves it too.
    """
    columns = {"issued": issued_price, "right": hindsight.table["price"], "cost": hindsight.cost}
    hours = pd.concat({**columns, "mw": pricer.sold_share * actual_mw}, axis=1, join="inner").dropna()
    revenue, error = hours["issued"] @ hours["mw"], (hours["issued"] - hours["right"]).abs()
    fees = pricer.fees_per_year * len(hours) / HOURS_PER_YEAR
    return {
        "price_mae": float(error.mean()),
        "price_nmae_pct": _percent(error.sum(), hours["right"].abs().sum()),
        "revenue_recovered_pct": _percent(revenue, hours["right"] @ hours["mw"]),
        "revenue_to_cost_pct": _percent(revenue + fees, hours["cost"].sum()),
    }


def _percent(part: float, whole: float) -> float:
    return 100 * float(part / whole) if whole else np.nan
