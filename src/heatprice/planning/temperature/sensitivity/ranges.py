"""The study made anew for each value, or each pair of values, of a range (DTU's section 3.3)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from heatprice.core.errors import InputError, located_in, suggest
from heatprice.core.schema import validate
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.sensitivity.factors import multiplied
from heatprice.planning.temperature.sensitivity.figures import (
    KeyPath,
    matching,
    variable_figures,
    with_values,
)
from heatprice.planning.temperature.sensitivity.keys import Range, Sensitivity
from heatprice.planning.temperature.valuation import Valuation, value_levels
from heatprice.planning.temperature.year import Year, simulate_year

FACTOR = ".factor"  # ends the name of a column that holds factors, not values
_Changes = dict[KeyPath, Any]


@dataclass(frozen=True)
class RangeResult:
    columns: list[str]  # of the keys that it sets
    rows: pd.DataFrame  # one for each combination and level

    @property
    def varied(self) -> list[str]:
        return [column for column in self.columns if self.rows[column].nunique() > 1]


def over_ranges(case: TemperatureCase, years: dict[str, Year]) -> dict[str, RangeResult]:
    """`case` is a steady one, and `years` are its own."""
    figures, results = dict(variable_figures(case)), {}
    ranges = _usual_ranges(case, figures) if case.sensitivity.ranges is None else case.sensitivity.ranges
    for name, axes in ranges.items():
        with located_in(f"sensitivity.ranges.{name}"):
            columns = dict(_columns(axes, figures))
            rows = [row for point in product(*columns.values()) for row in _rows(case, years, columns, point)]
        results[name] = RangeResult(list(columns), pd.DataFrame(rows))
    return results


def _usual_ranges(case: TemperatureCase, figures: Mapping[KeyPath, Any]) -> dict[str, Range]:
    """DTU's, as far as the case has their inputs. For Nivå they give its Tables 3.3, 3.4 and 3.6."""
    ranges: dict[str, dict[str, Any]] = {
        "heat price": {"*heat_price_per_mwh": {"factors": (np.arange(31) / 24).tolist()}}
    }
    for name in case.boosters:
        if any(level.substations.get(name) for level in case.levels.values()):
            ranges[f"cost of {name}"] = {
                f"substations.{name}.investment": {"factors": np.linspace(1, 3, 9).tolist()},
                f"substations.{name}.fixed_om_per_year": {"factors": np.linspace(0.75, 1.5, 7).tolist()},
            }
    ranges |= {
        "emissions of electricity": {"fuels.*electricity*.emissions_kg_per_mwh.co2": list(range(0, 721, 90))},
        "electricity price": {"fuels.*electricity*.price_per_mwh": {"factors": [0.6, 0.8, 1, 1.2, 1.4]}},
        "no taxes": {"vat": 0} | ({"fuels.*.tax_per_mwh": 0} if case.fuels else {}),
    }
    possible = {name: axes for name, axes in ranges.items() if all(matching(key, figures) for key in axes)}
    return Sensitivity.model_validate({"ranges": possible}).ranges or {}


def _columns(
    axes: Range, figures: Mapping[KeyPath, Any]
) -> Iterator[tuple[str, list[tuple[float, _Changes]]]]:
    """For each key: its column's name, and each of that column's values with what it changes."""
    taken: set[KeyPath] = set()
    for key, axis in axes.items():
        if not (found := matching(key, figures)):
            known = [".".join(path) for path, value in figures.items() if value is not None]
            raise InputError(f"{key} is no figure that this study uses. {suggest(key, known, cutoff=0)}")
        for path in taken & found.keys():
            raise InputError(f"{'.'.join(path)} is set twice. Keep one of its keys.")
        taken |= found.keys()
        (path, own), *others = found.items()
        column = key if others else ".".join(path)
        if axis.factors is None:
            points = axis.points
        elif own is None:
            raise InputError(f"{key} is not set, so no factor can change it. Give values.")
        elif isinstance(own, float | int) and not others:
            points = sorted({float(f"{own * factor:.12g}") for factor in axis.points})
        else:
            yield column + FACTOR, [(factor, multiplied(found, factor)) for factor in axis.points]
            continue
        yield column, [(value, dict.fromkeys(found, value)) for value in points]


def _rows(
    case: TemperatureCase,
    years: dict[str, Year],
    columns: Mapping[str, Any],
    point: tuple[tuple[float, _Changes], ...],
) -> list[dict[str, Any]]:
    values = {column: value for column, (value, _) in zip(columns, point, strict=True)}
    changes = {path: figure for _, changed in point for path, figure in changed.items()}
    with located_in("at " + ", ".join(f"{column}={value:g}" for column, value in values.items())):
        case = validate(TemperatureCase, with_values(case, changes), "")
        if any(map(_changes_the_year, changes)):
            years = {name: simulate_year(case, name) for name in case.levels}
        return [{"level": name} | values | _results(each) for name, each in value_levels(case, years).items()]


def _changes_the_year(path: KeyPath) -> bool:
    is_in_year = path[0] in ("units", "demand", "levels") or path[-1] == "hot_water_share"
    return is_in_year and path[-1] != "heat_price_per_mwh"


def _results(valuation: Valuation) -> dict[str, float]:
    results = (
        {f"npv_{party}": npv for party, npv in valuation.npv.items()}
        | {f"payback_years_{party}": years for party, years in valuation.payback_years.items()}
        | {"project_payback_years": valuation.project_payback_years}
        | {f"emissions_kg_{pollutant}": kg for pollutant, kg in valuation.emissions_kg.items()}
    )
    if financing := valuation.financing:
        results["npv_financed"] = financing["npv"]
    return {name: np.nan if value is None else value for name, value in results.items()}
