"""The latest run of a weather forecast at each issue time."""

from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import HOUR
from heatprice.forecast.features.timeline import slots_of
from heatprice.forecast.history import History


def forecast_weather(history: History, days: list[date], names: list[str]) -> dict[str, np.ndarray]:
    """For each series, [days, ahead] values: the latest issued by the day's issue time, or NaN."""
    forecast = history.weather_forecast
    if forecast is None:
        return {}
    first_day, zone, ahead = days[0], history.timezone, history.spec.ahead_hours
    starts = np.array([24 * (day - first_day).days - 24 + history.spec.issue_hour for day in days])
    issued = history.issue_times(days).as_unit("s")
    wanted = pd.DataFrame(
        {"slot": np.add.outer(starts, np.arange(ahead)).ravel(), "issued": issued.repeat(ahead)}
    )
    offered = forecast.reindex(columns=names).astype(float).reset_index(drop=True)
    offered["slot"] = slots_of(forecast.index, first_day, zone)
    times = forecast["issued"] if "issued" in forecast else issued[:1].repeat(len(forecast))
    offered["issued"] = pd.DatetimeIndex(times).tz_convert("UTC").ceil("s").as_unit("s")
    before_skip = offered[slots_of(forecast.index + HOUR, first_day, zone) > offered["slot"] + 1]
    offered = pd.concat([offered, before_skip.assign(slot=before_skip["slot"] + 1)])  # as on a timeline
    offered = offered.sort_values("issued", kind="stable")

    def latest(name: str) -> np.ndarray:
        rows = offered[["slot", "issued", name]].dropna()
        values = pd.merge_asof(wanted, rows, on="issued", by="slot")[name]
        return values.to_numpy().reshape(len(days), ahead)

    return {name: latest(name) for name in names}
