"""The `thermal` keys of a market case."""

from typing import Self

from pydantic import field_validator, model_validator

from heatprice.core.schema import Positive, Schema
from heatprice.plant.dated import levels
from heatprice.plant.series import Series

Point = tuple[float, float]


class ThermalSettings(Schema):
    outdoor_c: Series | None = None  # the plant's own, if left out
    ground_c: Series
    supply_curve: tuple[Point, ...]
    return_c: float
    min_feed_c: Series
    max_velocity_m_per_s: Positive = 3.0
    flush: bool = True
    system_unit: str | None = None  # where no market names one

    @field_validator("supply_curve", mode="before")
    @classmethod
    def _check_pairs(cls, points: object) -> object:
        listed = isinstance(points, list | tuple) and points
        if not listed or not all(isinstance(point, list | tuple) and len(point) == 2 for point in listed):
            raise ValueError("give a list of [outdoor_c, supply_c] points, as in [[-10, 120], [15, 90]].")
        return points

    @field_validator("supply_curve")
    @classmethod
    def _sort_points(cls, points: tuple[Point, ...]) -> tuple[Point, ...]:
        if len({outdoor_c for outdoor_c, _ in points}) < len(points):
            raise ValueError("two points have the same outdoor temperature. Remove one.")
        return tuple(sorted(points))

    @model_validator(mode="after")
    def _check_above_return(self) -> Self:
        lowest_c = {
            "supply_curve": min(supply_c for _, supply_c in self.supply_curve),
            "min_feed_c": float(levels(self.min_feed_c).min()),
        }
        for key, temperature_c in lowest_c.items():
            if temperature_c <= self.return_c:
                raise ValueError(
                    f"{key} goes down to {temperature_c:g} °C, which is not above return_c "
                    f"({self.return_c:g} °C). Raise it, or lower return_c."
                )
        return self
