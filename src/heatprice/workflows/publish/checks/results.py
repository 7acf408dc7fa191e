"""A day's forecast and price against the plant, the training data and the days before."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from heatprice.core.numbers import readable
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.spec import WEATHER
from heatprice.workflows.publish.checks.finding import Finding

_MOST_TIMES_THE_CAPACITY = 10
_MOST_TIMES_THE_TRAINING = 100  # a winter day against a summer's mean stays far below this
_MOST_DEVIATIONS = 4
_FEWEST_DAYS = 3


def check_forecast(forecast_mw: pd.Series, known_mw: pd.Series, capacity_mw: float) -> list[Finding]:
    mean_mw = forecast_mw.mean()
    if mean_mw > _MOST_TIMES_THE_CAPACITY * capacity_mw:
        text = (
            f"The forecast, {readable(mean_mw)} MW, is over ten times the plant's {readable(capacity_mw)} MW."
        )
        return [Finding(text, forecast_mw.index)]
    days_mw = known_mw.dropna().tail(14 * 24).rolling(24).mean()
    low_mw, high_mw, slack_mw = days_mw.min(), days_mw.max(), 0.1 * known_mw.max()
    if mean_mw > 2 * high_mw + slack_mw or mean_mw < low_mw / 2 - slack_mw / 2:
        recent = f"the last two weeks' days, {readable(low_mw)} to {readable(high_mw)} MW"
        return [Finding(f"The forecast, {readable(mean_mw)} MW, is far outside {recent}.")]
    return []


def check_training_range(forecast_mw: pd.Series, temperature_c: float, training: ZScore) -> list[Finding]:
    findings, mean_mw, trained_mw = [], forecast_mw.mean(), training.mean["demand_mw"]
    if mean_mw > _MOST_TIMES_THE_TRAINING * trained_mw:
        text = (
            f"The forecast, {readable(mean_mw)} MW, is over a hundred times the demand that the model learnt."
        )
        findings.append(Finding(text, forecast_mw.index))
    score = training.apply("temperature", np.array(temperature_c), WEATHER["temperature"].least_std)
    if abs(score) > _MOST_DEVIATIONS:
        findings.append(Finding(f"The day's {temperature_c:.0f} °C is far outside what the model learnt."))
    return findings


def check_price(price: float, earlier: Sequence[float]) -> list[Finding]:
    """The day's mean against those of earlier days, give or take their range or half their level."""
    if len(earlier) < _FEWEST_DAYS:
        return []
    low, high = min(earlier), max(earlier)
    slack = max(high - low, np.abs(earlier).mean() / 2)
    if low - slack <= price <= high + slack:
        return []
    recent = f"the last days' {readable(low)} to {readable(high)}"
    return [Finding(f"The mean price, {readable(price)}, is far outside {recent}.")]


def check_spot_level(spot_price: pd.Series, price: float) -> list[Finding]:
    """Heat and power cost within a factor of 100 of each other. This needs no earlier reading of the file."""
    usual = spot_price.dropna().tail(60 * 24).abs().quantile(0.75)
    if price > 0 and (usual < price / 100 or usual > 100 * price):
        text = f"Spot prices of about {readable(usual)} do not go with heat at {readable(price)}."
        return [Finding(f"{text} Check their unit.")]
    return []
