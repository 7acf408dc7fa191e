"""Each producer and booster by itself: its levelized and marginal costs (DTU's sections 2.3.2 and 3.1)."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.parts import Substation
from heatprice.planning.temperature.rates import Rates, booster_rates, unit_rates
from heatprice.planning.temperature.year import NO_HEAT_MWH, Year
from heatprice.plant.capacity import rated_mw
from heatprice.plant.finance import capital_recovery_factor
from heatprice.plant.units import Unit

LEVELIZED_PARTS = ("capital", "fixed_om", "variable_om", "fuel", "emissions", "electricity_sold")


def technologies(case: TemperatureCase, years: Mapping[str, Year]) -> pd.DataFrame:
    """The rows of technologies.csv, at the first year's prices. A booster's are the same at every level."""
    return pd.DataFrame(
        [row for name, year in years.items() for row in _producers(case, name, year)] + list(_boosters(case))
    )


def _producers(case: TemperatureCase, level_name: str, year: Year) -> Iterator[dict[str, Any]]:
    heat_mwh = year.heat_mwh
    for name, rates in unit_rates(case, case.levels[level_name], year).items():
        unit, hours = case.units[name], case.full_load_hours  # as the file sizes it: a level may need none
        if unit.kind == "solar":
            hours = sum(step.solar * step.hours for step in case.profile)
        as_run = _costs(case, year.units[name], heat_mwh[name], rates)["levelized_per_mwh"]
        yield (
            {"level": level_name, "technology": name, "role": "producer"}
            | _costs(case, unit, rated_mw(unit) * hours, rates)
            | {"levelized_as_run_per_mwh": as_run}
        )


def _boosters(case: TemperatureCase) -> Iterator[dict[str, Any]]:
    hot_water_mwh = case.demand.heat_per_house_mwh * case.demand.hot_water_share
    for name, booster in case.boosters.items():
        costs = _costs(case, booster, hot_water_mwh * booster.hot_water_share, booster_rates(case, booster))
        names = {"level": None, "technology": name, "role": "booster"}
        yield names | costs | {"levelized_as_run_per_mwh": costs["levelized_per_mwh"]}


def _costs(
    case: TemperatureCase, owned: Unit | Substation, heat_mwh: float, rates: Rates
) -> dict[str, float]:
    """With the fixed costs spread over this much heat a year."""
    interest_rate = case.loans.long_term_rate if case.loans else case.interest_rate
    annuity = owned.investment * capital_recovery_factor(interest_rate, owned.lifetime_years or 1)
    per_mwh = 1 / heat_mwh if heat_mwh > NO_HEAT_MWH else math.nan
    costs = {"capital": annuity * per_mwh, "fixed_om": owned.fixed_om_per_year * per_mwh}
    costs["variable_om"] = float(rates.costs["O&M"][0])
    for item in ("fuel", "emissions", "electricity sold", "taxes", "subsidies"):
        costs[item.replace(" ", "_")] = float(rates.costs[item][0]) + 0.0  # never -0
    marginal = costs["variable_om"] + costs["fuel"] + costs["electricity_sold"]
    costs |= {
        "levelized": sum(costs[part] for part in LEVELIZED_PARTS),
        "marginal": marginal,
        "social_marginal": marginal + costs["emissions"],
        "private_marginal": marginal + costs["taxes"] + costs["subsidies"],
    }
    return {f"{name}_per_mwh": cost for name, cost in costs.items()}
