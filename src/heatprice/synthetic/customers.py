"""Synthetic customers of the five kinds in Li, Wallin and Song (2017). Their heating follows a network's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock


@dataclass(frozen=True)
class _Kind:
    mean_kw: float
    busy_hours: tuple[int, ...]
    busy_days: int  # from Monday on
    setback: float  # heating outside the busy hours, relative to within them
    water_share: float  # of the yearly use: hot water and process heat, which ignore the weather
    idle_water: float  # hot water outside the busy hours, relative to within them


_KINDS = {
    "flats": _Kind(60, (6, 7, 8, 18, 19, 20, 21), 7, setback=0.95, water_share=0.25, idle_water=0.3),
    "office or school": _Kind(45, tuple(range(6, 17)), 5, setback=0.5, water_share=0.06, idle_water=0.2),
    "shop": _Kind(35, tuple(range(9, 21)), 6, setback=0.6, water_share=0.04, idle_water=0.3),
    "hospital": _Kind(220, tuple(range(7, 19)), 7, setback=0.95, water_share=0.35, idle_water=0.7),
    "industry": _Kind(150, tuple(range(6, 22)), 5, setback=0.7, water_share=0.55, idle_water=0.2),
}


def synthetic_customers(demand_mw: pd.Series, timezone: str, count: int = 200, seed: int = 0) -> pd.DataFrame:
    """Hourly use in kW, with a column for each customer. The kinds take turns."""
    random, local = np.random.default_rng(seed), wall_clock(demand_mw.index, timezone)
    daily_mw = demand_mw.interpolate(limit_direction="both").rolling(12, center=True, min_periods=1).mean()
    cold = np.maximum(daily_mw - 0.95 * daily_mw.quantile(0.1), 0).to_numpy() + 1e-9
    kinds = [
        (name, kind, np.isin(local.hour, kind.busy_hours) & (local.day_of_week < kind.busy_days))
        for name, kind in _KINDS.items()
    ]
    use_kw, names = np.empty((count, len(local))), []
    for place in range(count):
        name, kind, busy = kinds[place % len(kinds)]
        scatter = random.lognormal(0, [0.08, 0.15, 0.1])
        setback, water_share, bend = scatter * (kind.setback, kind.water_share, 1)
        heating, water = cold**bend * np.where(busy, 1, setback), np.where(busy, 1, kind.idle_water)
        water_share = min(water_share, 0.9)
        shape = (1 - water_share) * heating / heating.mean() + water_share * water / water.mean()
        mean_kw = kind.mean_kw * random.lognormal(0, 0.5)
        use_kw[place] = mean_kw * shape * random.lognormal(0, 0.06, len(local))
        names.append(f"synthetic {name} {place // len(kinds) + 1}")
    return pd.DataFrame(use_kw.round(2, out=use_kw).T, demand_mw.index, names, copy=False)
