"""Where and when heat went unserved, and which limits kept more from coming."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatprice.network.dispatch.plan import DispatchPlan
from heatprice.network.dispatch.solver import TOLERANCE_MW

Steps = NDArray[np.bool_]
_COLUMNS = ["node", "first", "last", "hours", "unserved_mwh", "peak_mw", "cause"]


def shortages(plan: DispatchPlan) -> pd.DataFrame:
    """A row for each node and set of limits, the largest first. `first` and `last` are starts of steps."""
    rows = []
    for node, unserved_mw in plan.unserved_mw.items():
        if not unserved_mw.any():
            continue
        limits, is_short = _limits(plan, node), unserved_mw.to_numpy() > 0
        names = np.array(list(limits), dtype=str)
        binding = np.reshape([*limits.values()], (-1, len(is_short)))
        causes = ["; ".join(names[step]) or "no unit has a path to it" for step in binding.T[is_short]]
        for cause, short_mw in unserved_mw[is_short].groupby(np.array(causes)):
            hours, short_mwh = len(short_mw) * plan.step_hours, short_mw.sum() * plan.step_hours
            rows.append([node, *short_mw.index[[0, -1]], hours, short_mwh, short_mw.max(), cause])
    return pd.DataFrame(rows, columns=_COLUMNS).sort_values("unserved_mwh", ascending=False, kind="stable")


def _limits(plan: DispatchPlan, node: str) -> dict[str, Steps]:
    """Go upstream through the uncongested pipes. The limits are the units found and the other pipes."""
    case = plan.case
    capacity_mw = {name: column.to_numpy() for name, column in plan.pipe_capacity_mw.items()}
    is_uncongested = {
        arc: arc.sign * plan.flows_mw[arc.pipe].to_numpy() < capacity_mw[arc.pipe] - TOLERANCE_MW
        for arc in case.arcs
    }
    upstream = {name: np.full(len(plan.flows_mw), name == node) for name in case.nodes}
    waiting = [node]
    while waiting:
        receiver = waiting.pop()
        for arc in (arc for arc in is_uncongested if arc.receiver == receiver):
            if (further := upstream[receiver] & is_uncongested[arc] & ~upstream[arc.sender]).any():
                upstream[arc.sender] |= further
                waiting.append(arc.sender)

    limits: dict[str, Steps] = {}
    for arc in is_uncongested:
        stops = upstream[arc.receiver] & ~upstream[arc.sender]
        for state, steps in (("full", capacity_mw[arc.pipe] > 0), ("closed", capacity_mw[arc.pipe] == 0)):
            text = f"pipe {arc.pipe} is {state}"
            limits[text] = limits.get(text, False) | (stops & steps)
    for name in case.units:
        for text, steps in _unit_limits(plan, name).items():
            limits[text] = steps & upstream[case.node_of(name)]
    return limits


def _unit_limits(plan: DispatchPlan, name: str) -> dict[str, Steps]:
    unit, available_mw = plan.case.units[name], plan.available_mw[name].to_numpy()
    has_spare = plan.units_mw[name].to_numpy() < available_mw - TOLERANCE_MW
    demand_mw = plan.demand_mw[plan.case.node_of(name)].to_numpy()
    is_local = unit.local_only & (available_mw >= demand_mw - TOLERANCE_MW)
    at_limit, held_back = "is at capacity", "costs more than unserved heat"
    if unit.kind == "storage":
        at_limit, held_back = "gives its highest flow", "has no heat to spare"
    elif unit.ramp_mw_per_hour and plan.case.has_commitment:
        held_back = "is held back by its ramp or its cost"
    is_off = plan.on[name].to_numpy() == 0 if name in plan.on else np.zeros_like(has_spare)
    return {
        f"{name} is off, because of its minimum load, minimum times or start cost": has_spare & is_off,
        f"{name} {at_limit}": ~has_spare & ~is_local & (available_mw > 0),
        f"{name} is unavailable": ~has_spare & ~is_local & (available_mw == 0),
        f"{name} covers only its own node": ~has_spare & is_local,
        f"{name} {held_back}": has_spare & ~is_off,
    }
