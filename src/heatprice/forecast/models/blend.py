"""Several members, weighted and corrected by their recent errors."""

from typing import Any

from pydantic import ConfigDict, Field, field_validator

from heatprice.core.schema import Positive
from heatprice.forecast.models.elman import Elman, ElmanKeys
from heatprice.forecast.models.lightgbm import BoostedTrees
from heatprice.forecast.models.member import Count, Member
from heatprice.forecast.models.registry import stored_model
from heatprice.forecast.models.ridge import Ridge

_SHARING_KEYS: dict[str, type[Member]] = {"elman": Elman, "ridge": Ridge, "lightgbm": BoostedTrees}


class Blend(ElmanKeys):
    model_config = ConfigDict(serialize_by_alias=True)

    name: str = "blend"
    listed: tuple[str | dict[str, Any], ...] = Field(
        ("elman", "ridge", "lightgbm", "signature"), alias="members", min_length=1
    )
    penalty: Positive = 3.0
    trees: Count = 200

    @field_validator("listed")
    @classmethod
    def _check_names(cls, listed: tuple[str | dict[str, Any], ...]) -> tuple[str | dict[str, Any], ...]:
        names = [entry.get("name") if isinstance(entry, dict) else entry for entry in listed]
        for place, name in enumerate(names):
            if not isinstance(name, str) or name == "blend":
                raise ValueError(
                    "each needs the name of a single model, as in [ridge,{name:elman,steps:200}]."
                )
            if name in names[:place]:
                raise ValueError(f"{name} is there twice. Name it once.")
        return listed

    @property
    def member_keys(self) -> list[dict[str, Any]]:
        """Elman, ridge and LightGBM take those of the blend's keys that they know."""
        entries = [entry if isinstance(entry, dict) else {"name": entry} for entry in self.listed]
        kinds = [_SHARING_KEYS.get(entry["name"], Member) for entry in entries]
        return [
            self.model_dump(include=set(kind.model_fields)) | entry
            for kind, entry in zip(kinds, entries, strict=True)
        ]

    @property
    def members(self) -> list[Member]:
        return [member for keys in self.member_keys for member in stored_model(keys).members]
