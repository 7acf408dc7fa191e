"""How the published forecasts turned out, and when that calls for a look."""

import math
from collections.abc import Iterator, Mapping

import pandas as pd

from heatprice.forecast.metrics import errors, score

_FEWEST_HOURS = 5 * 24  # fewer say little: a day's errors move together
_DRIFT_HOURS = 7 * 24
_MOST_DRIFT_PCT = 10
_LEAST_COVERAGE_PCT = 60
_MOST_REVENUE_ERROR_PCT = 5


def track_record(hours: pd.DataFrame, timezone: str) -> dict[str, float]:
    """From `actual_mw`, `forecast_mw`, `p10_mw`, `p90_mw` and `naive_mw`, in hours that have an actual.

    Drift is the last week's bias in percent of its demand. It is positive when forecasts run high.
    """
    scores, week = score(hours, timezone), hours.tail(_DRIFT_HOURS)
    return {
        "hours": scores["hours"],
        "nmae_pct": scores["nmae_pct"],
        "naive_nmae_pct": errors(hours.assign(forecast_mw=hours["naive_mw"]))["nmae_pct"],
        "mape_pct": scores["mape_pct"],
        "coverage_80_pct": scores["coverage_80_pct"],
        "drift_pct": 100 * errors(week)["bias_mw"] / (float(week["actual_mw"].mean()) or math.nan),
    }


def alarms(figures: Mapping[str, float]) -> Iterator[str]:
    if figures.get("hours", 0) < _FEWEST_HOURS:
        return
    if (ours := figures["nmae_pct"]) > (naive := figures["naive_nmae_pct"]):
        yield f"The forecast's error, {ours:.1f}%, is above the naive forecast's, {naive:.1f}%."
    if (coverage := figures["coverage_80_pct"]) < _LEAST_COVERAGE_PCT:
        yield f"The 80% band held only {coverage:.0f}% of the hours."
    if abs(drift := figures["drift_pct"]) > _MOST_DRIFT_PCT:
        yield f"The forecast has drifted: last week it was {drift:+.0f}% off the demand."
    if abs((recovered := figures.get("revenue_recovered_pct", 100)) - 100) > _MOST_REVENUE_ERROR_PCT:
        yield f"The published prices brought {recovered:.1f}% of what the actual demand's prices would have."
