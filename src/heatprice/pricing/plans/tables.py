"""A plan as the control room reads it."""

import numpy as np
import pandas as pd

from heatprice.plant.running import blocks, spot_price
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.schedule import LEAST_MW


def plan_table(plan: Plan) -> pd.DataFrame:
    """The rows of plan.csv: one for each hour and unit. A store's heat is negative while it charges."""
    dispatch, plant, units = plan.schedule.dispatch, plan.plant, []
    of_hour = {
        "marginal_cost": dispatch.marginal_cost,
        "demand_mw": plan.demand_mw,
        "shortfall_mw": dispatch.shortfall_mw,
        "dumped_mw": plan.schedule.dumped_mw,
        "spot_price": spot_price(plant, plan.conditions) if plant.trades_electricity else np.nan,
    }
    for name, unit in plant.units.items():
        bought_mw = sold_mw = np.zeros(len(plan.hours))
        if name in plant.stores:
            heat_mw = dispatch.net_mw[name]
            on = abs(heat_mw) > LEAST_MW
        else:
            heat_mw, on, main = (
                plan.schedule.heat_mw[name],
                plan.schedule.on[name],
                blocks(plant, name, plan.conditions)[0],
            )
            bought_mw = heat_mw * main.energy_in_mwh * unit.is_electric
            sold_mw = np.minimum(heat_mw, main.capacity_mw) * main.power_out_mwh
        own = {"unit": name, "heat_mw": heat_mw, "on": on.astype(int), "power_bought_mw": bought_mw}
        own |= {"power_sold_mw": sold_mw, "level_mwh": dispatch.level_mwh.get(name, np.full(len(on), np.nan))}
        units.append(pd.DataFrame(own | of_hour, plan.hours))
    return pd.concat(units).sort_index(kind="stable")


def runs_table(plan: Plan) -> pd.DataFrame:
    """The producers' runs, in order: `unit`, `start`, `stop`, `heat_mwh`, and whether it `is_new`."""
    edges, rows = plan.hours.append(plan.hours[-1:] + pd.Timedelta(hours=1)), []
    for name, on in plan.schedule.on.items():
        starts, heat_mw = plan.schedule.starts(name, plan.opening), plan.schedule.heat_mw[name]
        for first, stop in np.flatnonzero(np.diff(on, prepend=False, append=False)).reshape(-1, 2):
            rows.append((name, edges[first], edges[stop], heat_mw[first:stop].sum(), starts[first]))
    runs = pd.DataFrame(rows, columns=["unit", "start", "stop", "heat_mwh", "is_new"])
    return runs.sort_values("start", kind="stable")


def plan_summary(plan: Plan) -> dict[str, float]:
    """`total_cost` is what is spent on running and starts. `own_cost` adds the fall in the stores' value."""
    rows = plan_table(plan)
    return {
        "total_cost": float(plan.spent.sum()),
        "own_cost": float(plan.own_cost.sum()),
        "demand_mwh": float(plan.demand_mw.sum()),
        "starts": int(runs_table(plan)["is_new"].sum()),
        "power_bought_mwh": float(rows["power_bought_mw"].sum()),
        "power_sold_mwh": float(rows["power_sold_mw"].sum()),
        "shortfall_mwh": float(plan.schedule.dispatch.shortfall_mw.sum()),
    }
