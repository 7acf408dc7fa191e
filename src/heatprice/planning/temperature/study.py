"""The whole study of one case, and how its net present values move when one input is 20% lower or higher."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from heatprice.core.schema import SchemaT
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.curves import DH, ULTDH, is_extrapolated
from heatprice.planning.temperature.steady import steady_case
from heatprice.planning.temperature.valuation import Valuation, value_levels
from heatprice.planning.temperature.year import Year, simulate_year

FACTORS = (0.8, 1.2)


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


def sensitivity(case: TemperatureCase, years: dict[str, Year]) -> pd.DataFrame:
    """The rows of sensitivity.csv. All inputs are prices, so the simulated years hold for each."""
    varied = {
        (name, factor): value_levels(case.model_copy(update=changes), years)
        for factor in FACTORS
        for name, changes in _changes(case, factor)
    }
    return pd.DataFrame(
        {"level": level, "input": name, "factor": factor}
        | {f"npv_{party}": npv for party, npv in varied[name, factor][level].npv.items()}
        for level in list(case.levels)[1:]
        for name in dict.fromkeys(name for name, _ in varied)
        for factor in FACTORS
    )


def _changes(case: TemperatureCase, factor: float) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each input's name, and the keys of the case that change with it."""

    def each(models: Mapping[str, SchemaT], *keys: str) -> dict[str, SchemaT]:
        return {name: _scaled(model, keys, factor) for name, model in models.items()}

    own_prices = each(case.levels, "heat_price_per_mwh")
    emission_costs = {pollutant: cost * factor for pollutant, cost in case.emission_costs_per_kg.items()}
    yield "heat_price", {"heat_price_per_mwh": case.heat_price_per_mwh * factor, "levels": own_prices}
    yield "interest_rate", {"interest_rate": case.interest_rate * factor}
    yield "pipes", {"levels": each(case.levels, "service_line_per_house", "main_line_per_m")}
    yield "substations", {"substations": each(case.substations, "investment")}
    yield "emission_costs", {"emission_costs_per_kg": emission_costs}
    for name, fuel in each(case.fuels, "price_per_mwh").items():
        yield f"fuels.{name}", {"fuels": case.fuels | {name: fuel}}


def _scaled(model: SchemaT, keys: tuple[str, ...], factor: float) -> SchemaT:
    return model.model_copy(update={key: value * factor for key, value in model if key in keys and value})
