"""The four things that Li, Wallin and Song (2017) ask of a price, as figures to choose a rule by."""

from dataclasses import replace

import numpy as np
import pandas as pd

from heatprice.core.clock import DAY, wall_clock
from heatprice.pricing.pricer import Priced, Pricer
from heatprice.pricing.recovery import recovery
from heatprice.pricing.tariffs.settings import Shift
from heatprice.pricing.tariffs.shifting import shift_load

_FLEXIBLE_LOAD = Shift(share=0.1, hours=3)  # fixed, so that any two backtests compare
_FLAT = 1e-6  # money a MWh; less is rounding error


def rule_scores(
    pricer: Pricer, issued_price: pd.Series, hindsight: Priced, actual_mw: pd.Series
) -> dict[str, float]:
    """`recovery`'s figures and the other three scores. One that these hours cannot show is NaN."""
    zone = pricer.site.timezone
    of_rule = daily_correlations(hindsight.table["price"], hindsight.marginal_cost, zone)
    as_issued = daily_correlations(issued_price, hindsight.marginal_cost, zone)
    return recovery(pricer, issued_price, hindsight, actual_mw) | {
        "signal_correlation": float(of_rule.median()),
        "signal_negative_days": float((of_rule < 0).sum()),
        "issued_signal_correlation": float(as_issued.median()),
        "shift_saving_ratio": shift_saving_ratio(pricer, issued_price, hindsight.table["demand_mw"]),
        "daily_change_pct": daily_change_pct(issued_price, zone),
    }


def daily_correlations(price: pd.Series, marginal_cost: pd.Series, timezone: str) -> pd.Series:
    """By local day. A day with one marginal cost has nothing to signal, and a flat price signals nothing."""
    hours = pd.concat({"price": price, "cost": marginal_cost}, axis=1, join="inner").dropna()
    days = wall_clock(hours.index, timezone).date
    apart = hours - hours.groupby(days).transform("mean")
    spread = (apart**2).groupby(days).mean() ** 0.5
    correlation = apart.prod(axis=1).groupby(days).mean() / spread.prod(axis=1)
    return correlation.where(spread["price"] > _FLAT, 0.0)[spread["cost"] > _FLAT]


def shift_saving_ratio(pricer: Pricer, price: pd.Series, demand_mw: pd.Series) -> float:
    """What the utility saves over what its customers do, when they move load to cheaper hours nearby."""
    hours = pd.date_range(demand_mw.index[0], demand_mw.index[-1], freq="h")
    offered = price.reindex(demand_mw.index).reindex(hours).to_numpy()
    shifted_mw, _ = shift_load(demand_mw.reindex(hours, fill_value=0.0).to_numpy(), offered, _FLEXIBLE_LOAD)
    after_mw = pd.Series(shifted_mw, hours)[demand_mw.index]
    customers_saving = pricer.sold_share * (price * (demand_mw - after_mw)).sum()
    if customers_saving <= _FLAT:
        return np.nan
    at_market = replace(pricer, settings=pricer.settings.model_copy(update={"allocation": "market"}))
    return float((at_market.cost(demand_mw) - at_market.cost(after_mw)).sum() / customers_saving)


def daily_change_pct(price: pd.Series, timezone: str) -> float:
    """How far an hour's price is from that of the same clock hour the day before, as a share of the price."""
    by_clock = price.groupby(wall_clock(price.index, timezone)).mean()
    change, size = (by_clock - by_clock.shift(freq=DAY)).abs().mean(), price.abs().mean()
    return 100 * float(change / size) if size else np.nan
