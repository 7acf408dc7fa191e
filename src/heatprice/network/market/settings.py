"""The keys under `market`. docs/market.md has their table."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    TypeAdapter,
    field_validator,
    model_validator,
)

from heatprice.core.schema import Names, NonNegative, Positive, Rate, Schema, as_list
from heatprice.plant.series import Figure, Series


def _by_quarter(limit: Any) -> Any:
    limits = limit if isinstance(limit, list | tuple) else [limit] * 4
    if len(limits) != 4:
        raise ValueError(f"has {len(limits)} values. Give one number, or four: one for each quarter.")
    return limits


def _check_change(change: float) -> float:
    if not -1 < change < 5:
        raise ValueError(f"{change:g} is not a change above -1 and below 5. Write 0.2 for +20%.")
    return change


def _on_or_off(keys: Any) -> Any:
    return ({} if keys else None) if isinstance(keys, bool) else keys


def _over_a_year(given: Any) -> Figure:
    """Any form of series, but a list need not have one value for each of the case's steps."""
    figure: Figure = TypeAdapter(Series).validate_python(given)
    return tuple(figure) if isinstance(figure, tuple) else figure


Quarterly = Annotated[tuple[float, ...], BeforeValidator(_by_quarter)]
PastSeries = Annotated[Figure, PlainValidator(_over_a_year)]
_Quotes = Annotated[tuple[float, ...], BeforeValidator(as_list), Field(min_length=1)]
QuarterlyQuotes = Annotated[tuple[_Quotes, ...], BeforeValidator(_by_quarter)]


class TypeLimits(Schema):
    floor: Quarterly | None = None
    cap: Quarterly | None = None

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        for quarter, (floor, cap) in enumerate(zip(self.floor or (), self.cap or (), strict=False), start=1):
            if floor > cap:
                raise ValueError(f"floor {floor:g} is above cap {cap:g} in quarter {quarter}. Lower it.")
        return self


class NetworkCosts(Schema):
    investment: NonNegative = 0.0
    lifetime_years: Positive | None = None
    fixed_om_per_year: NonNegative = 0.0
    connected_load_mw: Positive | None = None
    pump_mwh_per_mwh: Rate = 0.0

    @model_validator(mode="after")
    def _check_lifetime(self) -> Self:
        if self.investment and self.lifetime_years is None:
            raise ValueError("an investment needs lifetime_years. Add it.")
        return self


class Household(Schema):
    capacity_mw: Positive
    heat_mwh: NonNegative
    local_standing_per_year: NonNegative = 0.0


class LastYear(Schema):
    """Prices over the calendar year before the case starts."""

    co2_price: PastSeries | None = None
    electricity_price: PastSeries | None = None
    fuels: dict[str, PastSeries] = Field(default_factory=dict)


class Futures(Schema):
    """What each quarter of the case's year was traded at beforehand: one quote, or several."""

    electricity_price: QuarterlyQuotes | None = None
    fuels: dict[str, QuarterlyQuotes] = Field(default_factory=dict)


class Projection(Schema):
    """The year as the operator expected it, when it set the advance for the operation cost."""

    heat_mwh: Positive
    pump_mwh: NonNegative
    electricity_price: float
    system_unit_mwh: NonNegative
    system_unit_cost_per_mwh: float


class InvestmentCurve(Schema):
    per_mw: dict[Positive, Positive] = Field(min_length=1)  # by the unit's size in MW
    year: int | None = None  # of these prices
    om_fraction: Rate = 0.0  # of the investment, a year


class MarketTown(Schema):
    nodes: Names = ()  # the node of the town's name, if left out
    price_per_mwh: NonNegative | None = None  # today's


class Alone(Schema):
    """The towns and producers without the regional network."""

    backup_cost_per_mwh: NonNegative | None = None
    towns: dict[str, MarketTown] = Field(default_factory=dict)
    full_load_hours: dict[str, Annotated[float, Field(ge=0, le=8784)]] = Field(default_factory=dict)


class MarketSettings(Schema):
    system_unit: str | None = None
    markup: Rate = 0.1
    limits: dict[str, TypeLimits] | Literal["rules", "none"] = "rules"
    last_year: LastYear = Field(default_factory=LastYear)
    futures: Futures = Field(default_factory=Futures)
    investment_curves: dict[str, InvestmentCurve] = Field(default_factory=dict)
    price_index: dict[int, Positive] = Field(default_factory=dict)
    alone: Annotated[Alone | None, BeforeValidator(_on_or_off)] = Field(default_factory=Alone)
    advance_per_mwh: float | None = None
    projection: Projection | None = None
    network: NetworkCosts | None = None
    household: Household | None = None
    sensitivity: tuple[Annotated[float, AfterValidator(_check_change)], ...] = ()

    @field_validator("limits", mode="before")
    @classmethod
    def _check_form(cls, limits: Any) -> Any:
        if not isinstance(limits, dict) and limits not in ("rules", "none"):
            raise ValueError(
                f"{limits!r:.40} is not allowed. Write rules, none, or limits by type, "
                "as in {boiler_gas: {floor: 10, cap: 150}}."
            )
        return limits

    @model_validator(mode="after")
    def _check_advance(self) -> Self:
        if self.advance_per_mwh is not None and self.projection:
            raise ValueError("advance_per_mwh and projection both set the advance. Keep one.")
        return self
