"""The keys that a dispatch case adds to a network. docs/dispatch.md has their table."""

from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from heatprice.core.errors import check_name
from heatprice.core.schema import NonNegative, Positive, Schema
from heatprice.network.case import NetworkCase

BASE = "base"
_LONGEST_NAME_BYTES = 200


class Scenarios(Schema):
    """Named changes to a case. Each name becomes a folder."""

    scenarios: dict[str, dict[str, Any]] = Field(default_factory=dict)

    @field_validator("scenarios")
    @classmethod
    def _check_scenarios(cls, scenarios: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
        taken = {BASE: "the case itself"}
        for name, changes in scenarios.items():
            is_plain = name.isprintable() and not {*name} & {"/", "\\"} and name == name.strip(". ")
            if not is_plain or not 0 < len(name.encode()) <= _LONGEST_NAME_BYTES:
                raise ValueError(
                    f"{name!r:.60} cannot name a folder. "
                    "Use a short name without slashes, and without a dot or a space at either end."
                )
            if name.casefold() in taken:  # some file systems ignore capitals
                raise ValueError(f"{name} is already the name of {taken[name.casefold()]}. Rename it.")
            taken[name.casefold()] = "another scenario"
            for key in sorted(changes.keys() & {"currency", "scenarios"}):
                raise ValueError(f"{name} changes {key}, which all scenarios share. Remove that change.")
        return scenarios


class DispatchCase(NetworkCase, Scenarios):
    unserved_cost_per_mwh: Positive = 3000.0
    pumping_cost_per_mwh: dict[str, NonNegative] = Field(default_factory=dict)
    time_limit_s: Positive = 300.0

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for pipe in self.pumping_cost_per_mwh:
            check_name("pumping_cost_per_mwh", "pipe", pipe, self.pipes)
        for group in ("nodes", "pipes", "units"):
            if "time" in getattr(self, group):
                raise ValueError(f"{group}.time: this is the name of the results' first column. Rename it.")
        return self

    @model_validator(mode="after")
    def _check_stores_and_own_sources(self) -> Self:
        for name, store in self.stores.items():
            if store.capacity_mw is None:
                raise ValueError(f"units.{name}: a storage needs capacity_mw, its highest flow. Add it.")
            if store.local_only:
                raise ValueError(f"units.{name}.local_only: only a source of heat can be local. Remove it.")
        own_source: dict[str, str] = {}
        for name, unit in self.producers.items():
            if unit.local_only and (other := own_source.setdefault(self.node_of(name), name)) != name:
                raise ValueError(
                    f"units.{name}.local_only: {other} is already the own source of {self.node_of(name)}. "
                    "Keep one a node."
                )
        return self

    @model_validator(mode="after")
    def _check_commitment(self) -> Self:
        for name, unit in self.units.items() if self.has_commitment else ():
            if unit.kind == "storage" and unit.min_load_mw:
                raise ValueError(f"units.{name}: a storage has no min_load_mw. Remove it, or write min_mwh.")
            size_mw = unit.extend.max if unit.extend else unit.capacity_mw
            if unit.initial_mw and size_mw and isinstance(size_mw, float):
                most_mw = size_mw + unit.condensation_mw + unit.bypass_mw
                if unit.initial_mw > most_mw:
                    raise ValueError(
                        f"units.{name}.initial_mw: is above the {most_mw:g} MW that it can make. Lower it."
                    )
        return self

    @model_validator(mode="after")
    def _check_paths(self) -> Self:
        reached = {self.node_of(name) for name in self.units}
        while further := {arc.receiver for arc in self.arcs if arc.sender in reached} - reached:
            reached |= further
        for name, node in self.nodes.items():
            demand_mw = max(node.demand_mw) if isinstance(node.demand_mw, tuple) else node.demand_mw
            if demand_mw and name not in reached:
                raise ValueError(
                    f"nodes.{name}: has demand, but no unit has a path to it. "
                    "Add a pipe or a unit, or check the pipes' from, to and both_ways."
                )
        return self
