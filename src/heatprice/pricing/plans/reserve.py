"""Whether a plan leaves the plant able to meet a high demand, or the loss of its largest unit."""

import numpy as np
import pandas as pd

from heatprice.plant.capacity import available_mw
from heatprice.plant.running import blocks
from heatprice.plant.series import Array
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.schedule import LEAST_MW


def reserves(plan: Plan, p90_mw: Array) -> tuple[pd.DataFrame, list[str]]:
    """By hour, the MW that would lack `at_p90` and `without_largest`; and a warning for each that does."""
    most_mw = {name: _most_mw(plan, name) for name in plan.plant.producers}
    largest, all_mw = (
        max(most_mw, key=lambda name: most_mw[name].sum()),
        np.sum(list(most_mw.values()), axis=0),
    )
    lacking = {
        "at_p90": _lacking_mw(plan, all_mw - p90_mw),
        "without_largest": _lacking_mw(plan, all_mw - most_mw[largest] - plan.demand_mw),
    }
    causes = ("P90 demand", f"With the loss of the largest unit, {largest}, the demand")
    table, warnings = pd.DataFrame(lacking, plan.hours), []
    for cause, (_, hourly_mw) in zip(causes, table.tz_convert(plan.conditions.timezone).items(), strict=True):
        if len(short_mw := hourly_mw[hourly_mw > LEAST_MW]):
            warnings.append(
                f"{cause} could not be met in {len(short_mw)} hours, first on "
                f"{short_mw.index[0]:%Y-%m-%d %H:%M}. Up to {short_mw.max():.3g} MW would lack, on "
                f"{short_mw.idxmax():%Y-%m-%d %H:%M}."
            )
    return table, warnings


def _most_mw(plan: Plan, name: str) -> Array:
    """A unit that has just stopped is not there until it has rested."""
    state, unit = plan.opening.units[name], plan.plant.units[name]
    rest_hours = (unit.min_down_hours - state.for_hours) * (plan.plant.has_commitment and not state.running)
    capacity_mw = np.sum([block.capacity_mw for block in blocks(plan.plant, name, plan.conditions)], axis=0)
    return capacity_mw * (np.arange(len(capacity_mw)) >= rest_hours)


def _lacking_mw(plan: Plan, spare_mw: Array) -> Array:
    """The most that lacks in each hour, whichever hour the trouble begins in and then lasts from.

    The stores are at their planned levels as it begins. From then on they take all that is to spare.
    """
    conditions, lacking_mw = plan.conditions, np.zeros(len(spare_mw))
    stores = [
        (
            store,
            np.append(plan.opening.level_mwh[name], plan.schedule.dispatch.level_mwh[name][:-1]),
            available_mw(store, conditions),
            1 - conditions.along(store.loss_per_hour),
        )
        for name, store in plan.plant.stores.items()
    ]
    for hour, spare in enumerate(spare_mw):
        left_mw = np.full(hour + 1, spare)  # by the hour in which the trouble began
        for store, levels_mwh, flow_mw, kept in stores:
            level_mwh = levels_mwh[: hour + 1] * kept[hour]
            room_mw = np.minimum((store.capacity_mwh - level_mwh) / store.charge_efficiency, flow_mw[hour])
            stock_mw = np.clip((level_mwh - store.min_mwh) * store.discharge_efficiency, 0, flow_mw[hour])
            taken_mw = np.clip(left_mw, -stock_mw, room_mw)
            rate = np.where(taken_mw > 0, store.charge_efficiency, 1 / store.discharge_efficiency)
            levels_mwh[: hour + 1], left_mw = level_mwh + taken_mw * rate, left_mw - taken_mw
        lacking_mw[hour] = max(0.0, -left_mw.min())
    return lacking_mw
