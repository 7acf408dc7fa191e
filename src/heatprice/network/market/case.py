"""The keys that a market case adds to a network. docs/market.md has their table."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from heatprice.core.errors import check_name, suggest
from heatprice.core.schema import NonNegative, Positive, Rate, Schema
from heatprice.network.case import NetworkCase
from heatprice.network.thermal.settings import ThermalSettings
from heatprice.network.thermal.tree import branches, loop_pipes
from heatprice.plant.dated import levels
from heatprice.plant.running import own_electricity_price
from heatprice.plant.units import Unit

_WIDEST_PIPE_M = 10
_UNUSED_KEYS = ("profit", "scale_to_demand")
_UNUSED_UNIT_KEYS = ("min_load_mw", "condensation_mw", "bypass_mw", "local_only", "response", "heat_share")


def _by_quarter(limit: Any) -> Any:
    limits = limit if isinstance(limit, list | tuple) else [limit] * 4
    if len(limits) != 4:
        raise ValueError(f"has {len(limits)} values. Give one number, or four: one for each quarter.")
    return limits


def _check_change(change: float) -> float:
    if not -1 < change < 5:
        raise ValueError(f"{change:g} is not a change above -1 and below 5. Write 0.2 for +20%.")
    return change


Quarterly = Annotated[tuple[float, ...], BeforeValidator(_by_quarter)]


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


class MarketSettings(Schema):
    system_unit: str | None = None
    markup: Rate = 0.1
    limits: dict[str, TypeLimits] | Literal["rules", "none"] = "rules"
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


class MarketCase(NetworkCase):
    market: MarketSettings = Field(default_factory=MarketSettings)
    thermal: ThermalSettings | None = None

    @property
    def bidders(self) -> dict[str, Unit]:
        return {name: unit for name, unit in self.producers.items() if name != self.market.system_unit}

    def type_of(self, name: str) -> str:
        """Units of one type share a floor and a cap."""
        unit = self.units[name]
        return unit.type or (f"{unit.kind}_{unit.fuel}" if unit.fuel else unit.kind)

    def unused_keys(self) -> list[str]:
        """What the file holds for other commands."""
        return [
            *(key for key in _UNUSED_KEYS if key in self.model_fields_set),
            *(f"units.{name} (storage)" for name in self.stores),
            *self.given_unit_keys(_UNUSED_UNIT_KEYS),
        ]

    @model_validator(mode="after")
    def _check_market(self) -> Self:
        system_unit = self.market.system_unit
        if system_unit is not None:
            check_name("market.system_unit", "unit that makes heat", system_unit, self.producers)
        if not self.bidders:
            raise ValueError("units: there is no bidder, as the system unit does not bid. Add another unit.")
        for name, unit in self.producers.items():
            if not isinstance(unit.capacity_mw, float) or unit.capacity_mw <= 0:
                raise ValueError(
                    f"units.{name}.capacity_mw: the market needs one number above 0. "
                    "Give that, and use availability for what changes by the step."
                )
            if unit.investment and unit.lifetime_years is None:
                raise ValueError(f"units.{name}: an investment needs lifetime_years. Add it.")
        types = dict.fromkeys(map(self.type_of, self.units))
        for name in self.market.limits if isinstance(self.market.limits, dict) else ():
            if name not in types:
                raise ValueError(f"market.limits.{name}: no unit is of this type. {suggest(name, types)}")
        return self

    @model_validator(mode="after")
    def _check_network(self) -> Self:
        if not any(levels(node.demand_mw).any() for node in self.nodes.values()):
            raise ValueError("nodes: there is no demand in any step. Give a node a demand_mw above 0.")
        first = self.pipes[next(iter(self.pipes))].from_node if self.pipes else next(iter(self.nodes))
        reached = {first, *(branch.child for branch in branches(self, first))}
        for name in self.nodes:
            if name not in reached:
                raise ValueError(
                    f"nodes.{name}: no pipe reaches it from {first}. Add one, or remove the node."
                )
        network = self.market.network or NetworkCosts()
        if network.investment and self.interest_rate is None:
            raise ValueError(
                "interest_rate: missing, but market.network has an investment. Add it; 0 is allowed."
            )
        if network.pump_mwh_per_mwh and own_electricity_price(self) is None:
            raise ValueError("electricity_price: missing, but market.network has pumps. Add it.")
        return self

    @model_validator(mode="after")
    def _check_thermal(self) -> Self:
        if self.thermal is None:
            return self
        if self.market.system_unit is None:
            raise ValueError("thermal: needs a unit that closes the balance. Name one in market.system_unit.")
        if loops := loop_pipes(self):
            raise ValueError(
                f"pipes.{loops[0]}: closes a loop, which thermal cannot solve. Remove one of them."
            )
        if self.thermal.outdoor_c is None and self.outdoor_c is None:
            raise ValueError("thermal.outdoor_c: missing, but the supply_curve follows it. Add it.")
        for name, pipe in self.pipes.items():
            needed = {"length_km": pipe.length_km or None, "diameter_m": pipe.diameter_m}
            for key, value in (needed | {"loss_w_per_m_k": pipe.loss_w_per_m_k}).items():
                if value is None:
                    raise ValueError(
                        f"pipes.{name}.{key}: thermal needs it{' above 0' * (key in needed)}. Add it."
                    )
            if (pipe.diameter_m or 0) > _WIDEST_PIPE_M:
                raise ValueError(
                    f"pipes.{name}.diameter_m: {pipe.diameter_m:g} m is no pipe. Write 0.5 for DN 500."
                )
        for name, unit in self.producers.items():
            if unit.max_supply_c is not None and unit.max_supply_c <= self.thermal.return_c:
                raise ValueError(
                    f"units.{name}.max_supply_c: {unit.max_supply_c:g} °C is not above thermal.return_c "
                    f"({self.thermal.return_c:g} °C). Raise it, or lower return_c."
                )
        return self
