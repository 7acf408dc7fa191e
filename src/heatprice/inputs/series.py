"""A network's series, and what was known of them at a time."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Self

import pandas as pd

from heatprice.cleansing.demand import cleanse
from heatprice.cleansing.known import cleanse_as_known, readings_as_of
from heatprice.core.clock import DAY, HOUR, day_end, days_between, local_day
from heatprice.forecast.history import History
from heatprice.forecast.spec import ForecastSpec


@dataclass(frozen=True, eq=False)
class Inputs:
    """All tables are on UTC hours, with a column for each series."""

    name: str
    readings: pd.DataFrame  # demand_mw as metered, and the reader's flag
    weather: pd.DataFrame | None  # cleansed
    weather_forecast: pd.DataFrame | None
    timezone: str
    country: str | None
    own: pd.DataFrame | None = None  # the user's own inputs
    known_ahead: tuple[str, ...] = ()  # those of them that are
    holidays: tuple[date, ...] = ()  # the user's own days off
    synthetic: bool = False  # the built-in town

    def __repr__(self) -> str:
        days = " to ".join(
            str(local_day(hour, self.timezone))
            for hour in self.readings.index[:1].append(self.readings.index[-1:])
        )
        return f"<Network {self.name}, {days} in {self.timezone}>"

    @property
    def temperature(self) -> pd.Series | None:
        return None if self.weather is None else self.weather["temperature"]

    @cached_property
    def cleansed(self) -> pd.DataFrame:
        """With hindsight, so never an input to a forecast for a day inside the series."""
        return cleanse(self.readings, self.temperature, self.timezone)

    def as_of(self, issued: pd.Timestamp, days: int = 1) -> Self:
        """What was known then: measurements and forecasts so far, and weather and plans for `days` more."""
        end = day_end(local_day(issued, self.timezone) + days * DAY, self.timezone)
        forecast, own = self.weather_forecast, None if self.own is None else self.own[self.own.index < end]
        if forecast is not None and "issued" in forecast:
            forecast = forecast[forecast["issued"] <= issued]
        if own is not None:
            measured = own.drop(columns=list(self.known_ahead))
            own = own.assign(**measured[own.index + HOUR <= issued].reindex(own.index))
        return replace(
            self,
            readings=readings_as_of(self.readings, issued),
            weather=before(self.weather, end),
            weather_forecast=before(forecast, end),
            own=own,
        )

    def history(
        self, spec: ForecastSpec, first: date, last: date, now: pd.Timestamp | None = None
    ) -> History:
        """What the forecasts from `first` to `last` may see.

        The demand up to the first issue time is cleansed as a whole, and each later hour at the next issue
        time. So no day's history depends on which later days are asked for. With `now`, which is on the day
        before `last`, that is the last issue time.
        """
        cutoffs = [spec.issued(day, self.timezone) for day in days_between(first, last)]
        if now is not None:
            cutoffs = [*(cutoff for cutoff in cutoffs if cutoff < now), now]
        known = self.as_of(cutoffs[-1], spec.days)
        demand = cleanse_as_known(known.readings, known.temperature, self.timezone, cutoffs)
        start, end = self.readings.index[0], day_end(last + (spec.days - 1) * DAY, self.timezone)
        hours = pd.DataFrame({"temperature": []}, dtype=float) if known.weather is None else known.weather
        hours = hours.reindex(pd.date_range(start, max(start, end), freq="h", name="time"))
        if known.own is not None:
            hours = hours.assign(**known.own.reindex(hours.index))
        hours["demand_mw"] = demand["demand_mw"]
        hours["sound"] = demand["flag"].eq("ok").reindex(hours.index, fill_value=False)
        return History(hours, self.timezone, self.country, known.weather_forecast, spec, self.holidays)


def before(table: pd.DataFrame | None, end: pd.Timestamp) -> pd.DataFrame | None:
    return None if table is None or (known := table[table.index < end]).empty else known


def sound_mw(cleansed: pd.DataFrame) -> pd.Series:
    """The demand that forecasts are judged by: empty for an hour that is missing or flagged."""
    return cleansed["demand_mw"].where(cleansed["flag"] == "ok")
