"""What /info and /tariffs answer, with the names of the Swedish District Heating Tariff API 0.1."""

from datetime import date
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import ConfigDict, Field

from heatprice.serving.tariff_api import ApiObject, Stamp


class InfoResponse(ApiObject):
    name: str = "District Heating Tariff API"
    api_version: str = "0.1.0"
    implementation_version: str
    tariff_data_last_updated: Stamp
    operator: str
    time_zone: str


class DateInterval(ApiObject):
    from_including: date
    to_excluding: date


class ComponentPrice(ApiObject):
    price_ex_vat: float
    price_inc_vat: float
    currency: str


class PeakSettings(ApiObject):
    peak_function: str = "peak(main)"
    peak_identification_period: str = "P1Y"
    peak_duration: str
    number_of_peaks_for_average_calculation: int = 1


class ReturnTemperatureSettings(ApiObject):
    reference_source: Literal["fixed"] = "fixed"
    fixed_reference_temperature: float
    measurement_period: str = "P1M"


class PriceComponent(ApiObject):
    """Each of the four prices uses some of the optional keys. The others are left out of an answer."""

    id: UUID
    name: str
    description: str | None = None
    type: Literal["spot", "public", "peak"]
    reference: str = "main"
    valid_period: DateInterval
    unit: str | None = None
    price: ComponentPrice | None = None
    priced_period: str | None = None
    peak_identification_settings: PeakSettings | None = None
    measurement_method: Literal["volume", "returnTemperature"] | None = None
    return_temperature_settings: ReturnTemperatureSettings | None = None


class PriceGroup(ApiObject):
    id: UUID
    name: str
    cost_function: str
    components: list[PriceComponent]


class ListedTariff(ApiObject):
    id: UUID
    name: str
    description: str
    published: Stamp
    valid_period: DateInterval
    time_zone: str
    company_name: str
    company_org_no: str
    product: str = "heat.consume.hourly"
    direction: Literal["consumption"] = "consumption"
    billing_period: str = "P1M"
    fixed_price: PriceGroup
    energy_price: PriceGroup
    power_price: PriceGroup
    efficiency_price: PriceGroup


class TariffsResponse(ApiObject):
    tariffs: list[ListedTariff]
    calendar_patterns: list[dict[str, Any]] = Field(default_factory=list)


class TariffResponse(ApiObject):
    tariff: ListedTariff
    calendar_patterns: list[dict[str, Any]] = Field(default_factory=list)


class TariffsSearchRequest(ApiObject):
    model_config = ConfigDict(extra="forbid", validate_by_name=False)

    facility_ids: list[Annotated[str, Field(max_length=1000)]]


class TariffMapping(ApiObject):
    tariff_id: UUID
    facility_ids: list[str]


class TariffsSearchResponse(ApiObject):
    tariffs: list[ListedTariff]
    mappings: list[TariffMapping]
