"""The keys under `sensitivity`."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from heatprice.core.schema import NonNegative, Positive, Schema, as_list

_MOST_POINTS = 1000  # of one range

Factors = Annotated[tuple[NonNegative, ...], BeforeValidator(as_list), Field(min_length=1)]


class RangeAxis(Schema):
    """What one key is set to: a value, a list, `from`, `to` and `step`, or `factors` on its own value."""

    values: Annotated[tuple[float, ...], BeforeValidator(as_list), Field(min_length=1)] | None = None
    factors: Factors | None = None
    first: float | None = Field(None, alias="from")
    to: float | None = None
    step: Positive | None = None

    @property
    def points(self) -> list[float]:
        """Rising, and each once."""
        if self.first is None or self.to is None or self.step is None:
            return sorted(set(self.values or self.factors or ()))
        steps = np.arange(math.floor((self.to - self.first) / self.step + 1e-9) + 1)
        return (self.first + self.step * steps).round(12).tolist()

    @model_validator(mode="before")
    @classmethod
    def _name_values(cls, given: Any) -> Any:
        return given if isinstance(given, Mapping) else {"values": given}

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        given = {key for key, value in self if value is not None}
        if given not in ({"values"}, {"factors"}, {"first", "to", "step"}):
            raise ValueError("give a list of values, or factors, or all of from, to and step.")
        if self.first is not None and self.to is not None and self.step is not None:
            if self.to < self.first:
                raise ValueError(f"from {self.first:g} is above to {self.to:g}. Swap them.")
            if (self.to - self.first) / self.step >= _MOST_POINTS:
                raise ValueError(f"these are over {_MOST_POINTS:,} values. Take a longer step.")
        return self


def _dotted(keys: Any) -> Any:
    """`changes.` on the command line nests what a file writes with dots."""

    def flat(node: Mapping[Any, Any], prefix: str) -> Iterator[tuple[str, Any]]:
        for key, child in node.items():
            if (
                isinstance(child, Mapping)
                and child
                and not {"values", "factors", "from", "to", "step"} & set(child)
            ):
                yield from flat(child, f"{prefix}{key}.")
            else:
                yield f"{prefix}{key}", child

    return dict(flat(keys, "")) if isinstance(keys, Mapping) else keys


def _check_size(axes: dict[str, RangeAxis]) -> dict[str, RangeAxis]:
    counts = [len(axis.points) for axis in axes.values()]
    if not axes:
        raise ValueError("nothing is varied. Give a key and its values, as in {vat: [0, 0.25]}.")
    if sum(count > 1 for count in counts) > 2:
        raise ValueError("more than two keys have several values. Split the range.")
    if math.prod(counts) > _MOST_POINTS:
        raise ValueError(f"{math.prod(counts):,} combinations are over {_MOST_POINTS:,}. Give fewer values.")
    return axes


Range = Annotated[dict[str, RangeAxis], BeforeValidator(_dotted), AfterValidator(_check_size)]


class Sensitivity(Schema):
    factors: Factors = (0.8, 1.2)
    ranges: dict[str, Range] | None = None  # unset: DTU's
