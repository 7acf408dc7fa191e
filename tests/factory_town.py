"""A synthetic network with every kind of input, whose demand follows a known formula."""

from dataclasses import replace

import numpy as np
import pandas as pd

import heatprice as hp

ZONE = "Europe/Stockholm"
MW_PER_DEGREE, FACTORY_MW = 2.0, 8.0


def tables(first="2025-02-01", last="2025-03-20 23:00"):
    """`demand`, `weather`, `weather_forecast` (a run every twelve hours) and `inputs`."""
    random = np.random.default_rng(3)
    times = pd.date_range(first, last, freq="h", tz=ZONE, name="time")
    days = np.arange(len(times)) / 24
    temperature = 1 + 4 * np.sin(days / 1.1) + 3 * np.sin(days / 2.9) - 1.5 * np.cos(2 * np.pi * days)
    shifts = random.integers(2, size=len(times))[days.astype(int)].astype(float)
    demand_mw = (
        10 + MW_PER_DEGREE * (17 - temperature) + FACTORY_MW * shifts + random.normal(0, 0.3, len(times))
    )
    weather = pd.DataFrame({"temperature": temperature}, times)
    runs = [
        (weather[start : start + 90] + random.normal(0, 0.2)).assign(issued=times[start].tz_convert("UTC"))
        for start in range(0, len(times), 12)
    ]
    return {
        "demand": pd.DataFrame({"demand_mw": demand_mw}, times),
        "weather": weather,
        "weather_forecast": pd.concat(runs).tz_convert("UTC"),
        "inputs": pd.DataFrame({"shifts": shifts, "return_c": 40 + random.normal(size=len(times))}, times),
    }


def read(tables, **changes):
    """The runs are put in as they are, since reading a hundred of them takes a second."""
    keys = {"timezone": ZONE, "future": ["shifts"], "past": ["return_c"], "weather_forecast": None}
    return replace(hp.read(**tables | keys | changes), weather_forecast=tables["weather_forecast"])
