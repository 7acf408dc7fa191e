"""The case file of `heatprice expand`: a town's areas, the pipes it could lay, and the scenarios."""

import math
from collections.abc import Iterable, Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, PositiveInt, field_validator, model_validator

from heatprice.core.errors import check_name, suggest
from heatprice.core.schema import Positive, Rate, Schema
from heatprice.plant.finance import Discounting

_LARGEST = 1e30  # so that no product overflows

Amount = Annotated[float, Field(ge=0, le=_LARGEST)]
Name = Annotated[str, Field(min_length=1)]
Years = Annotated[int, Field(ge=1, le=500)]
Viewpoint = Literal["company", "customer", "society"]


def _check_shares(shares: Iterable[float]) -> None:
    if abs((total := sum(shares)) - 1) > 1e-5:
        raise ValueError(f"the shares add up to {total:g}. Make them add up to 1, and write 0.5 for 50%.")


class Area(Schema):
    customers: Amount
    heat_mwh_per_customer: Amount | None = None
    earliest_year: PositiveInt = 1
    connected: bool = False
    x_m: float | None = None
    y_m: float | None = None

    @model_validator(mode="after")
    def _check_position(self) -> Self:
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


class FuelShare(Schema):
    share: Amount
    price_per_mwh: Amount


class Alternative(Schema):
    price_per_mwh: Amount
    connection_cost_per_customer: Amount


class Economics(Schema):
    heat_price_per_mwh: Amount
    vat_rate: Rate
    fuels: dict[Name, FuelShare]
    transport_per_mwh: Amount
    labour_per_mwh: Amount
    om_per_mwh: Amount
    amortisation_years: Years
    alternatives: dict[Name, Alternative] = Field(default_factory=dict)

    @field_validator("fuels")
    @classmethod
    def _check_fuel_shares(cls, fuels: dict[str, FuelShare]) -> dict[str, FuelShare]:
        _check_shares(fuel.share for fuel in fuels.values())
        return fuels


class Scenario(Schema):
    viewpoint: Viewpoint | None = None
    switch_from: dict[Name, Amount] = Field(default_factory=dict)
    subsidy_per_customer: Amount = 0.0
    profit_per_customer_year: Annotated[float, Field(ge=-_LARGEST, le=_LARGEST)] | None = None
    connection_cost_per_customer: Amount | None = None

    @field_validator("switch_from")
    @classmethod
    def _check_switch_shares(cls, shares: dict[str, float]) -> dict[str, float]:
        if shares:
            _check_shares(shares.values())
        return shares

    @model_validator(mode="after")
    def _check_viewpoint(self) -> Self:
        if self.viewpoint is None and self.profit_per_customer_year is None:
            raise ValueError("has neither viewpoint nor profit_per_customer_year. Add one of them.")
        if self.viewpoint in ("customer", "society") and not self.switch_from:
            raise ValueError("switch_from is missing. Say what heating the customers leave, as in {oil: 1}.")
        if self.subsidy_per_customer and self.viewpoint != "customer":
            raise ValueError("subsidy_per_customer counts only with viewpoint: customer. Remove it.")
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
    sources: tuple[Name, ...] = Field(min_length=1)
    areas: dict[Name, Area] = Field(min_length=1)
    link_costs: dict[Name, dict[Name, Amount | None]] = Field(default_factory=dict)
    links: tuple[Link, ...] = ()
    pipe_cost_per_m: Amount | None = None
    economics: Economics | None = None
    scenarios: dict[Name, Scenario] = Field(min_length=1)
    plant_investment: Amount | None = None

    @property
    def fed_at_start(self) -> list[str]:
        """The sources, then the areas that have district heating already."""
        return [*self.sources, *(name for name, area in self.areas.items() if area.connected)]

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
        for one, other in self.pipe_costs():
            neighbours.setdefault(one, set()).add(other)
        reached = edge = set(self.fed_at_start)
        while edge := {other for one in edge for other in neighbours.get(one, ())} - reached:
            reached = reached | edge
        if cut_off := [name for name in self.areas if name not in reached]:
            others = f" (nor to {len(cut_off) - 1} more)" if cut_off[1:] else ""
            raise ValueError(
                f"areas.{cut_off[0]}: no path leads from a source to this area{others}. "
                "Add a link in links or link_costs, or remove the area."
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
