"""A town as it is drawn, in metres east and north of its middle."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from shapely import Geometry, Point


class Building(NamedTuple):
    name: str
    shape: Geometry  # a point or an outline
    customers: float  # if it joins
    heat_mwh: float  # a year; NaN for the average
    earliest_year: int
    connected: bool
    area: str | None  # None if the map has no areas, and empty if it lies in none of them


@dataclass(frozen=True)
class TownShapes:
    buildings: list[Building]
    streets: np.ndarray  # lines
    mains: np.ndarray  # the streets that have a pipe already
    sources: dict[str, Point]
    in_degrees: Callable[[Any], Any]  # shapes to longitude and latitude
