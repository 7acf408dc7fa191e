"""The net present values when one input at a time is multiplied by a factor, at all levels."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from heatprice.core.schema import SchemaT
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.valuation import value_levels
from heatprice.planning.temperature.year import Year
from heatprice.plant.series import Parts


def by_factor(case: TemperatureCase, years: dict[str, Year]) -> pd.DataFrame:
    """The rows of sensitivity.csv. All inputs are prices, so the simulated years hold for each."""
    factors = sorted(set(case.sensitivity.factors))
    varied = {
        (name, factor): value_levels(case.model_copy(update=changes), years)
        for factor in factors
        for name, changes in _changes(case, factor)
    }
    return pd.DataFrame(
        {"level": level, "input": name, "factor": factor}
        | {f"npv_{party}": npv for party, npv in varied[name, factor][level].npv.items()}
        for level in list(case.levels)[1:]
        for name in dict.fromkeys(name for name, _ in varied)
        for factor in factors
    )


def multiplied(figure: Any, factor: float) -> Any:
    """A figure of a steady case, in any of its forms.

    >>> multiplied({"co2": 2.0, "classes": (1.0, 3.0), "unset": None}, 2)
    {'co2': 4.0, 'classes': (2.0, 6.0), 'unset': None}
    """
    if isinstance(figure, Parts):
        return figure.model_copy(update={"parts": multiplied(figure.parts, factor)})
    if isinstance(figure, Mapping):
        return {name: multiplied(part, factor) for name, part in figure.items()}
    if isinstance(figure, tuple):
        return tuple(multiplied(part, factor) for part in figure)
    return None if figure is None else figure * factor


def _changes(case: TemperatureCase, factor: float) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each input's name, and the keys of the case that change with it."""

    def own(model: SchemaT, *keys: str) -> dict[str, Any]:
        return {key: multiplied(getattr(model, key), factor) for key in keys}

    def each(models: Mapping[str, SchemaT], *keys: str) -> dict[str, SchemaT]:
        return {name: model.model_copy(update=own(model, *keys)) for name, model in models.items()}

    yield "heat_price", own(case, "heat_price_per_mwh") | {"levels": each(case.levels, "heat_price_per_mwh")}
    yield "interest_rate", own(case, "interest_rate")
    if case.social_discount_rate is not None:
        yield "social_discount_rate", own(case, "social_discount_rate")
    yield "pipes", {"levels": each(case.levels, "service_line_per_house", "main_line_per_m")}
    yield "substations", {"substations": each(case.substations, "investment")}
    yield "emission_costs", own(case, "emission_costs_per_kg")
    for name, fuel in each(case.fuels, "price_per_mwh").items():
        yield f"fuels.{name}", {"fuels": case.fuels | {name: fuel}}
