"""A heat store as part of a programme."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from heatprice.network.dispatch.programme import Builder
from heatprice.plant.capacity import available_mw
from heatprice.plant.conditions import Conditions
from heatprice.plant.series import Array
from heatprice.plant.units import Unit


class StoreColumns(NamedTuple):
    charge: int
    discharge: int
    level: int


def kept_shares(store: Unit, conditions: Conditions) -> Array:
    """What each step leaves of the level before it."""
    return (1 - conditions.along(store.loss_per_hour)) ** conditions.step_hours


def add_store(
    builder: Builder,
    balance: int,
    store: Unit,
    conditions: Conditions,
    opening_mwh: Array | None,
    level_mwh: tuple[ArrayLike, ArrayLike],
) -> StoreColumns:
    """level(t) = kept x level(t - 1) + h x (charge x its efficiency - discharge / its efficiency).

    `opening_mwh` is the level before each step that has no step before it, and 0 in the others. Without it,
    the first step follows the last. `level_mwh` holds the lowest and the highest level; `min_mwh` holds too.
    """
    hours, flow_mw = conditions.step_hours, available_mw(store, conditions)
    kept = kept_shares(store, conditions)
    given_mwh = 0.0 if opening_mwh is None else kept * opening_mwh
    content = builder.row(given_mwh, given_mwh)
    columns = StoreColumns(
        charge=builder.column({balance: -1, content: -hours * store.charge_efficiency}, upper=flow_mw),
        discharge=builder.column(
            {balance: 1, content: hours / store.discharge_efficiency},
            upper=flow_mw,
            cost=conditions.along(store.variable_om_per_mwh),
        ),
        level=builder.column({content: 1}, lower=np.maximum(level_mwh[0], store.min_mwh), upper=level_mwh[1]),
    )
    builder.term(content, columns.level, -kept, lag=1, cyclic=opening_mwh is None)
    return columns


def netted(store: Unit, charge_mw: Array, discharge_mw: Array) -> tuple[Array, Array]:
    """The charge or the discharge alone that changes the level as much as both together."""
    round_trip = store.charge_efficiency * store.discharge_efficiency
    given_mw = discharge_mw - charge_mw * round_trip
    return np.maximum(0.0, -given_mw / round_trip), np.maximum(0.0, given_mw)
