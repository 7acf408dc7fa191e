"""What one plan hands to the next: the stores' levels, which units run, and costs that are not paid yet."""

from typing import Self

from pydantic import Field

from heatprice.core.schema import NonNegative, Schema
from heatprice.plant.plant import Plant
from heatprice.plant.units import Unit

LONG_HOURS = 8760.0  # beyond any minimum time


class UnitState(Schema):
    running: bool
    for_hours: NonNegative = LONG_HOURS
    heat_mw: NonNegative | None = None
    unpaid_start: float = Field(default=0.0, description="What the run's heat has yet to bear")

    @classmethod
    def stated(cls, unit: Unit) -> Self:
        """As the plant file has it."""
        if unit.running_for_hours is not None:
            return cls(running=True, for_hours=unit.running_for_hours, heat_mw=unit.initial_mw)
        stopped_for_hours = LONG_HOURS if unit.stopped_for_hours is None else unit.stopped_for_hours
        return cls(running=False, for_hours=stopped_for_hours)

    @property
    def unit_keys(self) -> dict[str, float | None]:
        return {
            "running_for_hours": self.for_hours if self.running else None,
            "stopped_for_hours": None if self.running else self.for_hours,
            "initial_mw": self.heat_mw if self.running else None,
        }


class PlantState(Schema):
    """At one moment. Money is in two parts: fuel, and O&M."""

    level_mwh: dict[str, NonNegative] = Field(default_factory=dict)
    units: dict[str, UnitState] = Field(default_factory=dict)
    stored_cost_per_mwh: tuple[float, float] | None = Field(default=None, description="The stores' average")
    unpaid: tuple[float, float] = Field(default=(0.0, 0.0), description="Of days that had no heat to bear it")

    def of(self, plant: Plant) -> Self:
        """With just this plant's units. Those that it says nothing of are as in the plant file."""
        level_mwh = {
            name: min(self.level_mwh.get(name, resting_mwh(store)), store.capacity_mwh)
            for name, store in plant.stores.items()
        }
        units = {name: self.units.get(name) or UnitState.stated(u) for name, u in plant.producers.items()}
        return self.model_copy(update={"level_mwh": level_mwh, "units": units})


def resting_mwh(store: Unit) -> float:
    """The level that a store has where nothing else is known, and that a plan leads it back to."""
    return max(store.min_mwh, store.capacity_mwh / 2) if store.initial_mwh is None else store.initial_mwh
