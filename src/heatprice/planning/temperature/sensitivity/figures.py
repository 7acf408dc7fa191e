"""The figures of a steady case that a range can vary, and the case with some of them changed."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from heatprice.planning.temperature.case import TemperatureCase
from heatprice.plant.dated import Dated
from heatprice.plant.plant import Fuel, Plant
from heatprice.plant.units import Unit

KeyPath = tuple[str, ...]

# Of the plant file's keys, only those that the study reads: any other would seem to have no effect.
_VARIABLE: dict[type, set[str]] = {
    TemperatureCase: {"interest_rate", "fuels", "units"}
    | TemperatureCase.model_fields.keys() - {*Plant.model_fields, "profile", "sensitivity", "first_year"},
    Fuel: {"price_per_mwh", "tax_per_mwh", "emissions_kg_per_mwh"},
    Unit: {
        *("capacity_mw", "capacity_mwh", "heat_share", "efficiency", "electric_efficiency", "cop"),
        *("investment", "lifetime_years", "fixed_om_per_year", "variable_om_per_mwh"),
        *("price_per_mwh", "loss_per_hour"),
    },
}


def variable_figures(node: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """Each with its value, which is None if it is optional and not set."""
    if isinstance(node, BaseModel | Mapping) and not isinstance(node, Dated):
        for key, child in dict(node).items():
            if key in _VARIABLE.get(type(node), (key,)):
                yield from variable_figures(child, (*path, key))
    elif not isinstance(node, str):
        yield path, node


def matching(key: str, figures: Mapping[KeyPath, Any]) -> dict[KeyPath, Any]:
    """The figure of that dotted key or, where `*` stands for any text, all such figures that are set.

    >>> matching("fuels.*.tax", {("fuels", "gas", "tax"): 3, ("fuels", "oil", "tax"): None, ("vat",): 0})
    {('fuels', 'gas', 'tax'): 3}
    """
    if exact := {path: value for path, value in figures.items() if ".".join(path) == key}:
        return exact
    pattern = re.compile(".*".join(map(re.escape, re.split(r"\*+", key))))
    return {p: value for p, value in figures.items() if value is not None and pattern.fullmatch(".".join(p))}


def with_values(node: Any, values: Mapping[KeyPath, Any]) -> Any:
    """The keys of a model with these values, to be checked anew. Parts without a change stay models."""
    if () in values:
        return values[()]
    keys = {key: getattr(node, key) for key in node.model_fields_set} if isinstance(node, BaseModel) else node
    below = {
        key: with_values(
            dict(node)[key], {path[1:]: value for path, value in values.items() if path[0] == key}
        )
        for key in {path[0] for path in values}
    }
    return {**keys, **below}
