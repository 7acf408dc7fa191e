"""Elman, ridge, LightGBM and the signature, weighted and corrected by their recent errors."""

from heatprice.core.schema import Positive
from heatprice.forecast.models.elman import Elman
from heatprice.forecast.models.lightgbm import BoostedTrees
from heatprice.forecast.models.member import Accelerator, Count, Member, Model
from heatprice.forecast.models.ridge import Ridge
from heatprice.forecast.models.signature import SignatureMember


class Blend(Model):
    name: str = "blend"
    hidden_units: Count = 32
    networks: Count = 4
    steps: Count = 500
    learning_rate: Positive = 0.008
    accelerator: Accelerator = "cpu"
    penalty: Positive = 3.0
    trees: Count = 200
    memory_days: Positive = 90

    @property
    def members(self) -> list[Member]:
        """Each takes the keys that it knows."""
        kinds = (Elman, Ridge, BoostedTrees, SignatureMember)
        return [kind(**self.model_dump(include=set(kind.model_fields) - {"name"})) for kind in kinds]

    @property
    def calibration_days(self) -> float:
        return self.memory_days
