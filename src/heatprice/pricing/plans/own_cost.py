"""What the heat of each hour costs, where starts and stores part that from when the money is spent.

Money is an array of [fuel, O&M] by hour. Over any run of plans, each from the state that the last one left,
the hours' own costs add up to all that was spent, less the rise in what is stored or unpaid.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from heatprice.plant.plant import Plant
from heatprice.plant.series import Array
from heatprice.pricing.plans.schedule import LEAST_MW, Schedule
from heatprice.pricing.plans.state import PlantState


def start_shares(plant: Plant, schedule: Schedule, opening: PlantState) -> tuple[Array, dict[str, Array]]:
    """Each start's cost, spread over the heat of its run; and by unit, what is unpaid after each hour.

    What an earlier plan left unpaid falls on the rest of that run or, if there is none, on the first hour.
    """
    shares, unpaid = np.zeros(len(schedule.dumped_mw)), {}
    shares[0] = sum(unit.unpaid_start for name, unit in opening.units.items() if name not in plant.producers)
    for name, unit in plant.producers.items():
        on, left = schedule.on[name], opening.units[name].unpaid_start
        due = schedule.starts(name, opening) * unit.start_cost * float(plant.has_commitment)
        due[0] += left
        own = due * ~on
        for first, stop in np.flatnonzero(np.diff(on, prepend=False, append=False)).reshape(-1, 2):
            weights = schedule.heat_mw[name][first:stop] + LEAST_MW**2
            own[first:stop] = due[first] * weights / weights.sum()
        shares += own
        unpaid[name] = np.cumsum(due - own).round(9) * on
    return shares, unpaid


def through_stores(
    schedule: Schedule, plant: Plant, spent: Array, opening_mwh: float, opening_per_mwh: Array
) -> tuple[Array, Array]:
    """What is spent plus the fall in the stores' value; and the stored heat's cost a MWh after each hour.

    The stores are one account at weighted average cost. Heat enters it at the cost of its hour's production.
    """
    dispatch = schedule.dispatch
    made_mw = np.sum([dispatch.heat_mw[name] for name in plant.producers], axis=0) - schedule.dumped_mw
    charge_mw = np.sum(list(dispatch.charge_mw.values()), axis=0)
    entering_mwh = sum(dispatch.charge_mw[name] * s.charge_efficiency for name, s in plant.stores.items())
    level_mwh = np.sum(list(dispatch.level_mwh.values()), axis=0)
    staying_mwh = np.maximum(0.0, level_mwh - entering_mwh)
    new_mw = np.minimum(charge_mw, made_mw)  # the rest comes from another store
    entering = spent * np.divide(new_mw, made_mw, out=np.zeros_like(new_mw), where=made_mw > LEAST_MW)

    per_mwh, average = np.empty_like(spent), opening_per_mwh
    for hour in range(len(level_mwh)):
        if level_mwh[hour] > LEAST_MW and charge_mw[hour] > LEAST_MW:
            old_mwh = staying_mwh[hour] + charge_mw[hour] - new_mw[hour]
            average = (average * old_mwh + entering[:, hour]) / level_mwh[hour]
        per_mwh[:, hour] = average
    return spent - np.diff(per_mwh * level_mwh, prepend=opening_mwh * opening_per_mwh[:, None]), per_mwh


def borne_by_heat(
    cost: Array, demand_mw: Array, day_ends: Sequence[int], unpaid: Array
) -> tuple[Array, list[Array]]:
    """Move the cost of hours without demand to the day's other hours, or on to the next day that has any.

    Also gives what is unpaid after each day.
    """
    borne, left = cost * (demand_mw > 0), []
    for first, stop in pairwise([0, *day_ends]):
        day_mw = demand_mw[first:stop]
        unpaid = unpaid + cost[:, first:stop] @ (day_mw <= 0)
        if day_mw.any():
            borne[:, first:stop] += np.outer(unpaid, day_mw / day_mw.sum())
            unpaid = np.zeros(2)
        left.append(unpaid)
    return borne, left
