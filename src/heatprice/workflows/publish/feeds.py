"""What was known at a day's issue time, checked. An input that fails is replaced by its last reading."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.core.clock import DAY, HOUR, day_end, day_hours
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.forecast.forecaster import Forecaster
from heatprice.inputs.network import (
    Inputs,
    network_timezone,
    read_coming_weather,
    read_network,
    read_past_weather,
    required_timezone,
    told,
)
from heatprice.inputs.own import own_holidays, read_own_inputs
from heatprice.inputs.plant import NeedsSpotPrices, load_pricer, read_spot_price
from heatprice.inputs.series import before
from heatprice.plant.plant import Plant
from heatprice.pricing.pricer import Pricer
from heatprice.reading.errors import NoSuchColumn, NoTable
from heatprice.reading.series import read_demand
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks, SpotPricesLate
from heatprice.workflows.publish.screening import Screening
from heatprice.workflows.publish.spares import last_value, lost_its_start, with_end_of, with_start_of
from heatprice.workflows.spot import spot_is_out
from heatprice.workspace.state import SpareInput, keep_input, spare_input

_NAMES = {
    "demand": "demand",
    "weather": "weather",
    "weather_forecast": "weather forecast",
    "electricity": "spot prices",
    "inputs": "own inputs",
}

Screen = Callable[[pd.DataFrame, pd.DataFrame | None], pd.DataFrame]


@dataclass(frozen=True)
class Feeds:
    settings: PublishSettings
    day: date
    fallbacks: Fallbacks
    has_worked: bool  # an earlier day is published, so a file that fails is an outage and not a slip
    champion: Forecaster | None = None
    may_wait: bool = False  # for spot prices

    @property
    def notices(self) -> Notices:
        return self.fallbacks.notices

    def network(self) -> Inputs:
        """Demand up to the issue time, and weather to the horizon's end."""
        settings, zone = self.settings, network_timezone(self.settings)
        issued, days = settings.issue.issued(self.day, zone), settings.issue.days
        end = day_end(self.day + (days - 1) * DAY, zone)
        network = self._own(issued, end) if settings.data.demand else read_network(settings, self.notices)
        if network.readings.index[0] + HOUR > issued:
            raise InputError(
                f"day: the demand starts after the issue time of {self.day}. Choose a later day."
            )
        return network.as_of(issued, days)

    def pricer(self, network: Inputs, known_mw: pd.Series) -> Pricer:
        def spot_price(plant: Plant, source: str, *_: object) -> pd.Series | None:
            try:
                price = self._spot_price(plant, source, network.timezone)
            except CannotPrice:
                if self.may_wait:
                    raise SpotPricesLate from None
                raise
            hours = day_hours(self._last_spot_day, network.timezone)
            waits = self.may_wait and plant.as_on(self.day).trades_electricity
            if waits and price is not None and price.reindex(hours).isna().any():
                raise SpotPricesLate
            return price

        return load_pricer(self.settings, network, self.notices, known_mw, spot_price)

    @property
    def _last_spot_day(self) -> date:
        is_out = spot_is_out(self.settings.issue, self.day, network_timezone(self.settings))
        return self.day if is_out else self.day - DAY

    @property
    def _screening(self) -> Screening:
        zone, accepted = network_timezone(self.settings), "inputs" in self.settings.accept
        issued = self.settings.issue.issued(self.day, zone)
        return Screening(
            self.day, zone, issued, self.champion, self.fallbacks, accepted, self.settings.issue.days
        )

    def _spot_price(self, plant: Plant, source: str, zone: str) -> pd.Series | None:
        def read() -> pd.DataFrame | None:
            price = read_spot_price(plant, source, self.settings, zone, self.notices)
            return None if price is None else price.to_frame(plant.currency)

        screening = replace(self._screening, day=self._last_spot_day)
        table = self._read(
            "electricity", read, screening.spot_prices, day_end(screening.day, zone), needed=True
        )
        if table is not None and plant.currency not in table:
            raise CannotPrice(f"data.electricity: has no prices in {plant.currency}. Give such a file.")
        return None if table is None else table[plant.currency]

    def _own(self, issued: pd.Timestamp, end: pd.Timestamp) -> Inputs:
        settings, notices = self.settings.model_copy(update={"day": self.day}), self.notices
        data, zone = settings.data, required_timezone(settings)

        def demand() -> pd.DataFrame:
            return told(read_demand(data.demand, settings.read.demand, zone, issued), notices)

        screening = self._screening
        readings = self._read("demand", demand, screening.demand, issued, needed=True)
        assert readings is not None
        weather = self._read(
            "weather", lambda: read_past_weather(settings, notices, readings, True), screening.weather, end
        )
        forecast = self._read(
            "weather_forecast",
            lambda: read_coming_weather(settings, notices),
            lambda table, _: screening.weather_forecast(table, weather),
            end,
        )
        name = ", ".join(Path(file).name for file in data.demand)
        own = self._read(
            "inputs", lambda: read_own_inputs(settings, zone, notices), lambda table, _: table, end
        )
        if names := list(settings.inputs.names):
            own = (readings[[]] if own is None else own).reindex(columns=names)
        return Inputs(
            name,
            readings,
            weather,
            forecast,
            zone,
            data.country,
            own if names else None,
            settings.inputs.future,
            self._holidays(),
        )

    def _holidays(self) -> tuple[date, ...]:
        try:
            return own_holidays(self.settings.data)
        except InputError as error:
            if not self.has_worked or self.settings.revise:
                raise
            self.fallbacks.add("The own days off could not be read.", error)
            return ()

    def _read(
        self,
        key: str,
        read: Callable[[], pd.DataFrame | None],
        screen: Screen,
        end: pd.Timestamp,
        needed: bool = False,
    ) -> pd.DataFrame | None:
        workspace, hints = self.settings.workspace, getattr(self.settings.read, key)
        hints = hints.model_dump_json(exclude_defaults=True)
        spare = spare_input(workspace, key)
        known = before(spare.table, end) if spare else None
        try:
            table = read()
        except (HeatpriceError, OSError) as error:
            if not self._is_outage(key, error, hints_changed=spare is not None and spare.hints != hints):
                raise
            if known is None and needed:
                raise CannotPrice(str(error)) from None
            instead = "" if known is None else ", so the last copy that could is used"
            self.fallbacks.add(f"The {_NAMES[key]} could not be read{instead}.", error)
            return None if known is None else screen(known, None)
        if table is None:
            return None
        is_alike = spare and spare.hints == hints and table.columns[0] == spare.table.columns[0]
        table = screen(table, known if is_alike else None)
        if is_alike and known is not None and "inputs" not in self.settings.accept:
            table = self._filled_out(key, table, known, screen)
        is_newer = spare is None or last_value(table) >= last_value(spare.table)
        if (is_newer or "inputs" in self.settings.accept) and not self.settings.dry_run:
            keep_input(workspace, key, SpareInput(table, hints))
        return before(table, end) if table.index[0] < end else table

    def _filled_out(self, key: str, table: pd.DataFrame, spare: pd.DataFrame, screen: Screen) -> pd.DataFrame:
        if key != "weather_forecast" and lost_its_start(table, spare):
            self.fallbacks.add(f"The history of the {_NAMES[key]} has shrunk, so its last copy fills it out.")
            table = with_start_of(spare, table)
        if table.index[-1] < last_value(spare) and ("issued" in table) == ("issued" in spare):
            self.fallbacks.add(f"The file of the {_NAMES[key]} is cut off, so its last copy fills it out.")
            table = screen(with_end_of(spare, table), None)
        return table

    def _is_outage(self, key: str, error: Exception, hints_changed: bool) -> bool:
        """As opposed to a wrong setting. A revision has someone at hand, and a published day to lose."""
        if key == "weather" and isinstance(error, NoSuchColumn) and not self.settings.data.weather:
            return self.settings.read.weather.temperature is None or (self.has_worked and not hints_changed)
        if self.settings.revise:
            return False
        if not isinstance(error, InputError) or isinstance(error, NeedsSpotPrices):
            return True
        return not hints_changed and (self.has_worked or isinstance(error, NoTable))
