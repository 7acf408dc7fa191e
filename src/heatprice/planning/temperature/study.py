"""The whole study of one case."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.planning.temperature.accounts import pipe_classes
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.curves import DH, ULTDH, is_extrapolated
from heatprice.planning.temperature.financing import projection
from heatprice.planning.temperature.sensitivity.factors import by_factor
from heatprice.planning.temperature.sensitivity.ranges import RangeResult, over_ranges
from heatprice.planning.temperature.steady import steady_case
from heatprice.planning.temperature.technologies import technologies
from heatprice.planning.temperature.valuation import Valuation, value_levels
from heatprice.planning.temperature.year import TOLERANCE_MW, Year, heat_by_year_mwh, simulate_year
from heatprice.plant.capacity import rated_mw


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
        return by_factor(self.case, self._years)

    @cached_property
    def ranges(self) -> dict[str, RangeResult]:
        return over_ranges(self.case, self._years)

    @cached_property
    def technologies(self) -> pd.DataFrame:
        return technologies(self.case, self._years)

    @property
    def financing(self) -> pd.DataFrame | None:
        """Each level's loans and account, year by year. None without `loans`."""
        if (loans := self.case.loans) is None:
            return None
        return pd.DataFrame(
            {"level": name} | year._asdict()
            for name, valuation in self.levels.items()
            for year in projection(loans, valuation.flows["company"])
        )

    @property
    def warnings(self) -> list[str]:
        """The doubts that only the results raise."""
        return [*_pipe_steps(self), *(text for each in self.levels.values() for text in _outgrown(each))]

    @property
    def cash_flows(self) -> pd.DataFrame:
        """Each level's own flows, not discounted, and with nothing subtracted."""
        return pd.DataFrame(
            {"level": name, "party": party, "year": year, "flow": flow}
            for name, valuation in self.levels.items()
            for party, flows in valuation.flows.items()
            for year, flow in enumerate(flows.sum(axis=1))
        )

    @property
    def _years(self) -> dict[str, Year]:
        return {name: valuation.year for name, valuation in self.levels.items()}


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


def _outgrown(valuation: Valuation) -> list[str]:
    """Growth keeps the first year's sizes and mix, which the units may be unable to hold."""
    case, year = valuation.case, valuation.year
    if case.demand.growth_per_year <= 0:
        return []
    most_mw = {name: rated_mw(year.units[name]) for name in case.fuelled}
    heat_mwh, found = heat_by_year_mwh(case, year), []
    left_mw = year.produced_mw * case.growth[-1] - year.heat_mw.get(case.solar or "", 0.0)
    if (missing_mw := left_mw.max() - sum(most_mw.values())) > TOLERANCE_MW:
        found.append(f"the last year's peak is {missing_mw:.3g} MW above the units' capacity")
    if full := [n for n, mw in most_mw.items() if heat_mwh[n][-1] / HOURS_PER_YEAR > mw + TOLERANCE_MW]:
        found.append(f"keeping the first year's mix asks more of {', '.join(full)} than a year at full load")
    said = f"as the demand grows, {', and '.join(found)}. No new capacity is paid for."
    return [f"levels.{valuation.name}: {said}"] if found else []


def _pipe_steps(study: TemperatureStudy) -> list[str]:
    """A peak just over a class's limit can outweigh all that the temperature does."""
    limits_kw = {
        name: pipe_classes(study.case, name, valuation.year)["main_line_per_m"].up_to_kw
        for name, valuation in study.levels.items()
    }
    classed = {name: kw for name, kw in limits_kw.items() if math.isfinite(kw)}
    if len(set(classed.values())) < 2:
        return []
    classes = ", ".join(f"{name} up to {kw:,g} kW" for name, kw in classed.items())
    return [
        f"The levels' peaks put their main lines in different price classes ({classes}), and that step "
        "is part of each gain. To give all levels one class, set network.main_line_kw."
    ]
