"""The parts of a temperature case: houses, profile, pipes, substations and levels."""

from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, PositiveInt, model_validator

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.core.schema import Fraction, NonNegative, Positive, Rate, Schema
from heatprice.planning.temperature.curves import Temperatures
from heatprice.plant.presets import SUBSTATIONS, with_preset

_BOOSTER_KEYS = ("hot_water_share", "cop", "fuel")


def check_shares(shares: Iterable[float], subject: str) -> None:
    if abs((total := sum(shares)) - 1) > 1e-6:
        raise ValueError(f"{subject} sum to {total:.9g}. Make them sum to 1.")


class Demand(Schema):
    houses: Positive
    heat_per_house_mwh: Positive
    hot_water_share: Fraction

    @property
    def heat_mwh(self) -> float:
        return self.houses * self.heat_per_house_mwh


class Step(Schema):
    hours: Positive
    space_heating: NonNegative  # on any scale: only the proportions count
    solar: Fraction = 0.0  # of the solar unit's capacity


def _check_profile(steps: tuple[Step, ...]) -> tuple[Step, ...]:
    if abs((hours := sum(step.hours for step in steps)) - HOURS_PER_YEAR) > 1e-3:
        raise ValueError(f"the hours sum to {hours:.9g}. Make them sum to {HOURS_PER_YEAR}.")
    if not any(step.space_heating for step in steps):
        raise ValueError("space_heating is 0 in every step. Give the cold steps a weight above 0.")
    return steps


Profile = Annotated[tuple[Step, ...], AfterValidator(_check_profile)]


class Pipework(Schema):
    main_line_m: NonNegative
    station_per_mw: NonNegative
    lifetime_years: PositiveInt
    om_rate: Fraction


class Substation(Schema):
    """Per house. A booster makes part of the hot water itself."""

    preset: str | None = None
    investment: NonNegative
    fixed_om_per_year: NonNegative
    lifetime_years: PositiveInt
    hot_water_share: Fraction = 0.0
    cop: Positive = 1.0
    fuel: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _apply_preset(cls, keys: Any) -> Any:
        return with_preset(keys, SUBSTATIONS)

    @model_validator(mode="after")
    def _check_booster(self) -> Self:
        missing = [
            key for key in _BOOSTER_KEYS if key not in self.model_fields_set or getattr(self, key) is None
        ]
        if 0 < len(missing) < len(_BOOSTER_KEYS):
            raise ValueError(f"a booster needs {' and '.join(missing)}. Add it.")
        return self


class Level(Schema):
    supply_c: Annotated[float, Field(ge=40, le=110)]
    return_c: Annotated[float, Field(ge=20, le=55)]
    service_line_per_house: NonNegative
    main_line_per_m: NonNegative
    substations: dict[str, Fraction]  # the fraction of the houses that has each
    loss: Rate | None = None
    heat_price_per_mwh: NonNegative | None = None

    @property
    def temperatures(self) -> Temperatures:
        return Temperatures(self.supply_c, self.return_c)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.return_c >= self.supply_c:
            raise ValueError(f"return_c {self.return_c:g} is not below supply_c {self.supply_c:g}. Lower it.")
        check_shares(self.substations.values(), "the fractions of substations")
        return self
