"""Every setting, checked. conf/config.yaml holds the defaults and explains each key."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    NonNegativeInt,
    PositiveInt,
    SecretStr,
    model_validator,
)

from heatprice.config.issue import DaysAndFiles, IssueSettings, Moment, OwnInputSettings, forecast_spec
from heatprice.core.schema import (
    Files,
    Location,
    NonNegative,
    Positive,
    Rate,
    Schema,
    SchemaT,
    Timezone,
    as_list,
)
from heatprice.forecast.experiment.grid import ExperimentSettings
from heatprice.forecast.meters.settings import MetersSettings
from heatprice.forecast.models.registry import ChosenModel
from heatprice.forecast.spec import ForecastSpec
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.tariffs.settings import BillsSettings
from heatprice.reading.hints import ReadSettings
from heatprice.report.language import Utility


def _check_address(address: str) -> str:
    if not address.startswith(("http://", "https://")):
        raise ValueError(f'"{address}" is not a web address. Start it with https://.')
    return address


def _as_day(day: Any) -> Any:
    try:
        return day if isinstance(day, date) else date.fromisoformat(str(day))
    except ValueError:
        raise ValueError(f'"{day}" is not a day. Write it as YYYY-MM-DD.') from None


def _as_month(month: Any) -> Any:
    try:
        return date.fromisoformat(f"{month}-01")
    except ValueError:
        raise ValueError(f'"{month}" is not a month. Write it as YYYY-MM.') from None


def _as_reason(reason: Any) -> Any:
    if reason is True or reason == "":
        raise ValueError(
            'a revision is published with its reason. Give one, as in revise="wrong fuel price".'
        )
    return None if reason is False else reason


def _as_secrets(urls: Any) -> list[str]:
    """Anything passes, since a refusal would quote it."""
    return [str(url) for url in as_list(urls)]


def _check_country(code: str) -> str:
    from holidays.registry import COUNTRIES

    country, dash, part = code.upper().partition("-")
    if not any(country in names[1:] for names in COUNTRIES.values()):
        raise ValueError(f'no public holidays are known for "{code}". Use an ISO code such as SE or DE-BY.')
    if not dash:
        return country
    from holidays import country_holidays

    parts = {name.upper(): name for name in country_holidays(country).subdivisions}
    if part not in parts:
        others = f"one of {', '.join(parts.values())} after the dash, or " if parts else ""
        raise ValueError(f'{country} has no subdivision "{part}". Use {others}{country} alone.')
    return f"{country}-{parts[part]}"


Address = Annotated[str, AfterValidator(_check_address)]
Day = Annotated[date, BeforeValidator(_as_day)]
Seed = Annotated[NonNegativeInt, Field(lt=2**31)]


class DataSettings(Schema):
    demand: Files = ()
    weather: Files = ()
    weather_forecast: Files = ()
    electricity: Files = ()
    customers: Files = ()
    costs: Files = ()
    state: Location | None = None
    inputs: Files = ()
    holidays: DaysAndFiles = ()
    timezone: Timezone | None = None
    country: Annotated[str, AfterValidator(_check_country)] | None = None

    @property
    def files(self) -> tuple[Path, ...]:
        own = self.costs + self.inputs + tuple(each for each in self.holidays if isinstance(each, Path))
        own += (self.state,) if self.state else ()
        return self.demand + self.weather + self.weather_forecast + self.electricity + self.customers + own


class SplitSettings(Schema):
    test_start: Day | None = None
    test_end: Day | None = None

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.test_start and self.test_end and self.test_end < self.test_start:
            raise ValueError(f"test_end {self.test_end} is before test_start {self.test_start}. Swap them.")
        return self


class BacktestSettings(Schema):
    retrain_every_days: PositiveInt | None = None
    weather_noise: NonNegative = 0.0
    baselines: tuple[Literal["naive", "ridge", "lightgbm"], ...]


class TrackingSettings(Schema):
    enabled: bool = True
    experiment: str = Field(default="heatprice", min_length=1)


class OpenMeteoSettings(Schema):
    latitude: Annotated[float, Field(ge=-90, le=90)] | None
    longitude: Annotated[float, Field(ge=-180, le=180)] | None
    forecast_url: Address
    archive_url: Address
    runs_url: Address
    runs_model: str
    past_runs_days: NonNegativeInt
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


class OutlookSettings(Schema):
    house_mwh: Positive = 18.1


class PlanSettings(Schema):
    time_limit_s: NonNegative = 2.0


class StatusSettings(Schema):
    days: PositiveInt
    max_age_days: PositiveInt


class CheckSettings(Schema):
    max_price_move: NonNegative
    hold: bool


class AlertSettings(Schema):
    urls: Annotated[tuple[SecretStr, ...], BeforeValidator(_as_secrets)]


class _InputSettings(Schema):
    data: DataSettings
    read: ReadSettings
    issue_keys: IssueSettings = Field(IssueSettings(), alias="issue")
    inputs: OwnInputSettings = OwnInputSettings()

    @property
    def issue(self) -> ForecastSpec:
        return forecast_spec(self.issue_keys, self.inputs)


class NetworkSettings(_InputSettings):
    """Where a network's demand and weather come from."""

    open_meteo: OpenMeteoSettings
    day: Day | None


class PlantSettings(_InputSettings):
    """The plant, its spot prices, and how its heat is priced."""

    plant: dict[str, Any]  # checked where it is used, as a plant file is
    plant_file: Location | None
    changes: dict[str, Any]
    pricing: PricingSettings
    plan: PlanSettings = PlanSettings()

    @property
    def files(self) -> list[Path]:
        """The files behind a price."""
        return [*self.data.files, *filter(None, [self.plant_file])]


class TrainingSettings(Schema):
    """What to train."""

    model: ChosenModel
    dataset: Literal["A", "B", "C", "D", "best"]
    seed: Seed


class WorkspaceSettings(Schema):
    workspace: Location
    tracking: TrackingSettings


class PublishSettings(NetworkSettings, PlantSettings, WorkspaceSettings):
    seed: Seed  # of a model that is fitted on the spot
    revise: Annotated[str | None, BeforeValidator(_as_reason)]
    dry_run: bool
    accept: Annotated[tuple[Literal["plant", "inputs"], ...], BeforeValidator(as_list)]
    scheduled: bool
    spot_wait_minutes: Annotated[NonNegative, Field(le=600)]
    checks: CheckSettings
    alerts: AlertSettings


class InvoiceSettings(PublishSettings):
    month: Annotated[date, BeforeValidator(_as_month)] | None  # its first day
    bills: BillsSettings
    vat: Rate
    utility: Utility


class Settings(InvoiceSettings, TrainingSettings):
    """Only a command sees all of them. It hands each workflow the parts that it uses."""

    out: Location
    currency: Annotated[str, Field(pattern="^[A-Za-z]{3}$")] | None = None
    split: SplitSettings
    backtest: BacktestSettings
    case: Location | None
    forecast: Location | None
    at: Moment | None
    what_if: dict[str, float]
    experiment: ExperimentSettings
    status: StatusSettings
    meters: MetersSettings = MetersSettings()
    outlook: OutlookSettings = OutlookSettings()
    host: str = Field(min_length=1)
    port: Annotated[NonNegativeInt, Field(lt=2**16)]
    export: Location | None = None

    def part(self, kind: type[SchemaT]) -> SchemaT:
        return kind.model_construct(**{name: getattr(self, name) for name in kind.model_fields})
