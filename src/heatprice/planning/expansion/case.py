"""The case file of `heatprice expand`: a town's areas, the pipes it could lay, and the scenarios."""

import math
from collections.abc import Iterator
from functools import cached_property
from statistics import fmean
from typing import Self

from pydantic import Field, PositiveInt, model_validator

from heatprice.core.errors import check_name, suggest
from heatprice.core.schema import Fraction, Positive, Rate, Schema
from heatprice.planning.expansion.economics import Amount, Economics, Name, Scenario, Years
from heatprice.plant.finance import Discounting

_MWH_A_YEAR_PER_W = 8760 / 1e6


class Area(Schema):
    """An area without customers is a junction."""

    customers: Amount | None = None
    buildings: Amount | None = None
    pipe_length_m: Amount = 0.0  # within the area
    heat_mwh_per_customer: Amount | None = None
    earliest_year: PositiveInt = 1
    connected: bool = False
    x_m: float | None = None
    y_m: float | None = None

    @model_validator(mode="after")
    def _check_size_and_position(self) -> Self:
        if self.customers is None and self.buildings is None:
            raise ValueError("has neither customers nor buildings. Give one; a junction has customers: 0.")
        if (self.x_m is None) != (self.y_m is None):
            raise ValueError("has only one of x_m and y_m. Give both or neither.")
        return self


class Link(Schema):
    one_end: Name = Field(alias="from")
    other_end: Name = Field(alias="to")
    cost: Amount | None = None
    length_m: Amount | None = None

    @model_validator(mode="after")
    def _check_one_cost(self) -> Self:
        if (self.cost is None) == (self.length_m is None):
            has = "neither cost nor length_m" if self.cost is None else "two costs, by cost and by length_m"
            raise ValueError(f"the link from {self.one_end} to {self.other_end} has {has}. Give one of them.")
        return self


