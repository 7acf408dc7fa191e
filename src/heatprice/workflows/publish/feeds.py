"""What was known at a day's issue time. An input that fails on the day is replaced by its last reading."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.core.clock import HOUR, HOURS_PER_YEAR, day_end
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.inputs.network import (
    Inputs,
    network_timezone,
    read_coming_weather,
    read_network,
    read_past_weather,
    required_timezone,
    told,
)
from heatprice.inputs.plant import NeedsSpotPrices, load_pricer, read_spot_price
from heatprice.inputs.series import before
from heatprice.plant.plant import Plant
from heatprice.pricing.pricer import Pricer
from heatprice.reading.errors import NoSuchColumn, NoTable
from heatprice.reading.series import read_demand
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks
from heatprice.workspace.state import SpareInput, keep_input, spare_input

_MONTH = pd.Timedelta(days=30)
_NAMES = {
    "demand": "demand",
    "weather": "weather",
    "weather_forecast": "weather forecast",
    "electricity": "spot prices",
}


@dataclass(frozen=True)
class Feeds:
    settings: PublishSettings
    day: date
    notices: Notices
    fallbacks: Fallbacks
    has_worked: bool  # an earlier day is published, so a file that fails is an outage and not a slip

    def network(self) -> Inputs:
        """Demand up to the issue time, and weather to the day's end."""
        settings, zone = self.settings, network_timezone(self.settings)
        issued, end = settings.issue.issued(self.day, zone), day_end(self.day, zone)
        network = self._own(issued, end) if settings.data.demand else read_network(settings, self.notices)
        if network.readings.index[0] + HOUR > issued:
            raise InputError(
                f"day: the demand starts after the issue time of {self.day}. Choose a later day."
            )
        return network.as_of(issued)

    def pricer(self, network: Inputs, known_mw: pd.Series) -> Pricer:
        def spot_price(plant: Plant, source: str, *_: object) -> pd.Series | None:
            def read() -> pd.DataFrame | None:
                price = read_spot_price(plant, source, self.settings, network.timezone, self.notices)
                return None if price is None else price.to_frame(plant.currency)

            table = self._read("electricity", read, day_end(self.day, network.timezone), needed=True)
            if table is not None and plant.currency not in table:
                raise CannotPrice(f"data.electricity: has no prices in {plant.currency}. Give such a file.")
            return None if table is None else table[plant.currency]

        return load_pricer(self.settings, network, self.notices, known_mw, spot_price)

    def _own(self, issued: pd.Timestamp, end: pd.Timestamp) -> Inputs:
        settings, notices = self.settings.model_copy(update={"day": self.day}), self.notices
        data, zone = settings.data, required_timezone(settings)

        def demand() -> pd.DataFrame:
            return told(read_demand(data.demand, settings.read.demand, zone, issued), notices)

        readings = self._read("demand", demand, issued, needed=True)
        assert readings is not None
        weather = self._read("weather", lambda: read_past_weather(settings, notices, readings, True), end)
        forecast = self._read("weather_forecast", lambda: read_coming_weather(settings, notices), end)
        name = ", ".join(Path(file).name for file in data.demand)
        return Inputs(name, readings, weather, forecast, zone, data.country)

    def _read(
        self, key: str, read: Callable[[], pd.DataFrame | None], end: pd.Timestamp, needed: bool = False
    ) -> pd.DataFrame | None:
        workspace, hints = self.settings.workspace, getattr(self.settings.read, key)
        hints = hints.model_dump_json(exclude_defaults=True)
        spare = spare_input(workspace, key)
        try:
            table = read()
        except (HeatpriceError, OSError) as error:
            if not self._is_outage(key, error, hints_changed=spare is not None and spare.hints != hints):
                raise
            table = before(spare.table, end) if spare else None
            if table is None and needed:
                raise CannotPrice(str(error)) from None
            instead = "" if table is None else ", so the last copy that could is used"
            self.fallbacks.add(f"The {_NAMES[key]} could not be read{instead}.", error)
            return table
        if table is None:
            return None
        if needed and spare and spare.hints == hints and _lost_its_start(table, spare.table):
            self.fallbacks.add(f"The history of the {_NAMES[key]} has shrunk, so its last copy fills it out.")
            table = pd.concat([before(spare.table, table.index[0]), table]).asfreq("h")
            table = table.fillna({"flag": "gap"})
        if spare is None or table.index[-1] >= spare.table.index[-1]:
            keep_input(workspace, key, SpareInput(table, hints))
        return before(table, end) if table.index[0] < end else table

    def _is_outage(self, key: str, error: Exception, hints_changed: bool) -> bool:
        """As opposed to a wrong setting."""
        if not isinstance(error, InputError) or isinstance(error, NeedsSpotPrices):
            return True
        if key == "weather" and isinstance(error, NoSuchColumn) and not self.settings.data.weather:
            return self.settings.read.weather.temperature is None or (self.has_worked and not hints_changed)
        return not hints_changed and (self.has_worked or isinstance(error, NoTable))


def _lost_its_start(table: pd.DataFrame, spare: pd.DataFrame) -> bool:
    """A reference year that shrinks overnight would change the rates for all fixed costs."""
    is_short = len(table) < HOURS_PER_YEAR
    return is_short and table.index[0] > spare.index[0] + _MONTH and table.columns[0] == spare.columns[0]
