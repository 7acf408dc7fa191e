"""Elman, ridge, LightGBM and the signature, weighted and corrected by their recent errors."""

from heatprice.core.schema import Positive
from heatprice.forecast.models.baselines import SignatureMember
from heatprice.forecast.models.elman import Elman, ElmanKeys
from heatprice.forecast.models.lightgbm import BoostedTrees
from heatprice.forecast.models.member import Count, Member
from heatprice.forecast.models.ridge import Ridge


class Blend(ElmanKeys):
    name: str = "blend"
    penalty: Positive = 3.0
    trees: Count = 200

    @property
    def members(self) -> list[Member]:
        """Each takes the keys that it knows."""
        kinds = (Elman, Ridge, BoostedTrees, SignatureMember)
        return [kind(**self.model_dump(include=set(kind.model_fields) - {"name"})) for kind in kinds]
