"""The settings of `meters`. conf/config.yaml holds the defaults and explains each key."""

from typing import Annotated, Literal

from pydantic import Field, PositiveInt

from heatprice.core.schema import Location, Positive, Schema


class MetersSettings(Schema):
    groups: Location | None = None
    model: Annotated[str, Field(min_length=1)] | None = None
    chunk: PositiveInt = 250
    engine: Literal["local", "ray"] = "local"
    address: Annotated[str, Field(pattern=r"^(auto|\S+:\d+)$")] = "auto"
    min_cooling_k: Positive = 15
    max_return_c: Positive = 60
