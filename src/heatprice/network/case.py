"""The one network model: a plant with nodes, pipes and steps. Dispatch and the market add their keys."""

from datetime import datetime
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
import pandas as pd
from pydantic import Field, field_validator, model_validator

from heatprice.core.clock import HOURS_PER_YEAR, local_time
from heatprice.core.errors import check_name
from heatprice.core.schema import NonNegative, Positive, Schema, Timezone
from heatprice.network.consumers import CONSUMER_TYPES, ConsumerType, Readings, demand_mw
from heatprice.plant.conditions import Conditions
from heatprice.plant.plant import Plant
from heatprice.plant.running import outdoor_c
from heatprice.plant.series import NonNegativeSeries, series_lengths

MAX_STEPS = 1_000_000


class Node(Schema):
    demand_mw: NonNegativeSeries = 0.0
    monthly_mwh: Readings | None = None  # this and the next are made into demand_mw
    consumer_type: str | None = None

    @model_validator(mode="after")
    def _check_readings(self) -> Self:
        if self.monthly_mwh and self.demand_mw:
            raise ValueError("demand_mw and monthly_mwh cannot both hold. Keep one.")
        if bool(self.monthly_mwh) != bool(self.consumer_type):
            raise ValueError(
                f"monthly_mwh and consumer_type go together. Types: {', '.join(CONSUMER_TYPES)}."
            )
        return self


class Pipe(Schema):
    from_node: str = Field(alias="from")
    to_node: str = Field(alias="to")
    capacity_mw: NonNegativeSeries
    loss_fraction: Annotated[float, Field(ge=0, le=1)] = 0.0
    loss_mw: NonNegative = 0.0
    length_km: NonNegative | None = None
    both_ways: bool = False
    diameter_m: Positive | None = None  # this and the next are for the thermal load flow
    loss_w_per_m_k: NonNegative | None = None


class Arc(NamedTuple):
    """One way through a pipe."""

    pipe: str
    sender: str
    receiver: str
    sign: int  # -1 against the pipe's direction


class TimeKeys(Schema):
    """The keys that say when a file's steps are."""

    start: datetime = datetime(2025, 1, 1)  # noqa: DTZ001 - the local clock of `timezone`
    timezone: Timezone = "UTC"
    step_minutes: Annotated[float, Field(ge=1 / 60, le=366 * 24 * 60)] = 60.0
    steps: Annotated[int, Field(gt=0, le=MAX_STEPS)] | None = None

    @field_validator("start", mode="before")
    @classmethod
    def _read_start(cls, start: Any) -> datetime:
        """ISO 8601 alone: pydantic would take a year for seconds since 1970."""
        try:
            return datetime.fromisoformat(str(start))
        except ValueError:
            raise ValueError(f"{start!r:.40} is not a time. Write it as 2026-01-05T06:00.") from None


class NetworkCase(TimeKeys, Plant):
    nodes: dict[str, Node] = Field(min_length=1)
    pipes: dict[str, Pipe] = Field(default_factory=dict)
    consumer_types: dict[str, ConsumerType] = Field(default_factory=dict)

    @property
    def step_count(self) -> int:
        return self.steps or next((length for _, length in series_lengths(self)), 1)

    @property
    def peak_mw(self) -> float:
        """The highest demand of all nodes together."""
        return float(np.max(sum(np.asarray(node.demand_mw) for node in self.nodes.values())))

    @property
    def arcs(self) -> list[Arc]:
        forward = [Arc(name, pipe.from_node, pipe.to_node, 1) for name, pipe in self.pipes.items()]
        two_way = [arc for arc in forward if self.pipes[arc.pipe].both_ways]
        return forward + [Arc(arc.pipe, arc.receiver, arc.sender, -1) for arc in two_way]

    def conditions(self) -> Conditions:
        """The case's steps. They are of equal real length, across clock changes too."""
        first, step = local_time(self.start, self.timezone), pd.Timedelta(minutes=self.step_minutes)
        times = pd.date_range(first, periods=self.step_count, freq=step, name="time")
        return Conditions(times, self.timezone, step_hours=self.step_minutes / 60)

    def node_of(self, unit_name: str) -> str:
        """Where a unit stands. With a single node, the file need not say."""
        return self.units[unit_name].node or next(iter(self.nodes))

    @field_validator("nodes", mode="before")
    @classmethod
    def _allow_bare_junctions(cls, nodes: Any) -> Any:
        is_mapping = isinstance(nodes, dict)
        return {name: {} if node is None else node for name, node in nodes.items()} if is_mapping else nodes

    @model_validator(mode="after")
    def _check_period(self) -> Self:
        years = self.step_count * self.step_minutes / 60 / HOURS_PER_YEAR
        if not 1900 <= self.start.year <= 2200 - years:
            raise ValueError(
                "start: the steps must lie between the years 1900 and 2200. Check step_minutes too."
            )
        return self

    @model_validator(mode="after")
    def _check_series_lengths(self) -> Self:
        lengths = dict(series_lengths(self))
        for key, length in lengths.items():
            if length != self.step_count:
                other = "steps is" if self.steps else f"{next(iter(lengths))} has"
                raise ValueError(
                    f"{key}: has {length} values, but {other} {self.step_count}. Give one a step."
                )
        return self

    @model_validator(mode="after")
    def _spread_readings(self) -> Self:
        if not (read := {name: node for name, node in self.nodes.items() if node.monthly_mwh}):
            return self
        conditions, types, nodes = self.conditions(), CONSUMER_TYPES | self.consumer_types, dict(self.nodes)
        temperature_c = outdoor_c(self, conditions)
        for name, node in read.items():
            check_name(f"nodes.{name}.consumer_type", "consumer type", str(node.consumer_type), types)
            try:
                spread_mw = demand_mw(
                    node.monthly_mwh or {}, types[str(node.consumer_type)], conditions, temperature_c
                )
            except ValueError as error:
                raise ValueError(f"nodes.{name}.monthly_mwh: {error}") from None
            nodes[name] = Node.model_validate({"demand_mw": spread_mw})
        return self.model_copy(update={"nodes": nodes})

    @model_validator(mode="after")
    def _check_node_names(self) -> Self:
        places = {f"units.{name}.node": unit.node for name, unit in self.units.items()}
        for name, pipe in self.pipes.items():
            places |= {f"pipes.{name}.from": pipe.from_node, f"pipes.{name}.to": pipe.to_node}
            if pipe.from_node == pipe.to_node:
                raise ValueError(f"pipes.{name}: runs from {pipe.to_node} to itself. Change one end.")
        for key, node in places.items():
            if node is None and len(self.nodes) > 1:
                raise ValueError(f"{key}: this key is missing. Name one of: {', '.join(self.nodes)}.")
            if node is not None:
                check_name(key, "node", node, self.nodes)
        return self
