"""The keys that a market case adds to a network. docs/market.md has their table."""

from typing import Any, Self

from pydantic import Field, model_validator

from heatprice.core.errors import check_name, suggest
from heatprice.network.case import NetworkCase
from heatprice.network.market.settings import MarketSettings, NetworkCosts
from heatprice.network.thermal.settings import ThermalSettings
from heatprice.network.thermal.tree import branches, loop_pipes
from heatprice.plant.dated import levels
from heatprice.plant.running import own_electricity_price
from heatprice.plant.units import DISPATCH_KEYS, Unit

_WIDEST_PIPE_M = 10
_UNUSED_KEYS = ("profit", "scale_to_demand", "commitment", "spill")
_UNUSED_UNIT_KEYS = ("min_load_mw", "condensation_mw", "bypass_mw", "local_only", "response", "heat_share")


class MarketCase(NetworkCase):
    market: MarketSettings = Field(default_factory=MarketSettings)
    thermal: ThermalSettings | None = None

    @property
    def system_unit(self) -> str | None:
        """The unit that closes the balance. Without a market, a lone unit does."""
        named = self.market.system_unit or (self.thermal and self.thermal.system_unit)
        is_lone = self.thermal and len(self.producers) == 1
        return named or (next(iter(self.producers)) if is_lone else None)

    @property
    def bidders(self) -> dict[str, Unit]:
        return {name: unit for name, unit in self.producers.items() if name != self.system_unit}

    @property
    def is_thermal_only(self) -> bool:
        """Whether the case asks for the load flow and no market."""
        return self.thermal is not None and not ("market" in self.model_fields_set and self.bidders)

    @property
    def towns(self) -> dict[str, tuple[str, ...]]:
        """The nodes of each local network. A node that the case puts in none is one by itself."""
        given = self.market.alone.towns if self.market.alone else {}
        towns = {name: town.nodes or (name,) for name, town in given.items()}
        taken = {node for nodes in towns.values() for node in nodes}
        towns |= {node: (node,) for node in self.nodes if node not in taken}
        return dict(sorted(towns.items(), key=lambda town: list(self.nodes).index(town[1][0])))

    def type_of(self, name: str) -> str:
        """Units of one type share a floor and a cap."""
        unit = self.units[name]
        return unit.type or (f"{unit.kind}_{unit.fuel}" if unit.fuel else unit.kind)

    def unused_keys(self) -> list[str]:
        """What the file holds for other commands."""
        return [
            *(key for key in _UNUSED_KEYS if key in self.model_fields_set),
            *(f"units.{name} (storage)" for name in self.stores),
            *self.given_unit_keys([*_UNUSED_UNIT_KEYS, *DISPATCH_KEYS]),
        ]

    @model_validator(mode="before")
    @classmethod
    def _allow_no_market(cls, keys: Any) -> Any:
        is_null = isinstance(keys, dict) and keys.get("market", True) is None
        return {key: value for key, value in keys.items() if key != "market"} if is_null else keys

    @model_validator(mode="after")
    def _check_market(self) -> Self:
        for key, part in {"market": self.market, "thermal": self.thermal}.items():
            if part and part.system_unit is not None:
                check_name(f"{key}.system_unit", "unit that makes heat", part.system_unit, self.producers)
                if part.system_unit != self.system_unit:
                    raise ValueError("thermal.system_unit: market.system_unit names another. Keep one.")
        if self.is_thermal_only:
            return self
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
        return self

    @model_validator(mode="after")
    def _check_types_and_fuels(self) -> Self:
        types = dict.fromkeys(map(self.type_of, self.units))
        limits = self.market.limits if isinstance(self.market.limits, dict) else {}
        for key, names in {
            "limits": [*limits],
            "investment_curves": [*self.market.investment_curves],
        }.items():
            for name in (name for name in names if name not in types):
                raise ValueError(f"market.{key}.{name}: no unit is of this type. {suggest(name, types)}")
        for key in ("last_year", "futures"):
            for name in getattr(self.market, key).fuels:
                check_name(f"market.{key}.fuels", "fuel", name, self.fuels)
        return self

    @model_validator(mode="after")
    def _check_alone(self) -> Self:
        if (alone := self.market.alone) is None:
            return self
        town_of: dict[str, str] = {}
        for name, town in alone.towns.items():
            key = f"market.alone.towns.{name}"
            if name in self.nodes and name not in (town.nodes or (name,)):
                raise ValueError(
                    f"{key}: a node outside it has this name. Add that node, or rename the town."
                )
            for node in town.nodes or (name,):
                check_name(key, "node", node, self.nodes)
                if node in town_of:
                    raise ValueError(f"{key}: {node} is in {town_of[node]} already. Name it once.")
                town_of[node] = name
        known = dict.fromkeys([*self.bidders, *map(self.type_of, self.bidders)])
        for name in alone.full_load_hours:
            check_name("market.alone.full_load_hours", "bidder or type", name, known)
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
        if self.system_unit is None:
            key = "thermal" if self.is_thermal_only else "market"
            raise ValueError(f"thermal: needs a unit that closes the balance. Name one in {key}.system_unit.")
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