class ExpansionCase(Schema):
    note: str | None = None
    currency: Name
    interest_rate: Rate
    horizon_years: Years
    discounting: Discounting = "yearly"
    areas_per_year: PositiveInt = 1
    budget_per_year: Amount | None = None
    time_limit_s: Amount = 60.0
    heat_mwh_per_customer: Positive | None = None
    degree_of_connection: Fraction | None = None
    sources: tuple[Name, ...] = Field(min_length=1)
    areas: dict[Name, Area] = Field(min_length=1)
    link_costs: dict[Name, dict[Name, Amount | None]] = Field(default_factory=dict)
    links: tuple[Link, ...] = ()
    pipe_cost_per_m: Amount | None = None
    pipe_loss_w_per_m: Amount = 0.0
    lost_heat_cost_per_mwh: Amount | None = None
    pipe_om_share_per_year: Rate = 0.0
    economics: Economics | None = None
    scenarios: dict[Name, Scenario] = Field(min_length=1)
    plant_investment: Amount | None = None

    @property
    def fed_at_start(self) -> list[str]:
        """The sources, then the areas that have district heating already."""
        return [*self.sources, *(name for name, area in self.areas.items() if area.connected)]

    @cached_property
    def expected_degree(self) -> float | None:
        """The share of buildings that join: as given, or the mean of the areas where it is known."""
        known = [a.customers / a.buildings for a in self.areas.values() if a.buildings and a.customers]
        return fmean(known) if known and self.degree_of_connection is None else self.degree_of_connection

    @cached_property
    def customers(self) -> dict[str, float]:
        """By area."""
        degree = self.expected_degree or 0.0
        return {
            name: degree * (area.buildings or 0) if area.customers is None else area.customers
            for name, area in self.areas.items()
        }

    @property
    def has_links_by_cost(self) -> bool:
        return bool(self.link_costs) or any(link.cost for link in self.links)

    @property
    def loss_mwh_per_m(self) -> float:
        """In a year."""
        return self.pipe_loss_w_per_m * _MWH_A_YEAR_PER_W

    @property
    def pipe_upkeep_rate(self) -> float:
        """What a new pipe's lost heat and maintenance cost a year, as a share of its investment."""
        heat_cost = self.lost_heat_cost_per_mwh
        if heat_cost is None:
            heat_cost = (
                self.economics.fuel_per_mwh + self.economics.transport_per_mwh if self.economics else 0
            )
        return self.pipe_om_share_per_year + self.loss_mwh_per_m * heat_cost / (self.pipe_cost_per_m or 1)

    def inner_pipe_cost(self, name: str) -> float:
        return self.areas[name].pipe_length_m * (self.pipe_cost_per_m or 0)

    @cached_property
    def pipe_costs(self) -> dict[tuple[str, str], float]:
        """What each link costs, in both directions."""
        places = dict.fromkeys([*self.sources, *self.areas])
        costs: dict[tuple[str, str], float] = {}
        for key, one, other, cost in self._written_links():
            for end in (one, other):
                check_name(key, "area or source", end, places)
            if cost is None or (one == other and cost == 0):  # a matrix's empty cells and its diagonal
                continue
            if one == other:
                raise ValueError(f"{key}: links {one} to itself. Change one end.")
            if not math.isclose(known := costs.get((one, other), cost), cost):
                raise ValueError(
                    f"{key}: the link between {one} and {other} has two costs, "
                    f"{known:.12g} and {cost:.12g}. Keep one: a link works both ways."
                )
            costs[one, other] = costs[other, one] = cost
        return costs

    def _written_links(self) -> Iterator[tuple[str, str, str, float | None]]:
        for one, row in self.link_costs.items():
            for other, cost in row.items():
                yield f"link_costs.{one}.{other}", one, other, cost
        for place, link in enumerate(self.links):
            cost = link.cost
            if link.length_m is not None:
                if self.pipe_cost_per_m is None:
                    raise ValueError(f"pipe_cost_per_m: links.{place}.length_m needs this key. Add it.")
                cost = link.length_m * self.pipe_cost_per_m
            yield f"links.{place}", link.one_end, link.other_end, cost

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for name in self.sources:
            if name in self.areas or self.sources.count(name) > 1:
                raise ValueError(f"sources: the name {name} is used twice. Give each place its own name.")
        return self

    @model_validator(mode="after")
    def _check_paths(self) -> Self:
        neighbours: dict[str, set[str]] = {}
        for one, other in self.pipe_costs:
            neighbours.setdefault(one, set()).add(other)
        reached = edge = set(self.fed_at_start)
        while edge := {other for one in edge for other in neighbours.get(one, ())} - reached:
            reached |= edge
        if cut_off := [name for name in self.areas if name not in reached]:
            others = f" (nor to {len(cut_off) - 1} more)" if cut_off[1:] else ""
            raise ValueError(
                f"areas.{cut_off[0]}: no path leads from a source to this area{others}. "
                "Add a link in links or link_costs, or remove the area."
            )
        return self

    @model_validator(mode="after")
    def _check_needed_keys(self) -> Self:
        for name, area in self.areas.items():
            if area.customers is None and self.expected_degree is None:
                raise ValueError(f"degree_of_connection: areas.{name}.buildings needs this key. Add it.")
            if area.pipe_length_m and self.pipe_cost_per_m is None:
                raise ValueError(f"pipe_cost_per_m: areas.{name}.pipe_length_m needs this key. Add it.")
        if self.pipe_loss_w_per_m and not self.pipe_cost_per_m:
            raise ValueError("pipe_cost_per_m: pipe_loss_w_per_m needs this key, above 0. Add it.")
        if self.pipe_loss_w_per_m and self.lost_heat_cost_per_mwh is None and not self.economics:
            raise ValueError(
                "lost_heat_cost_per_mwh: pipe_loss_w_per_m needs this key, or economics. Add it."
            )
        return self

    @model_validator(mode="after")
    def _check_average_use(self) -> Self:
        own = [f"areas.{name}" for name, area in self.areas.items() if area.heat_mwh_per_customer is not None]
        users = ["economics"] if self.economics else own
        if users and self.heat_mwh_per_customer is None:
            raise ValueError(f"heat_mwh_per_customer: this key is missing, and {users[0]} needs it. Add it.")
        return self

    @model_validator(mode="after")
    def _check_scenarios(self) -> Self:
        known = self.economics.alternatives if self.economics else {}
        for name, scenario in self.scenarios.items():
            if scenario.viewpoint and not self.economics:
                raise ValueError(f"economics: this key is missing, and scenarios.{name} needs it. Add it.")
            for heating in scenario.switch_from:
                if heating not in known:
                    raise ValueError(
                        f"scenarios.{name}.switch_from: economics.alternatives has no {heating}. "
                        f"{suggest(heating, known)}"
                    )
        return self
