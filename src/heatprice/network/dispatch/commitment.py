"""A unit's on/off decisions as part of a programme: minimum load, starts, minimum times and ramps.

The minimum times are the rows of Rajan and Takriti (2005), whose relaxation is the tightest there is.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatprice.network.dispatch.programme import Builder
from heatprice.network.dispatch.sizes import Added
from heatprice.plant.capacity import available_mw, available_share
from heatprice.plant.conditions import Conditions
from heatprice.plant.running import Block
from heatprice.plant.series import Array
from heatprice.plant.units import Unit

LEAST_LOAD_MW = 0.001  # so that a unit that is on makes heat


class Commitment(NamedTuple):
    """A unit's columns, each 0 or 1, and its minimum times."""

    on: int
    start: int
    stop: int
    up_steps: int
    down_steps: int


def add_commitment(
    builder: Builder,
    unit: Unit,
    heat: Mapping[int, Block],
    conditions: Conditions,
    added: Added | None = None,
) -> Commitment | None:
    """Tie a producer's columns of heat, main block first, to its keys. None if it is never switched.

    A programme's costs are per hour, so a start's is `start_cost` over the step's length.
    """
    lowest_mw = np.zeros(conditions.steps)
    commitment = None
    if unit.is_switched:
        lowest_mw = np.minimum(max(unit.min_load_mw, LEAST_LOAD_MW), available_mw(unit, conditions))
        commitment = _add_switching(builder, unit, lowest_mw > 0, conditions)
        builder.row(0, np.inf, {next(iter(heat)): 1, commitment.on: -lowest_mw})
        for column, block in heat.items():
            builder.row(-np.inf, 0, {column: 1, commitment.on: -block.capacity_mw})
    if unit.ramp_mw_per_hour is not None:
        _add_ramps(builder, unit, list(heat), lowest_mw, commitment, added, conditions)
    return commitment


def _add_switching(
    builder: Builder, unit: Unit, can_run: NDArray[np.bool_], conditions: Conditions
) -> Commitment:
    """on(t) - on(t - 1) = start(t) - stop(t). A recent start keeps the unit on, and a recent stop off."""

    def steps_for(hours: float) -> int:
        return min(conditions.steps, math.ceil(round(hours / conditions.step_hours, 9)))

    step = np.arange(conditions.steps)
    available_for = step - np.maximum.accumulate(np.where(can_run, -1, step))  # an outage ends any run
    must_run = must_rest = np.zeros(conditions.steps, dtype=bool)
    if unit.running_for_hours is not None:
        must_run = (step < steps_for(unit.min_up_hours - unit.running_for_hours)) & (available_for > step)
    if unit.stopped_for_hours is not None:
        must_rest = step < steps_for(unit.min_down_hours - unit.stopped_for_hours)

    was_on = (step == 0) * float(unit.running_for_hours is not None)
    change, stays_on, stays_off = (
        builder.row(was_on, was_on),
        builder.row(-np.inf, 0),
        builder.row(-np.inf, 1),
    )
    on = builder.column(
        {change: 1, stays_on: -1, stays_off: 1}, lower=must_run, upper=can_run * ~must_rest, integer=True
    )
    builder.term(change, on, -1, lag=1)
    start_cost = conditions.along(unit.start_cost) / conditions.step_hours
    start, stop = builder.column({change: -1}, upper=1, cost=start_cost), builder.column({change: 1}, upper=1)
    up_steps, down_steps = (max(1, steps_for(hours)) for hours in (unit.min_up_hours, unit.min_down_hours))
    for lag in range(up_steps):
        builder.term(stays_on, start, (available_for > lag) | (lag == 0), lag)
    for lag in range(down_steps):
        builder.term(stays_off, stop, 1, lag)
    return Commitment(on, start, stop, up_steps, down_steps)


