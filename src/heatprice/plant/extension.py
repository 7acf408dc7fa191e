"""The keys of a unit whose size is to be chosen."""

from typing import Self

from pydantic import model_validator

from heatprice.core.schema import NonNegative, Schema


class Extension(Schema):
    """The investment for each MW, or each MWh of a store, that is added. `max` is the largest size in all."""

    cost_per_mw: NonNegative | None = None
    cost_per_mwh: NonNegative | None = None
    max: NonNegative | None = None

    @property
    def cost(self) -> float:
        return self.cost_per_mw or self.cost_per_mwh or 0.0

    @model_validator(mode="after")
    def _check_cost(self) -> Self:
        if (self.cost_per_mw is None) == (self.cost_per_mwh is None):
            raise ValueError("give cost_per_mw for a unit that makes heat, or cost_per_mwh for a store.")
        return self
