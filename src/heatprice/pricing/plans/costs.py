"""What a price takes from a production plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from heatprice.plant.series import Array
from heatprice.pricing.priced import Priced
from heatprice.pricing.site import Production


@dataclass(frozen=True, eq=False)
class PlannedCosts:
    # `fuel` and `om` are the hour's own cost, and `spent_fuel` and `spent_om` what is paid in it.
    hours: pd.DataFrame  # also `marginal_cost`, `shortfall_mw` and `dumped_mw`
    heat_mw: pd.DataFrame  # by unit; a store's is negative while it charges
    gaps: Sequence[float] = ()  # of the searches that ran out of time

    def laid_over(self, alone: Production) -> Production:
        """The plan's running and marginal cost, in the hours that it has.

        The units' heat stays that of the day alone. The rates for fixed costs come from a reference year of
        such days, and on another dispatch they would earn too much or too little.
        """
        own = self.hours.reindex(alone.conditions.times)

        def planned(name: str, otherwise: Array) -> Array:
            return np.where(own[name].isna(), otherwise, own[name])

        dispatch = replace(
            alone.dispatch,
            marginal_cost=planned("marginal_cost", alone.dispatch.marginal_cost),
            shortfall_mw=planned("shortfall_mw", alone.dispatch.shortfall_mw),
        )
        fuel_cost, variable_om = planned("fuel", alone.fuel_cost), planned("om", alone.variable_om)
        return replace(alone, dispatch=dispatch, fuel_cost=fuel_cost, variable_om=variable_om)

    def shown_in(self, priced: Priced) -> Priced:
        """With the heat that each unit is planned to make, and the plan's warnings."""
        heat_mw = priced.heat_mw.copy()
        heat_mw.update(self.heat_mw)
        return replace(priced, heat_mw=heat_mw, warnings=[*priced.warnings, *self.warnings])

    @property
    def warnings(self) -> list[str]:
        dumped_mw = self.hours["dumped_mw"]
        dumping = (
            f"Minimum loads, times or ramps make {dumped_mw.sum():.4g} MWh more than can be used or stored, "
            f"in {(dumped_mw > 0).sum()} hours. The plan dumps that heat, and the price bears its cost."
        )
        return [dumping] * bool(dumped_mw.any()) + self._out_of_time

    @property
    def _out_of_time(self) -> list[str]:
        if not self.gaps:
            return []
        which = "the plan" if len(self.gaps) == 1 else f"{len(self.gaps)} plans"
        known = max(self.gaps) < 1
        return [
            f"The search for {which} ran out of time, so the best one found is used. It keeps every limit"
            + (f", and costs at most {max(self.gaps):.2%} more than the optimum. " if known else ". ")
            + "For a better one, raise plan.time_limit_s."
        ]
