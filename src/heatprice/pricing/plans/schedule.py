"""What each unit does in each hour of a plan."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from heatprice.plant.conditions import Conditions
from heatprice.plant.merit_order import Dispatch
from heatprice.plant.plant import Plant
from heatprice.plant.series import Array
from heatprice.pricing.plans.state import PlantState

LEAST_MW = 1e-6  # less is the solver's noise


@dataclass(frozen=True)
class Schedule:
    dispatch: Dispatch  # as it is priced: a shortfall counts as heat of the last unit
    heat_mw: dict[str, Array]  # by producer, as it is made
    on: dict[str, NDArray[np.bool_]]
    dumped_mw: Array  # what minimum loads, times and ramps force beyond all use
    gap: float | None = None  # if the search ran out of time: how far the best plan may lie, as a share

    def starts(self, name: str, opening: PlantState) -> NDArray[np.bool_]:
        return self.on[name] & ~np.append(opening.units[name].running, self.on[name][:-1])


Scheduler = Callable[[Plant, Conditions, Array, PlantState, float], Schedule]  # the last is seconds to search
