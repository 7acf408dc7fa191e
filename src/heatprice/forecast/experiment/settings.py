"""The `experiment` settings: the grid of Li, Wallin and Song (2017), chapter 4."""

from typing import Annotated, Literal

from pydantic import Field

from heatprice.core.schema import Positive, Schema
from heatprice.forecast.models.enn import WindowHours
from heatprice.forecast.models.member import Accelerator, Count

Split = Literal["short", "long1", "long2", "long3"]


class ExperimentSettings(Schema):
    """Every combination of split, dataset, window and depth is trained and tested."""

    splits: Annotated[tuple[Split, ...], Field(min_length=1)] = ("short", "long1", "long2", "long3")
    window_hours: Annotated[tuple[WindowHours, ...], Field(min_length=1)] = (2, 4, 8)
    layers: Annotated[tuple[Count, ...], Field(min_length=1)] = (4, 8)
    hidden_units: Count = 24
    steps: Count = 500
    learning_rate: Positive = 0.008
    accelerator: Accelerator = "cpu"
