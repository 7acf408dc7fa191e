"""Which inputs a model leans on."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.forecast.dayahead import forecast_members, issue_windows
from heatprice.forecast.features.windows import Windows
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History

_MAX_DAYS = 120


def input_importance(forecaster: Forecaster, history: History, days: Iterable[date], seed: int) -> pd.Series:
    """The rise in nMAE, in percentage points, when a group of inputs is taken from another of the days.

    A blend is judged by the plain mean of its members, without the costly ones.
    """
    random, days = np.random.default_rng(seed), sorted(set(days))
    days = [days[place] for place in np.sort(random.permutation(len(days))[:_MAX_DAYS])]
    windows, actual_mw = issue_windows(
        history, days, forecaster.spec, forecaster.zscore, forecaster.signature
    )
    members = [member for member in forecaster.members if not member.costly]
    if not members:
        return pd.Series(name="nmae_rise_pct", dtype=float)
    known = np.isfinite(actual_mw)
    total_mw = actual_mw[known].sum() or np.nan

    def nmae_pct(inputs: Windows) -> float:
        forecast_mw = forecast_members(members, inputs).mean(axis=1)
        return 100 * np.abs(forecast_mw - actual_mw)[known].sum() / total_mw

    shuffled = {name: nmae_pct(inputs) for name, inputs in _shuffled(windows, random.permutation(len(days)))}
    return (pd.Series(shuffled, name="nmae_rise_pct") - nmae_pct(windows)).sort_values(ascending=False)


def _shuffled(windows: Windows, order: np.ndarray) -> Iterator[tuple[str, Windows]]:
    demand_mw, latest_mw = windows.demand_mw[order], windows.latest_mw[order]
    yield "recent demand", replace(windows, demand_mw=demand_mw, latest_mw=latest_mw)
    for name, values in windows.weather.items():
        yield name, replace(windows, weather=windows.weather | {name: values[order]})
    for name, values in windows.future.items():
        yield name, replace(windows, future=windows.future | {name: values[order]})
    for name, values in windows.observed.items():
        yield name, replace(windows, observed=windows.observed | {name: values[order]})
    yield "calendar", replace(windows, day_kind=windows.day_kind[order], day_number=windows.day_number[order])
