"""From the plant's gate to the customers' meters: losses, pipes and staff, and the fees that help to pay."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.plant.series import Array
from heatprice.pricing.fixed import Reference
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Site


@dataclass(frozen=True)
class DistributionCosts:
    """In some hours. All are nothing for a plant that states no distribution."""

    sold_share: float  # of the heat sent out
    variable_om: Array  # per MWh sold
    fixed_per_hour: float = 0.0
    fees_per_hour: float = 0.0

    @classmethod
    def of(cls, site: Site, hours: pd.DatetimeIndex, settings: PricingSettings) -> Self:
        if site.plant.distribution is None:
            return cls(1.0, np.zeros(len(hours)))
        plant, conditions = site.at(hours)
        distribution = plant.distribution
        assert distribution is not None
        return cls(
            1 - distribution.loss_share,
            conditions.along(distribution.variable_om_per_mwh),
            plant.distribution_cost_per_year(settings.capital == "compound") / HOURS_PER_YEAR,
            distribution.fees_per_year / HOURS_PER_YEAR,
        )

    def per_hour(self, demand_mw: Array) -> Array:
        """The heat that is lost is not in this, since the plant's own cost has it."""
        return self.variable_om * self.sold_share * demand_mw + self.fixed_per_hour

    def per_mwh_sold(self, production_cost: Array, reference: Reference, with_fixed: bool) -> Array:
        """[Cost, fees]. The cost is c s / (1 - s) + variable O&M + fixed costs / S.

        c is the production cost a MWh, s the loss share, and S the heat sold in the reference year.
        """
        hours_per_mwh = with_fixed * reference.hours / (self.sold_share * reference.demand_mwh)
        losses = production_cost * (1 / self.sold_share - 1)
        cost = losses + self.variable_om + self.fixed_per_hour * hours_per_mwh
        return np.array([cost, self.fees_per_hour * hours_per_mwh])
