"""A small synthetic network, and models that train on it in a moment."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import days_between
from heatprice.forecast.dayahead import forecast_days
from heatprice.forecast.features.supervectors import build_supervectors
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import History
from heatprice.forecast.models.registry import chosen_model
from heatprice.forecast.training import train

ZONE = "Europe/Stockholm"
TEST_DAYS = days_between(date(2025, 3, 20), date(2025, 4, 10))  # the clock changes on 30 March
_SMALL = {"hidden_units": 8, "steps": 40}
_KEYS = {
    "naive": {},
    "signature": {},
    "ridge": {},
    "lightgbm": {"trees": 20},
    "elman": {"networks": 2, **_SMALL},
    "enn": {"layers": 2, "window_hours": 8, **_SMALL},
    "fusion": {"layers": 2, "window_hours": 8, **_SMALL},
    "blend": {"networks": 2, "trees": 20, **_SMALL},
}
MODELS = {name: chosen_model({"name": name, **keys}) for name, keys in _KEYS.items()}


def make_history(first="2025-02-01", last="2025-04-12", zone=ZONE, noise=0.02):
    random = np.random.default_rng(1)
    times = pd.date_range(first, last, freq="h", tz=zone)
    hour, days = times.hour.to_numpy(), np.arange(len(times)) / 24
    temperature = 2 + 5 * np.sin(days / 1.1) + 3 * np.sin(days / 2.9) - 2 * np.cos(hour * np.pi / 12)
    solar = np.maximum(-np.cos(hour * np.pi / 12), 0) * (250 + 200 * np.sin(days / 0.7))
    wind = 5 + 3 * np.sin(days / 0.43)
    demand_mw = 10 + 2 * (17 - temperature) - 0.02 * solar + 4 * np.exp(-((hour - 7) ** 2) / 8)
    demand_mw *= 1 + noise * random.standard_normal(len(times))
    columns = {
        "demand_mw": demand_mw,
        "sound": True,
        "temperature": temperature,
        "solar": solar,
        "wind": wind,
    }
    return History(pd.DataFrame(columns, times.tz_convert("UTC")), zone, "SE")


def changed(history, start, end=None, **values):
    """The history with these columns set from `start` through `end`."""
    hours = history.hours.copy()
    for name, value in values.items():
        hours.loc[start:end, name] = value
    return replace(history, hours=hours)


def fit(history, model, first_day=TEST_DAYS[0], dataset="D", seed=0):
    model = MODELS[model] if isinstance(model, str) else model
    until = history.spec.issued(first_day, history.timezone)
    supervectors = build_supervectors(history, ZScore.fit(history, until), model.supervector_hours, until)
    return train(history, supervectors, model, dataset, seed)


def backtest(forecaster, history, days):
    return forecast_days(forecaster, history, days).hours.assign(actual_mw=history.actual_mw)


def input_notes(forecaster, history, days):
    return forecast_days(forecaster, history, days).notes


def assert_usable(frame):
    assert np.isfinite(frame[["p10_mw", "forecast_mw", "p90_mw"]].to_numpy()).all()
    assert (frame["p10_mw"] >= 0).all()
    assert frame["forecast_mw"].between(frame["p10_mw"], frame["p90_mw"]).all()
