"""The keys of a production unit. docs/plant.md has the table of their units and defaults."""

from datetime import date
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, TypeAdapter, field_validator, model_validator

from heatprice.core.schema import Fraction, NonNegative, Positive, Schema
from heatprice.plant.dated import levels
from heatprice.plant.extension import Extension
from heatprice.plant.periods import Maintenance, Outage, Service
from heatprice.plant.presets import TECHNOLOGIES, with_preset
from heatprice.plant.series import (
    Array,
    FractionSeries,
    LossSeries,
    NonNegativeSeries,
    PositiveSeries,
    Series,
    dated_form,
)
from heatprice.plant.unit_checks import COMMITMENT_KEYS, check_unit

Kind = Literal["boiler", "chp", "heat_pump", "electric_boiler", "waste_heat", "solar", "storage"]
Efficiency = Annotated[float, Field(gt=0, le=1)]

# What a command that plans no starts, stores or sizes leaves out.
DISPATCH_KEYS = (*COMMITMENT_KEYS, "min_mwh", "extend", "emissions_kg_per_mwh")


class CopCurve(Schema):
    """A COP that is linear in the outdoor temperature, within limits."""

    at_0_c: Positive
    per_k: float
    min: Positive
    max: Positive

    def at(self, outdoor_c: Array) -> Array:
        return (self.at_0_c + self.per_k * outdoor_c).clip(self.min, self.max)

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if self.min > self.max:
            raise ValueError(f"min {self.min:g} is above max {self.max:g}. Swap them.")
        return self


class Unit(Schema):
    """Anything that makes or stores heat."""

    preset: str | None = None
    kind: Kind
    capacity_mw: NonNegativeSeries | None = None
    availability: FractionSeries = 1.0
    min_load_mw: NonNegative = 0.0
    maintenance: tuple[Maintenance, ...] = ()
    in_service: Service | None = None
    outages: tuple[Outage, ...] = ()

    start_cost: NonNegative = 0.0
    min_up_hours: NonNegative = 0.0
    min_down_hours: NonNegative = 0.0
    ramp_mw_per_hour: Positive | None = None
    running_for_hours: NonNegative | None = None  # this and the next two are the state before the first step
    stopped_for_hours: NonNegative | None = None
    initial_mw: NonNegative | None = None

    investment: NonNegative = 0.0
    lifetime_years: Positive | None = None
    subsidy_fraction: Fraction = 0.0
    fixed_om_per_year: NonNegative = 0.0
    variable_om_per_mwh: NonNegativeSeries = 0.0

    fuel: str | None = None
    efficiency: PositiveSeries | None = None
    electric_efficiency: Fraction = 0.0
    condensation_mw: NonNegative = 0.0
    bypass_mw: NonNegative = 0.0
    cop: CopCurve | PositiveSeries | None = None

    price_per_mwh: Series = 0.0
    lhv_gj_per_t: NonNegativeSeries | None = None
    feed_t_per_h: NonNegativeSeries | None = None

    area_m2: NonNegative | None = None
    irradiance_w_per_m2: Series | None = None  # a pyranometer reads a little under 0 at night
    loss_w_per_m2_k: NonNegative = 0.0
    fluid_c: Series | None = None
    ambient_c: Series | None = None

    capacity_mwh: NonNegative = 0.0
    charge_efficiency: Efficiency = 1.0
    discharge_efficiency: Efficiency = 1.0
    loss_per_hour: LossSeries = 0.0
    min_mwh: NonNegative = 0.0
    initial_mwh: NonNegative | None = None
    final_mwh: NonNegative | None = None

    # Read by the studies alone.
    node: str | None = None
    local_only: bool = False
    extend: Extension | None = None
    emissions_kg_per_mwh: dict[str, NonNegative] = Field(default_factory=dict)  # of heat, beside the fuel's
    type: str | None = None
    max_supply_c: Positive | None = None
    response: str = "none"
    heat_share: Fraction | None = None

    @property
    def is_electric(self) -> bool:
        return self.kind in ("heat_pump", "electric_boiler")

    @property
    def is_switched(self) -> bool:
        """Whether being on differs from making no heat, in a plant with commitment."""
        return any((self.min_load_mw, self.start_cost, self.min_up_hours, self.min_down_hours))

    @property
    def size_key(self) -> str:
        return "capacity_mwh" if self.kind == "storage" else "capacity_mw"

    @property
    def highest_cop(self) -> float:
        """0 without one. A curve's is that at 0 °C, since its `max` may be out of reach."""
        if isinstance(self.cop, CopCurve):
            return float(self.cop.at(np.zeros(1))[0])
        return float(levels(self.cop or 0.0).max())

    def serves_on(self, day: date) -> bool:
        return self.in_service is None or self.in_service.holds(day)

    def gives(self, key: str) -> bool:
        """Whether the file sets this key."""
        return key in self.model_fields_set and getattr(self, key) is not None

    @model_validator(mode="before")
    @classmethod
    def _apply_preset(cls, keys: Any) -> Any:
        keys = with_preset(keys, TECHNOLOGIES)
        if isinstance(keys, dict) and keys.get("extend"):  # nothing need stand there yet
            return {"capacity_mwh" if keys.get("kind") == "storage" else "capacity_mw": 0.0} | keys
        return keys

    @field_validator("cop", mode="plain")
    @classmethod
    def _check_cop(cls, cop: Any) -> Any:
        # Choosing the form here gives the error of the form that was meant.
        form: Any = CopCurve if isinstance(cop, dict | CopCurve) and not dated_form(cop) else PositiveSeries
        return TypeAdapter(form).validate_python(cop)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_unit(self)
        return self
