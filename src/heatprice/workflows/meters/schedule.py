"""Which days the meters are tested on and forecast for, and what is known of those days."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from heatprice.config.settings import SplitSettings
from heatprice.core.clock import DAY, HOUR, local_day
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.forecast.features.timeline import LEAD_IN_DAYS
from heatprice.forecast.history import History
from heatprice.forecast.meters.days import Days
from heatprice.forecast.meters.model import MeterCard
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.series import Inputs
from heatprice.workflows.run.days import days_to_price, days_to_test, next_day

_DEFAULT_TEST_DAYS = 14  # a year of 10,000 meters would be 88 million rows
_CALIBRATION_DAYS = 7  # before the test, so that its first bands rest on something


@dataclass(frozen=True, eq=False)
class IssueDays:
    days: Days
    hours: pd.DatetimeIndex  # whose readings may be used
    tested: list[date]
    day: date  # to forecast
    first: date  # training ends at its issue time

    @property
    def replayed(self) -> np.ndarray:
        """The places of the days that the model is run for."""
        return np.arange(
            max(self.days.place(self.first) - _CALIBRATION_DAYS, LEAD_IN_DAYS), len(self.days.dates)
        )

    @property
    def last_read(self) -> int:
        """The place of the last day of which half has been read."""
        day = local_day(self.hours[-1] - 11 * HOUR, self.days.timezone)
        return min(self.days.place(day), len(self.days.dates) - 1)


def make_schedule(
    network: Inputs,
    spec: ForecastSpec,
    split: SplitSettings,
    asked: date | None,
    stored: MeterCard | None,
    notices: Notices,
) -> IssueDays:
    zone, day = network.timezone, days_to_price(network, asked)[0]
    if asked:
        if spec.issued(day, zone) < network.readings.index[0] + HOUR:
            raise InputError(f"day: no meter was read by the issue time for {day}. Choose a later day.")
        network = network.as_of(spec.issued(day, zone))
    elif day != next_day(network):
        notices.warn(
            f"The weather does not cover {next_day(network)}, so the forecast is for {day}. "
            "Give data.weather_forecast=FILE for the day after the readings."
        )
    tested = days_to_test(network, split, notices)
    tested = tested if split.test_start else tested[-_DEFAULT_TEST_DAYS:]
    first, last = min(tested[0], day), max(tested[-1], day)
    if stored:
        _check_stored(stored, zone, day)
        tested = [each for each in tested if each >= stored.first_day]
    known = network.as_of(spec.issued(last, zone))
    hours = pd.date_range(network.readings.index[0], spec.issued(last + 2 * DAY, zone), freq="h", name="time")
    weather = pd.DataFrame(columns=["temperature"], dtype=float) if known.weather is None else known.weather
    table = weather.reindex(hours).assign(demand_mw=np.nan, sound=False)
    history = History(table, zone, network.country, known.weather_forecast, spec, network.holidays)
    before = replace(history, hours=table[table.index < spec.issued(first, zone)])
    names = stored.spec.inputs if stored else tuple(before.weather_names)
    if missing := [
        name for name in ("temperature", *names) if name not in (history if stored else before).weather_names
    ]:
        raise InputError(
            f"data.weather: has no {missing[0]} for the model. Give weather that covers the readings."
        )
    notices.note(*_weather_notes(network))
    days = Days.of(replace(history, spec=spec.model_copy(update={"inputs": names})), last)
    read = network.readings["demand_mw"]
    return IssueDays(days, pd.DatetimeIndex(read[: read.last_valid_index()].index), tested, day, first)


def _check_stored(card: MeterCard, timezone: str, day: date) -> None:
    if card.timezone != timezone:
        raise InputError(
            f"data.timezone: the model was trained in {card.timezone}, not {timezone}. "
            "Use that zone, or train again."
        )
    if day < card.first_day:
        raise InputError(
            f"meters.model: has learnt from readings after the issue time for {day}. "
            f"Choose a day from {card.first_day} on, or train again."
        )


def _weather_notes(network: Inputs) -> list[str]:
    if network.weather_forecast is None:
        return ["Measured weather stands in for a forecast, so real errors will be somewhat larger."]
    return ["Measured weather stands in for any hour that the weather forecast does not cover."]
