"""The whole study of one case."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.curves import DH, ULTDH, is_extrapolated
from heatprice.planning.temperature.sensitivity import sensitivity
from heatprice.planning.temperature.steady import steady_case
from heatprice.planning.temperature.valuation import Valuation, value_levels
from heatprice.planning.temperature.year import simulate_year


@dataclass(frozen=True)
class TemperatureStudy:
    case: TemperatureCase
    levels: dict[str, Valuation]

    @property
    def alternatives(self) -> dict[str, Valuation]:
        """Every level but the first."""
        return {name: valuation for name, valuation in self.levels.items() if name != self.case.reference}

    @cached_property
    def summary(self) -> dict[str, Any]:
        levels = {name: valuation.summary() for name, valuation in self.levels.items()}
        return {"currency": self.case.currency, "reference": self.case.reference, "levels": levels}

    @cached_property
    def sensitivity(self) -> pd.DataFrame:
        return sensitivity(self.case, {name: valuation.year for name, valuation in self.levels.items()})

    @property
    def cash_flows(self) -> pd.DataFrame:
        """Each level's own flows, not discounted, and with nothing subtracted."""
        return pd.DataFrame(
            {"level": name, "party": party, "year": year, "flow": flow}
            for name, valuation in self.levels.items()
            for party, flows in valuation.flows.items()
            for year, flow in enumerate(flows.sum(axis=1))
        )


def run_study(case: TemperatureCase) -> TemperatureStudy:
    case = steady_case(case)
    years = {name: simulate_year(case, name) for name in case.levels}
    return TemperatureStudy(case, value_levels(case, years))


def doubts(case: TemperatureCase) -> list[str]:
    """What is allowed, but may make the result wrong."""
    found = [
        f"levels.{name}: {level.temperatures} is outside {ULTDH} to {DH}, so its loss and efficiencies are "
        "extrapolated."
        for name, level in case.levels.items()
        if is_extrapolated(level.temperatures)
    ]
    if case.solar and not any(step.solar for step in case.profile):
        found.append(f"units.{case.solar} makes no heat, as the profile has no sun. Add solar to its steps.")
    return found
