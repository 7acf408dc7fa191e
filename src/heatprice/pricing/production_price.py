"""From a plant's work in some hours, and their reference year, to each hour's price and cost."""

from dataclasses import replace

import numpy as np
import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.core.errors import InputError
from heatprice.plant.series import Array
from heatprice.pricing import rules
from heatprice.pricing.distribution import DistributionCosts
from heatprice.pricing.fixed import Reference, fixed_rates, yearly_fixed_costs
from heatprice.pricing.priced import Priced
from heatprice.pricing.reference import NO_HEAT
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Production, Site, day_ends

_FIRST_HEAT_MW = 1e-6


def price_production(
    site: Site,
    production: Production,
    reference: Reference,
    settings: PricingSettings,
    day_by_day: bool = True,
) -> Priced:
    """`site` has one fleet. `day_by_day` tells whether its stores were planned so."""
    if reference.demand_mwh.min() <= 0:
        raise InputError(NO_HEAT)
    plant, dispatch, hours = site.plant, production.dispatch, production.conditions.times

    def cost_per_mwh(production: Production) -> Array:
        match settings.rule:
            case "marginal":
                return rules.marginal_cost(production)
            case "marginal_plus":
                return rules.marginal_plus(plant, production, reference, settings)
            case "cost_plus":
                return rules.average_cost(plant, reference, settings)
        rates = fixed_rates(plant, reference, settings)
        return rules.levelized_cost(plant, production, rates, day_ends(hours, site.timezone), day_by_day)

    if (idle := production.demand_mw <= 0).any():
        first_heat = site.run(pd.Series(_FIRST_HEAT_MW, hours), settings, None, stores=False)
        margin = np.where(idle, first_heat.dispatch.marginal_cost, dispatch.marginal_cost)
        dispatch = replace(dispatch, marginal_cost=margin)
        cost = cost_per_mwh(replace(production, dispatch=dispatch))
        cost = np.where(np.isnan(cost), cost_per_mwh(first_heat), cost)
    else:
        cost = cost_per_mwh(production)
    distribution = DistributionCosts.of(site, hours, settings)
    to_customers = distribution.per_mwh_sold(cost.sum(axis=0), reference, settings.rule != "marginal")
    heat = {"demand_mw": production.demand_mw, "sold_mw": distribution.sold_share * production.demand_mw}
    table = pd.DataFrame(heat | rules.price_and_parts(cost, to_customers, plant.profit, settings), hours)
    return Priced(
        table=table if plant.distribution else table.drop(columns=["sold_mw", "distribution"]),
        heat_mw=pd.DataFrame(dispatch.net_mw, hours, list(plant.units)),
        running_cost=pd.Series(production.fuel_cost + production.variable_om, hours),
        cost=pd.Series(gross_cost(site, production, distribution, settings), hours),
        marginal_cost=pd.Series(dispatch.marginal_cost, hours),
        shortfall_mw=pd.Series(dispatch.shortfall_mw, hours),
    )


def gross_cost(
    site: Site, production: Production, distribution: DistributionCosts, settings: PricingSettings
) -> Array:
    """Each hour's running cost, its share of the fixed costs, and distribution before fees."""
    fixed = np.sum(list(yearly_fixed_costs(site.plant, settings).values())) / HOURS_PER_YEAR
    return production.fuel_cost + production.variable_om + fixed + distribution.per_hour(production.demand_mw)
