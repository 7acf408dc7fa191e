"""How far forecasts were from the actuals. Hours without an actual are left out."""

import math
from itertools import pairwise

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.core.forecast import BAND, HIGH, LOW, quantile_column

SEASONS = ("Dec-Feb", "Mar-May", "Jun-Aug", "Sep-Nov")
_BANDS = 4


def score(frame: pd.DataFrame, timezone: str) -> dict[str, float]:
    """The metrics of a forecast's hours with `actual_mw` beside them; NaN where undefined.

    The peak errors compare each local day's forecast with its actual in the hour of highest demand.
    """
    known = frame.dropna(subset="actual_mw")
    actual_mw = known["actual_mw"].round(9)  # as in the result files, so that ties fall the same way there
    peaks = errors(known.loc[actual_mw.groupby(wall_clock(known.index, timezone).date).idxmax()])
    return _with_band(known) | {f"peak_{name}": peaks[name] for name in ("mape_pct", "mae_mw", "bias_mw")}


def errors(frame: pd.DataFrame) -> dict[str, float]:
    """The errors of `forecast_mw`. Percentage errors leave out hours of zero demand.

    MAPE and MAD, the *maximum* absolute deviation, are eq. 4-12 and 4-13 of Li, Wallin and Song. nMAE
    and CV(RMSE) are MAE and RMSE over the mean demand. A positive bias is a forecast that is too high.
    """
    known = frame.dropna(subset="actual_mw")
    error_mw, error_pct = known["forecast_mw"] - known["actual_mw"], percentage_errors(known).abs()
    mean_mw = float(known["actual_mw"].mean()) or math.nan
    mae_mw, rmse_mw = float(error_mw.abs().mean()), math.sqrt((error_mw**2).mean())
    return {
        "nmae_pct": 100 * mae_mw / mean_mw,
        "mape_pct": float(error_pct.mean()),
        "mad_pct": float(error_pct.max()),
        "mad_mw": float(error_mw.abs().max()),
        "mae_mw": mae_mw,
        "rmse_mw": rmse_mw,
        "cvrmse_pct": 100 * rmse_mw / mean_mw,
        "bias_mw": float(error_mw.mean()),
        "hours": len(known),
    }


def percentage_errors(frame: pd.DataFrame) -> pd.Series:
    """Forecast minus actual, in percent of the actual, for the hours with demand."""
    heated = frame[frame["actual_mw"] > 0]
    return 100 * (heated["forecast_mw"] / heated["actual_mw"] - 1)


def by_demand_band(frame: pd.DataFrame) -> pd.DataFrame:
    """The metrics in four bands of actual demand, labelled in MW. A band without hours is left out."""
    return _grouped(frame, demand_bands(frame["actual_mw"]), "demand_mw")


def by_season(frame: pd.DataFrame, timezone: str) -> pd.DataFrame:
    """The metrics in each season that has actuals."""
    codes = wall_clock(frame.index, timezone).month % 12 // 3
    return _grouped(frame, pd.Categorical.from_codes(codes, SEASONS), "season")


def by_hour(frame: pd.DataFrame, timezone: str) -> pd.DataFrame:
    """The metrics at each local hour of day."""
    return _grouped(frame, pd.Categorical(wall_clock(frame.index, timezone).hour), "hour")


def by_days_ahead(frame: pd.DataFrame) -> pd.DataFrame:
    """The metrics on each day of the horizon."""
    return _grouped(frame.reset_index(drop=True), pd.Categorical(frame["days_ahead"]), "days_ahead")


def demand_bands(actual_mw: pd.Series) -> pd.Categorical:
    """Four bands of a round width, the last one open.

    >>> list(demand_bands(pd.Series([20.0, 200, 310, 590])))
    ['0-150', '150-300', '300-450', '>450']
    """
    quarter = actual_mw.quantile(0.995) / _BANDS
    quarter = quarter if quarter > 0 else 1.0
    widths = 10 ** np.floor(np.log10(quarter)) * np.array([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
    edges = widths[np.abs(widths - quarter).argmin()] * np.arange(_BANDS)
    labels = [*(f"{low:g}-{high:g}" for low, high in pairwise(edges)), f">{edges[-1]:g}"]
    return pd.Categorical(pd.cut(actual_mw, [-np.inf, *edges[1:], np.inf], labels=labels))


def _with_band(known: pd.DataFrame) -> dict[str, float]:
    if LOW not in known:
        return errors(known)
    actual = known["actual_mw"]
    misses = {level: actual - known[quantile_column(level)] for level in sorted([0.5, *BAND])}
    pinball = [np.maximum(level * miss, (level - 1) * miss).mean() for level, miss in misses.items()]
    return errors(known) | {
        "coverage_80_pct": 100 * float(actual.between(known[LOW], known[HIGH]).mean()),
        "pinball_mw": float(np.mean(pinball)),
    }


def _grouped(frame: pd.DataFrame, groups: pd.Categorical, name: str) -> pd.DataFrame:
    known = frame["actual_mw"].notna().to_numpy()
    rows = {label: _with_band(part) for label, part in frame[known].groupby(groups[known], observed=True)}
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name=name), list(_with_band(frame[:0])))
