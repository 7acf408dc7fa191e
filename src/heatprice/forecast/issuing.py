"""The members' forecasts for some days, each from what was known at its issue time."""

from datetime import date

import numpy as np

from heatprice.forecast.calibration.record import Record
from heatprice.forecast.features.signature import Signature
from heatprice.forecast.features.timeline import lay_out
from heatprice.forecast.features.windows import Windows, cut_windows, with_forecast_weather
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import History
from heatprice.forecast.models.member import Member
from heatprice.forecast.spec import ForecastSpec


def issue_windows(
    history: History, days: list[date], spec: ForecastSpec, zscore: ZScore, signature: Signature
) -> tuple[Windows, np.ndarray]:
    """The windows at the issue times of these days, which are in order, and the days' actuals."""
    timeline = lay_out(history, days)
    windows = cut_windows(timeline, timeline.issue_slots(days), spec, zscore, signature)
    actual_mw = timeline.actual_mw[timeline.midnights(days)[:, None] + np.arange(spec.horizon_hours)]
    return with_forecast_weather(windows, history, days), actual_mw


def forecast_members(members: list[Member], windows: Windows) -> np.ndarray:
    """Each member's forecast in MW, [origins, members, hours]."""
    forecasts = [member.predict(windows) for member in members]
    return np.maximum(np.stack(forecasts, axis=1), 0)


def make_record(members: list[Member], windows: Windows, actual_mw: np.ndarray, days: list[date]) -> Record:
    """The record of these days."""
    stale = 1 - windows.measured[:, -24:].mean(axis=1, keepdims=True)
    return Record(
        day=np.array([day.toordinal() for day in days]),
        members_mw=forecast_members(members, windows),
        actual_mw=actual_mw,
        blindness=stale + ~windows.weather_known[:, windows.spec.horizon],
    )
