"""Why a day's forecast differs from the last known day."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import combinations
from math import comb

import numpy as np
import pandas as pd

from heatprice.core.clock import local_day, wall_clock
from heatprice.forecast.dayahead import forecast_members
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.forecaster import Forecaster

_WEATHER = {"temperature": "temperature", "sun": "solar", "wind": "wind"}
_CAUSES = (*_WEATHER, "calendar", "own_inputs")
_WHOLE_DAY_HOURS = 20


def explain(
    forecaster: Forecaster, windows: Windows, weights: dict[str, float], forecast_mw: pd.Series
) -> pd.DataFrame:
    """For each hour of a day's forecast, `change_mw` from the last known day, and the parts that make it up.

    `windows` is the one that the forecast was made from. A cause's part is its Shapley value: how far the
    forecast moves when the cause goes from the last known day's values to its own, as a mean over all orders
    of the causes. The recent level is what is left: the change that would come if no cause had changed.
    """
    known, days_back = _last_known_day(windows)
    members = [member for member in forecaster.members if weights.get(member.name, 0) > 0]
    members = [member for member in members if not member.costly] or members
    shares = [weights[member.name] for member in members]

    @cache
    def demand_mw(changed: frozenset[str]) -> np.ndarray:
        inputs = _as_on(windows, known, set(_CAUSES) - changed)
        return np.average(forecast_members(members, inputs)[0], axis=0, weights=shares)

    causes = [cause for cause in _CAUSES if _differs(windows, _as_on(windows, known, {cause}))]
    hour = wall_clock(forecast_mw.index, forecaster.timezone).hour
    own_mw = demand_mw(frozenset(causes))[hour]
    correction = np.divide(forecast_mw.to_numpy(), own_mw, out=np.ones(len(hour)), where=own_mw > 0)
    parts = pd.DataFrame(0.0, forecast_mw.index, list(_CAUSES))
    for cause in causes:
        others = [each for each in causes if each != cause]
        for size in range(len(causes)):
            for before in map(frozenset, combinations(others, size)):
                step_mw = (demand_mw(before | {cause}) - demand_mw(before))[hour]
                parts[cause] += correction * step_mw / (len(causes) * comb(len(others), size))
    day: date = local_day(forecast_mw.index[0], forecaster.timezone) - timedelta(days=days_back)
    table = pd.DataFrame(
        {"last_known_day": str(day), "last_known_mw": windows.demand_mw[0, known][hour]}, parts.index
    )
    table = table.assign(forecast_mw=forecast_mw, change_mw=forecast_mw - table["last_known_mw"])
    parts["recent_level"] = table["change_mw"] - parts.sum(axis=1)
    return table.join(parts.add_suffix("_mw"))


def _last_known_day(windows: Windows) -> tuple[np.ndarray, int]:
    """The places of the latest day that was metered nearly whole, and its distance from the forecast's."""
    today = windows.past - int(windows.hour[0])
    days = np.arange(today - 24, -1, -24)[:, None] + np.arange(24)
    best = int(windows.measured[0, days].sum(axis=1).clip(max=_WHOLE_DAY_HOURS).argmax())
    return days[best], best + 2


def _as_on(windows: Windows, day: np.ndarray, causes: set[str]) -> Windows:
    """With these causes, from the origin on, as they were on a day of the past."""

    def repeated(series: np.ndarray) -> np.ndarray:
        return np.hstack([series[:, : windows.past], series[:, day[windows.hours[0, windows.past :]]]])

    names = {_WEATHER.get(cause) for cause in causes}
    day_kind = windows.day_kind.copy()
    if "calendar" in causes:
        day_kind[:, windows.spec.horizon] = day_kind[:, day]
    return replace(
        windows,
        weather={name: repeated(row) if name in names else row for name, row in windows.weather.items()},
        future={
            name: repeated(row) if "own_inputs" in causes else row for name, row in windows.future.items()
        },
        day_kind=day_kind,
    )


def _differs(one: Windows, other: Windows) -> bool:
    rows = ([each.day_kind, *each.weather.values(), *each.future.values()] for each in (one, other))
    return not all(map(np.array_equal, *rows))