def _add_ramps(
    builder: Builder,
    unit: Unit,
    heat: list[int],
    lowest_mw: Array,
    commitment: Commitment | None,
    added: Added | None,
    conditions: Conditions,
) -> None:
    """A unit starts at, and stops from, its minimum load or one step's ramp, whichever is more.

    Where its own limits move faster than the ramp, as in an outage, it may follow them, but no further.
    """
    ramp_mw = conditions.along(unit.ramp_mw_per_hour) * conditions.step_hours
    share, joint_mw = available_share(unit, conditions), available_mw(unit, conditions)
    highest_mw = joint_mw + (unit.condensation_mw + unit.bypass_mw) * share * (joint_mw > 0)
    was_on = unit.running_for_hours is not None
    before_mw = was_on * max(unit.initial_mw or 0, lowest_mw[0])
    lowest_before_mw = np.append(lowest_mw[0], lowest_mw[:-1])
    rise_mw = np.maximum(ramp_mw, (lowest_mw - lowest_before_mw) * (lowest_before_mw > 0))
    forced_mw = np.maximum(0, np.append(before_mw, highest_mw[:-1]) - highest_mw - ramp_mw)
    fall_mw, derated_mw = ramp_mw + forced_mw * (highest_mw == 0), forced_mw * (highest_mw > 0)

    given_rise_mw, given_fall_mw = (
        np.zeros((2, conditions.steps)) if commitment else (rise_mw + 0, fall_mw + 0)
    )
    if was_on and unit.initial_mw is None:
        given_rise_mw[0] = given_fall_mw[0] = np.inf
    elif was_on:
        given_rise_mw[0] += before_mw - lowest_mw[0]
        given_fall_mw[0] += (fall_mw[0] + lowest_mw[0] if commitment else 0) - before_mw
    rises, falls = builder.row(-np.inf, given_rise_mw), builder.row(-np.inf, given_fall_mw)
    for column in heat:
        for lag, sign in ((0, 1), (1, -1)):
            builder.term(rises, column, sign, lag)
            builder.term(falls, column, -sign, lag)
    if derated_mw.any():
        is_at_limit = builder.column({falls: -derated_mw}, upper=derated_mw > 0, integer=True)
        unbuilt_mw, built = (share * added.most, {added.column: -share}) if added else (0, {})
        builder.row(-unbuilt_mw, np.inf, {**dict.fromkeys(heat, 1), is_at_limit: -highest_mw, **built})
    if commitment:  # the two-step hulls of Damcı-Kurt et al. (2016)
        on, start, stop, *_ = commitment
        builder.term(rises, on, -rise_mw - lowest_before_mw)
        builder.term(rises, on, lowest_before_mw, lag=1)
        builder.term(rises, start, rise_mw + lowest_before_mw - np.maximum(ramp_mw, lowest_mw))
        builder.term(falls, on, -fall_mw - lowest_mw, lag=1)
        builder.term(falls, on, lowest_mw)
        builder.term(falls, stop, fall_mw + lowest_mw - np.maximum(fall_mw, lowest_before_mw))


def add_turbine_order(builder: Builder, heat: Mapping[int, Block]) -> None:
    """A CHP's condensation and bypass wait for its full load, also in the steps where they cost less."""
    (main, joint), *later = heat.items()
    is_cheaper = np.any([block.running_cost < joint.running_cost for _, block in later], axis=0)
    if is_cheaper.any():
        is_full = builder.column({}, lower=~is_cheaper, upper=1, integer=True)
        builder.row(0, np.inf, {main: 1, is_full: -joint.capacity_mw * is_cheaper})
        for column, block in later:
            builder.row(-np.inf, 0, {column: 1, is_full: -block.capacity_mw})


def add_one_way(builder: Builder, most_mw: Mapping[int, Array]) -> None:
    """Columns that lead round in a circle never all run in a step. That would dump heat as losses."""
    *others, (last, last_mw) = most_mw.items()
    closed = builder.row(-np.inf, last_mw * len(others), {last: 1})
    for column, mw in others:
        is_open = builder.column({closed: last_mw}, upper=1, integer=True)
        builder.row(-np.inf, 0, {column: 1, is_open: -mw})
