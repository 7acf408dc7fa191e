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

Kind = Literal["boiler", "chp", "heat_pump", "electric_boiler", "waste_heat", "solar", "storage"]
Efficiency = Annotated[float, Field(gt=0, le=1)]

_MOST_ON_LOWER_HEATING_VALUE = 1.35  # the wettest wood chips, with all their steam condensed
_HIGHEST_COP = 35  # Carnot's limit for a lift of 10 K to 75 °C

_INCINERATOR = ("lhv_gj_per_t", "feed_t_per_h", "efficiency")
_COLLECTOR = ("area_m2", "efficiency", "irradiance_w_per_m2")
_COLLECTOR_LOSS = ("loss_w_per_m2_k", "fluid_c", "ambient_c")
_LEVELS = ("min_mwh", "initial_mwh", "final_mwh")
_STORE = ("charge_efficiency", "discharge_efficiency", "loss_per_hour", *_LEVELS)
COMMITMENT_KEYS = (
    *("start_cost", "min_up_hours", "min_down_hours", "ramp_mw_per_hour"),
    *("running_for_hours", "stopped_for_hours", "initial_mw"),
)
# What a command that plans no starts, stores or sizes leaves out.
DISPATCH_KEYS = (*COMMITMENT_KEYS, "min_mwh", "extend", "emissions_kg_per_mwh")

# For each kind: the keys that it needs, and the keys that it may add to those of every unit.
_KEYS: dict[Kind, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "boiler": (("capacity_mw", "fuel", "efficiency"), ()),
    "chp": (("capacity_mw", "fuel", "efficiency", "electric_efficiency"), ("condensation_mw", "bypass_mw")),
    "heat_pump": (("capacity_mw", "cop"), ("fuel",)),
    "electric_boiler": (("capacity_mw", "efficiency"), ("fuel",)),
    "waste_heat": ((), ("capacity_mw", "price_per_mwh", *_INCINERATOR)),
    "solar": ((), ("capacity_mw", *_COLLECTOR, *_COLLECTOR_LOSS)),
    "storage": (("capacity_mwh",), ("capacity_mw", *_STORE)),
}
_KIND_KEYS = {key for needed, optional in _KEYS.values() for key in needed + optional}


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
    def _check_keys_of_kind(self) -> Self:
        needed, optional = _KEYS[self.kind]
        for key in sorted(_KIND_KEYS - {*needed, *optional}):
            if self.gives(key) and getattr(self, key) != Unit.model_fields[key].default:
                raise ValueError(f"a {self.kind} has no {key}. Remove it, or change the kind.")
        self._require(needed, f"a {self.kind}")
        if self.gives("lhv_gj_per_t") or self.gives("feed_t_per_h"):
            self._require(_INCINERATOR, "an incinerator")
        elif self.gives("area_m2") or self.gives("irradiance_w_per_m2"):
            self._require(_COLLECTOR + (_COLLECTOR_LOSS if self.loss_w_per_m2_k else ()), "a solar field")
        elif self.kind != "storage":
            self._require(("capacity_mw",), f"a {self.kind} unit")
        return self

    @model_validator(mode="after")
    def _check_sizes(self) -> Self:
        limit, most = self.size_key, getattr(self, self.size_key)
        if self.extend:
            limit, most = "extend.max", self.extend.max
        for key in _LEVELS if self.kind == "storage" else ("min_load_mw",):
            if isinstance(most, float) and (getattr(self, key) or 0) > most and (most or key in _LEVELS):
                raise ValueError(f"{key} is above {limit} ({most:g}). Lower it.")
        if self.final_mwh is not None and self.initial_mwh is None:
            raise ValueError("final_mwh needs initial_mwh. Add that, or remove both.")
        return self

    @model_validator(mode="after")
    def _check_extension(self) -> Self:
        if self.extend is None:
            return self
        standing, cost = getattr(self, self.size_key), self.size_key.replace("capacity", "cost_per")
        if getattr(self.extend, cost) is None:
            raise ValueError(f"a {self.kind} is extended at a {cost}. Give that.")
        for key in ("area_m2", "feed_t_per_h", "condensation_mw", "bypass_mw"):
            if getattr(self, key):
                raise ValueError(f"extend cannot size {key}. Describe the unit by availability instead.")
        if not isinstance(standing, float):
            raise ValueError("with extend, capacity_mw is one number. Let availability vary instead.")
        if self.extend.max is not None and self.extend.max < standing:
            raise ValueError(f"extend.max is the size in all, but is under {self.size_key}. Raise it.")
        if self.extend.max is None and (self.is_switched or self.ramp_mw_per_hour):
            raise ValueError("extend needs max for a unit with a minimum load, starts or a ramp. Add it.")
        return self

    @model_validator(mode="after")
    def _check_state(self) -> Self:
        for key in (key for key in COMMITMENT_KEYS if self.kind == "storage" and getattr(self, key)):
            raise ValueError(f"a storage has no {key}. Remove it, or change the kind.")
        if self.gives("running_for_hours") and self.gives("stopped_for_hours"):
            raise ValueError("running_for_hours and stopped_for_hours cannot both hold. Keep one.")
        if self.initial_mw and not self.gives("running_for_hours"):
            raise ValueError("initial_mw needs running_for_hours. Add that, or remove both.")
        for key in filter(self.gives, ("initial_mwh", "final_mwh")):
            if getattr(self, key) < self.min_mwh:
                raise ValueError(f"{key} is under min_mwh ({self.min_mwh:g}). Raise it.")
        return self

    @model_validator(mode="after")
    def _check_physics(self) -> Self:
        highest = levels(self.efficiency or 0.0).max()
        if highest > 2:
            raise ValueError(f"efficiency {highest:g} is not a fraction. Write 0.85 for 85%.")
        most = 1 if self.kind in ("electric_boiler", "solar") else _MOST_ON_LOWER_HEATING_VALUE
        if self.kind == "chp" and highest + self.electric_efficiency > most:
            raise ValueError(
                f"efficiency and electric_efficiency add up to {highest + self.electric_efficiency:g}, which "
                "is more than the fuel holds. Give each per MWh of fuel: efficiency is the heat's alone, not "
                "the total, and electric_efficiency is not the ratio of power to heat."
            )
        if highest > most:
            raise ValueError(f"efficiency {highest:g} is more heat than a {self.kind} takes in. Lower it.")
        if self.highest_cop > _HIGHEST_COP:
            raise ValueError(f"no heat pump has a cop of {self.highest_cop:g}. Write 3 for 300%.")
        return self

    def _require(self, keys: tuple[str, ...], subject: str) -> None:
        if missing := [key for key in keys if not self.gives(key)]:
            raise ValueError(f"{subject} needs {' and '.join(missing)}. Add it.")
