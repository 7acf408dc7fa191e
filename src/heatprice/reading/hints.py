"""The `read.*` keys: what a user tells us about a file that does not say it itself."""

from typing import Annotated, Literal

from pydantic import Field

from heatprice.core.schema import NonNegative, Schema, Timezone


class FileHints(Schema):
    """What any file may need. Whatever is left unset is detected."""

    time: str | tuple[str, ...] | None = None
    timezone: Timezone | None = None
    stamp: Literal["start", "end"] | None = None
    day_first: bool | None = None
    column: str | None = None
    unit: str | None = None
    select: str | None = None
    sheet: str | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None


class DemandHints(FileHints):
    kind: Literal["power", "energy", "counter"] | None = None


class CustomerHints(DemandHints):
    customer: str | None = None


class WeatherHints(FileHints):
    """`column` and `unit` are those of the temperature."""

    temperature: str | None = None
    solar: str | None = None
    wind: str | None = None
    solar_unit: str | None = None
    wind_unit: str | None = None
    year: Annotated[int, Field(ge=1900, le=2200)] | None = None


class WeatherForecastHints(WeatherHints):
    issued: str | None = None
    delay_hours: NonNegative | None = None


class ElectricityHints(FileHints):
    """Spot prices need no hint of their own."""


class InputHints(FileHints):
    """The columns are named in `inputs`, and keep their own units."""


class ReadSettings(Schema):
    demand: DemandHints = DemandHints()
    weather: WeatherHints = WeatherHints()
    weather_forecast: WeatherForecastHints = WeatherForecastHints()
    electricity: ElectricityHints = ElectricityHints()
    customers: CustomerHints = CustomerHints()
    inputs: InputHints = InputHints()

    @property
    def weather_in_demand_file(self) -> WeatherHints:
        """What is true of a file's clock and text is true of every column in it."""
        shared = [key for key in FileHints.model_fields if key not in ("column", "unit")]
        inherited = {key: getattr(self.demand, key) for key in shared if getattr(self.weather, key) is None}
        return self.weather.model_copy(update=inherited)
