"""The parts of a temperature case: houses, profile, pipes, substations, levels, subsidies and loans."""

from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, PositiveInt, model_validator

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.core.schema import Fraction, NonNegative, Positive, Rate, Schema
from heatprice.planning.temperature.curves import Temperatures
from heatprice.planning.temperature.pipes import LEVELS, PipePrice
from heatprice.plant.presets import SUBSTATIONS, with_preset
from heatprice.plant.series import NonNegativeSeries

_BOOSTER_KEYS = ("hot_water_share", "cop", "fuel")
_FASTEST_GROWTH = 0.25


def check_shares(shares: Iterable[float], subject: str) -> None:
    if abs((total := sum(shares)) - 1) > 1e-6:
        raise ValueError(f"{subject} sum to {total:.9g}. Make them sum to 1.")


def _check_growth(rate: float) -> float:
    if abs(rate) > _FASTEST_GROWTH:
        raise ValueError(f"{rate:g} is a change of over {_FASTEST_GROWTH:.0%} a year. Write 0.007 for 0.7%.")
    return rate


Growth = Annotated[float, AfterValidator(_check_growth)]
Years = Annotated[int, Field(gt=0, le=200)]


class Period(Schema):
    years: Years
    first_year: Annotated[int, Field(ge=1900, le=2200)] | None = None


class Demand(Schema):
    houses: Positive
    heat_per_house_mwh: Positive
    hot_water_share: Fraction
    growth_per_year: Growth = 0.0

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
    main_line_kw: Positive | None = None  # picks the price class at every level, in place of its own peak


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


class Subsidy(Schema):
    """Paid to the company for what one unit makes."""

    heat_per_mwh: NonNegativeSeries = 0.0
    electricity_per_mwh: NonNegativeSeries = 0.0
    years: Years | None = None  # from the first; unset, all


class Loans(Schema):
    long_term_rate: Rate
    debt_rate: Rate  # this and the next are the account's
    surplus_rate: Rate
    years: Years | None = None  # of each loan; unset, as many as the study's


class Level(Schema):
    preset: str | None = None
    supply_c: Annotated[float, Field(ge=40, le=110)]
    return_c: Annotated[float, Field(ge=20, le=55)]
    service_line_per_house: PipePrice
    main_line_per_m: PipePrice
    substations: dict[str, Fraction]  # the fraction of the houses that has each
    loss: Rate | None = None
    heat_price_per_mwh: NonNegativeSeries | None = None
    subsidies: dict[str, Subsidy] = Field(default_factory=dict)  # each in place of the case's for that unit

    @property
    def temperatures(self) -> Temperatures:
        return Temperatures(self.supply_c, self.return_c)

    @model_validator(mode="before")
    @classmethod
    def _apply_preset(cls, keys: Any) -> Any:
        return with_preset(keys, LEVELS)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.return_c >= self.supply_c:
            raise ValueError(f"return_c {self.return_c:g} is not below supply_c {self.supply_c:g}. Lower it.")
        check_shares(self.substations.values(), "the fractions of substations")
        return self
