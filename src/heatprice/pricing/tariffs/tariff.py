"""A tariff as data: the four components of Li, Wallin and Song (2017), section 2.3."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from heatprice.core.errors import suggest
from heatprice.core.schema import NonNegative, Positive, Schema
from heatprice.pricing.settings import Allocation
from heatprice.pricing.tariffs.exchange import Currency

MONTHS = tuple(range(1, 13))
Months = Annotated[tuple[Annotated[int, Field(ge=1, le=12)], ...], Field(min_length=1)]
Share = Annotated[float, Field(gt=0, le=1)]


class Bracket(Schema):
    """From this size on, the whole capacity has this price, and the fee is added."""

    from_kw: NonNegative
    price_per_kw_year: NonNegative
    fixed_per_year: NonNegative = 0.0


class Capacity(Schema):
    basis: Literal["hourly_peak", "daily_mean_peak", "category_hours", "signature"]
    price_per_kw_year: NonNegative | None = None  # below the first bracket
    brackets: tuple[Bracket, ...] = ()
    years_back: Annotated[int, Field(ge=0, le=10)] = 0  # 1: measured in the calendar year before
    design_c: float | None = None
    kw_by_customer: dict[str, NonNegative] = Field(default_factory=dict)  # agreed, in place of measured
    share: Share = 1.0
    hours: Positive | None = None
    hours_by_customer: dict[str, Positive] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _check_hours(self) -> Self:
        if self.basis == "category_hours" and self.hours is None:
            raise ValueError("category_hours divides the yearly use by `hours`. Add it, as in hours: 2200.")
        if self.basis != "category_hours" and (self.hours or self.hours_by_customer):
            raise ValueError(f"{self.basis} uses no hours. Remove them, or choose basis: category_hours.")
        return self

    @model_validator(mode="after")
    def _check_design_temperature(self) -> Self:
        if self.basis == "signature" and self.design_c is None:
            raise ValueError("a signature is read at an outdoor temperature. Add it, as in design_c: -15.")
        if self.basis != "signature" and self.design_c is not None:
            raise ValueError(f"{self.basis} uses no design_c. Remove it, or choose basis: signature.")
        return self

    @model_validator(mode="after")
    def _check_prices(self) -> Self:
        sizes = [bracket.from_kw for bracket in self.brackets]
        if self.price_per_kw_year is None and 0 not in sizes:
            raise ValueError("price_per_kw_year: this key is missing. Add it, or a bracket with from_kw: 0.")
        if len(set(sizes)) < len(sizes):
            raise ValueError("two brackets start at the same size. Remove one.")
        return self


class ConstantEnergy(Schema):
    kind: Literal["constant"]
    price_per_mwh: NonNegative


class Season(Schema):
    months: Months
    price_per_mwh: NonNegative


class SeasonalEnergy(Schema):
    kind: Literal["seasonal"]
    seasons: tuple[Season, ...]

    @model_validator(mode="after")
    def _check_months(self) -> Self:
        listed = [month for season in self.seasons for month in season.months]
        for month in MONTHS:
            if listed.count(month) != 1:
                raise ValueError(
                    f"month {month} is listed {listed.count(month)} times. List each month once."
                )
        return self


class TemperatureStep(Schema):
    below_c: float
    price_per_mwh: NonNegative


class TemperatureEnergy(Schema):
    """The price of the coldest step that the hour is below, or else `price_per_mwh`."""

    kind: Literal["temperature"]
    price_per_mwh: NonNegative
    steps: tuple[TemperatureStep, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _check_steps(self) -> Self:
        for lower, upper in pairwise(sorted(step.below_c for step in self.steps)):
            if lower == upper:
                raise ValueError(f"two steps are below {lower:g} °C. Remove one.")
        return self


class SubscribedEnergy(Schema):
    """One price up to `share` of the customer's hourly peak, and another above it (eq. 3-7)."""

    kind: Literal["subscribed"]
    share: Share
    price_per_mwh: NonNegative
    above_price_per_mwh: NonNegative


class DynamicEnergy(Schema):
    """The plant's hourly price. A key that is left out follows `pricing.*`."""

    kind: Literal["dynamic"]
    rule: Literal["lcoh", "cost_plus", "marginal"] | None = None
    allocation: Allocation | None = None


Energy = ConstantEnergy | SeasonalEnergy | TemperatureEnergy | SubscribedEnergy | DynamicEnergy
_ENERGY_KINDS = ("constant", "seasonal", "temperature", "subscribed", "dynamic")


class ReturnTemperature(Schema):
    """A charge for each degree above the reference, and a bonus for each below, outside a neutral band."""

    reference_c: float
    charge_per_mwh_k: NonNegative
    bonus_per_mwh_k: NonNegative | None = None  # unset: as the charge
    neutral_k: NonNegative = 0.0  # on either side


class Flow(Schema):
    """A volume that is not metered follows from the heat, and from how far the customer cools the water."""

    price_per_m3: NonNegative = 0.0
    return_temperature: ReturnTemperature | None = None
    cooling_k: Positive | None = None
    cooling_k_by_customer: dict[str, Positive] = Field(default_factory=dict)
    months: Months = MONTHS

    @model_validator(mode="after")
    def _check_price(self) -> Self:
        if "price_per_m3" not in self.model_fields_set and self.return_temperature is None:
            raise ValueError("price_per_m3: this key is missing. Add it, or return_temperature.")
        return self


class Tariff(Schema):
    currency: Currency | None = None  # a dynamic tariff may leave it to the plant
    fixed_per_year: NonNegative = 0.0
    capacity: Capacity | None = None
    energy: Annotated[Energy, Field(discriminator="kind")] = DynamicEnergy(kind="dynamic")
    flow: Flow | None = None

    @property
    def named_customers(self) -> list[str]:
        return [
            *(self.capacity.hours_by_customer if self.capacity else ()),
            *(self.capacity.kw_by_customer if self.capacity else ()),
            *(self.flow.cooling_k_by_customer if self.flow else ()),
        ]

    @field_validator("energy", mode="before")
    @classmethod
    def _check_kind(cls, energy: Any) -> Any:
        if isinstance(energy, dict) and energy.get("kind") not in _ENERGY_KINDS:
            if energy.get("kind") is None:
                raise ValueError(f"its kind is missing. Add kind, as one of {', '.join(_ENERGY_KINDS)}.")
            raise ValueError(
                f"no kind is called {energy['kind']}. {suggest(str(energy['kind']), _ENERGY_KINDS)}"
            )
        return energy

    @model_validator(mode="after")
    def _check_currency(self) -> Self:
        if self.currency is None and self.energy.kind != "dynamic":
            raise ValueError("currency: this key is missing. Add it, as in currency: EUR.")
        return self
