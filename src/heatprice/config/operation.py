"""The settings of daily operation. conf/config.yaml explains each."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, PositiveInt, model_validator

from heatprice.core.schema import Positive, Schema


def _check_address(address: str) -> str:
    if not address.startswith(("http://", "https://")):
        raise ValueError(f'"{address}" is not a web address. Start it with https://.')
    return address


Address = Annotated[str, AfterValidator(_check_address)]


class OpenMeteoSettings(Schema):
    latitude: Annotated[float, Field(ge=-90, le=90)] | None
    longitude: Annotated[float, Field(ge=-180, le=180)] | None
    forecast_url: Address
    archive_url: Address
    api_key: str | None
    timeout_s: Positive

    @property
    def asked_for(self) -> bool:
        return self.latitude is not None

    @model_validator(mode="after")
    def _check_place(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise ValueError("a place needs both latitude and longitude. Add the other.")
        return self


class StatusSettings(Schema):
    days: PositiveInt
    max_age_days: PositiveInt
