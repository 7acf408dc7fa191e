"""Figures that are one number, one number a step, or dated."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Annotated, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import BaseModel, PlainSerializer, PlainValidator

from heatprice.plant.dated import Array, ByDate, ByPeriod, Dated, DatedColumn, Floats, levels

__all__ = ["Array"]

Figure = float | tuple[float, ...] | Dated
_FORMS: dict[str, type[Dated]] = {
    "by_date": ByDate,
    "by_period": ByPeriod,
    "otherwise": ByPeriod,
    "stamps_s": DatedColumn,
}


class _Steps(Floats):
    """Tells a series from any other list in a case."""


def dated_form(value: Any) -> type[Dated] | None:
    """The form that a set of keys is written in, if it is one of the dated ones."""
    return next((form for key, form in _FORMS.items() if isinstance(value, Mapping) and key in value), None)


def _series(allowed: Callable[[float], bool], rule: str) -> PlainValidator:
    def number(value: Any, place: str = "") -> float:
        with suppress(ValueError):
            value = float(value) if isinstance(value, str) else value
        if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
            forms = "file, by_date or by_period" if isinstance(value, Mapping) else "one a step"
            raise ValueError(f"{place}{value!r:.40} is not a number. Give one like 20.5, or {forms}.")
        if not allowed(value):
            raise ValueError(f"{place}{value:g} is not allowed. It must be {rule}.")
        return float(value)

    def check(value: Any) -> Figure:
        if form := dated_form(value):
            value = form.model_validate(value)
        if isinstance(value, Dated):
            place = f'{value.file}, "{value.column}": ' if isinstance(value, DatedColumn) else ""
            for extreme in (value.levels().min(), value.levels().max()):
                number(extreme, place)
            return value
        if isinstance(value, list | tuple | np.ndarray) and len(value):
            items = value.tolist() if isinstance(value, np.ndarray) else value
            if _are_all_allowed(items, allowed):
                return _Steps(items)
            return _Steps(number(item, f"step {step}: ") for step, item in enumerate(items, start=1))
        return number(value)

    return PlainValidator(check)


def _are_all_allowed(items: Sequence[Any], allowed: Callable[[float], bool]) -> bool:
    """A short cut for long series of floats. Every rule is a range, so its ends decide."""
    is_finite = set(map(type, items)) == {float} and math.isfinite(sum(items))
    return is_finite and allowed(min(items)) and allowed(max(items))


_AS_IT_IS = PlainSerializer(lambda figure: figure, return_type=Any)  # a form is written with its own keys

Series = Annotated[Figure, _series(lambda value: True, "a number"), _AS_IT_IS]
NonNegativeSeries = Annotated[Figure, _series(lambda value: value >= 0, "0 or more"), _AS_IT_IS]
PositiveSeries = Annotated[Figure, _series(lambda value: value > 0, "above 0"), _AS_IT_IS]
LossSeries = Annotated[Figure, _series(lambda value: 0 <= value < 1, "0 or more, and under 1"), _AS_IT_IS]
FractionSeries = Annotated[Figure, _series(lambda value: 0 <= value <= 1, "from 0 to 1"), _AS_IT_IS]


class Parts(Dated):
    """The sum of named figures, such as the taxes on a fuel, of which some change with time."""

    parts: dict[str, NonNegativeSeries]

    def at(self, times: pd.DatetimeIndex, timezone: str, step_hours: float) -> Array:
        total = np.zeros(len(times))
        for part in self.parts.values():
            total += part.at(times, timezone, step_hours) if isinstance(part, Dated) else np.asarray(part)
        return total

    def levels(self) -> Array:
        """Bounds, since the parts need not be at their ends at one time."""
        return np.sum([(levels(part).min(), levels(part).max()) for part in self.parts.values()], axis=0)


def dated_figures(node: Any) -> dict[str, Dated]:
    """Every dated figure under a model, by its dotted key."""
    found: dict[str, Dated] = {}
    for key, figure in _find(node, Dated):
        found |= dict(_find(figure.parts, Dated, key)) if isinstance(figure, Parts) else {key: figure}
    return found


def series_lengths(node: Any) -> Iterator[tuple[str, int]]:
    """The dotted key and the length of every series under a model that has one value a step."""
    return ((key, len(steps)) for key, steps in _find(node, _Steps))


def at_steps(node: Any, steps: NDArray[np.intp]) -> Any:
    """A copy of a model whose series hold only these steps, in this order."""
    return map_series(node, lambda values: values[steps])


def map_series(node: Any, change: Callable[[Array], Array]) -> Any:
    """A copy of a model in which every series that has one value a step went through `change`."""
    if isinstance(node, _Steps):
        return _Steps(change(np.asarray(node)).tolist())
    if isinstance(node, BaseModel):
        changed = {name: map_series(child, change) for name, child in node if any(series_lengths(child))}
        return node.model_copy(update=changed)
    if isinstance(node, Mapping):
        return {name: map_series(child, change) for name, child in node.items()}
    return node


def _find(node: Any, kind: type, key: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(node, kind):
        yield key, node
    elif isinstance(node, BaseModel | Mapping):
        for name, child in dict(node).items():
            yield from _find(child, kind, f"{key}.{name}" if key else name)
