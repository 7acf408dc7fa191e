"""A model as the registry keeps it: the forecaster's files, and a card that says how it was made."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal, Self

from pydantic import ValidationError

from heatprice.core.errors import HeatpriceError
from heatprice.core.schema import Schema
from heatprice.forecast.forecaster import Forecaster

_CARD_FILE = "card.json"


class Card(Schema):
    format: Literal[1] = 1
    dataset: str  # as it was asked for, so it may be `best`
    seed: int
    country: str | None
    holidays: tuple[date, ...] = ()
    synthetic: bool


@dataclass(frozen=True, eq=False)
class RegisteredModel:
    forecaster: Forecaster
    card: Card
    version: int | None = None  # in the registry

    def to_files(self) -> dict[str, bytes]:
        return self.forecaster.to_files() | {_CARD_FILE: self.card.model_dump_json().encode()}

    @classmethod
    def from_files(cls, files: Mapping[str, bytes], version: int | None = None) -> Self:
        try:
            card = Card.model_validate_json(files.get(_CARD_FILE, b""))
        except ValidationError:
            raise HeatpriceError(
                "The stored model is missing, damaged or from a later heatprice. Run `heatprice retrain`."
            ) from None
        return cls(Forecaster.from_files(files), card, version)


def files_in(folder: Path) -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in folder.glob("*") if file.is_file()}
