"""How the published forecasts turned out, and when that calls for a look."""

import math
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from heatprice.config.settings import PlantSettings
from heatprice.core.clock import wall_clock
from heatprice.core.notices import Notices
from heatprice.forecast.metrics import errors, score
from heatprice.inputs.plant import load_pricer
from heatprice.inputs.series import Inputs, sound_mw
from heatprice.pricing.recovery import recovery
from heatprice.workflows.accounts.records import as_published
from heatprice.workflows.publish.fallbacks import naive_mw
from heatprice.workspace.publication import Publication

_FEWEST_HOURS = 5 * 24  # fewer say little: a day's errors move together
_DRIFT_HOURS = 7 * 24
_MOST_DRIFT_PCT = 10
_LEAST_COVERAGE_PCT = 60
_MOST_REVENUE_ERROR_PCT = 5
_AS_FORECAST = {"demand_mw": "forecast_mw", "demand_p10_mw": "p10_mw", "demand_p90_mw": "p90_mw"}


def beside_actuals(publications: Sequence[Publication], network: Inputs) -> pd.DataFrame:
    """The published hours in order, with `actual_mw` where the meter is sound, and `naive_mw`."""
    demand_mw = network.cleansed["demand_mw"]
    days = [
        each.table.assign(
            naive_mw=naive_mw(demand_mw, each.day, each.timezone, pd.Timestamp(each.issued))
        ).rename(columns=_AS_FORECAST)
        for each in publications
    ]
    hours = pd.concat(days).sort_index()[["forecast_mw", "p10_mw", "p90_mw", "naive_mw", "price"]]
    return hours.assign(actual_mw=sound_mw(network.cleansed))


def revenue(
    hours: pd.DataFrame,
    publications: Sequence[Publication],
    network: Inputs,
    settings: PlantSettings,
    notices: Notices,
) -> dict[str, float]:
    """The published prices against those that the actual demand gives with today's plant. Empty if none."""
    pricer = as_published(load_pricer(settings, network, notices), publications)
    if pricer.currency != (currency := publications[0].currency):
        notices.warn(f"The prices are in {currency} and the plant in {pricer.currency}. Give the same plant.")
        return {}
    days = pd.Index(wall_clock(hours.index, network.timezone).date)
    hours = hours[days.isin(pricer.site.whole_days(hours.index))]
    if hours["actual_mw"].isna().all():
        return {}
    hindsight = pricer.price_days(
        hours["actual_mw"].fillna(hours["forecast_mw"]), network.cleansed["demand_mw"]
    )
    return recovery(pricer, hours["price"], hindsight, hours["actual_mw"])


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
