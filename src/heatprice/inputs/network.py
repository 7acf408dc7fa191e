"""A network's demand and weather: from the user's files, or else the synthetic town."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from heatprice.cleansing.weather import cleanse_weather
from heatprice.config.settings import NetworkSettings
from heatprice.core.clock import local_day
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.own import UnusedColumns, own_holidays, read_own_inputs
from heatprice.inputs.series import Inputs
from heatprice.reading.errors import NoSuchColumn
from heatprice.reading.series import Reading, read_demand, read_weather, read_weather_forecast
from heatprice.synthetic import town


def read_network(
    settings: NetworkSettings,
    notices: Notices,
    need_weather: bool = False,
    until: pd.Timestamp | None = None,
    own_inputs: bool = False,
) -> Inputs:
    """With `until`, the demand is what was known by then. `need_weather` implies `own_inputs`."""
    data = settings.data
    if not data.demand:
        return _town(settings, notices, until)
    timezone, unused = required_timezone(settings), UnusedColumns()
    readings = told(read_demand(data.demand, settings.read.demand, timezone, until), notices, unused)
    forecast = read_coming_weather(settings, notices) if need_weather else None
    weather = read_past_weather(settings, notices, readings, need_weather, unused)
    name = ", ".join(Path(file).name for file in data.demand)
    network = Inputs(name, readings, weather, forecast, timezone, data.country)
    if not (need_weather or own_inputs):
        return network
    own = read_own_inputs(settings, timezone, notices, unused)
    notices.note(*unused.notes())
    return replace(network, own=own, known_ahead=settings.inputs.future, holidays=own_holidays(data))


def read_past_weather(
    settings: NetworkSettings,
    notices: Notices,
    readings: pd.DataFrame,
    needed: bool,
    unused: UnusedColumns | None = None,
) -> pd.DataFrame | None:
    """From the files or, if it is asked for and there is no `data.weather`, from Open-Meteo."""
    if settings.data.weather or not settings.open_meteo.asked_for:
        return read_measured_weather(settings, notices, needed, unused)
    zone = required_timezone(settings)
    first, last = (local_day(hour, zone) for hour in readings.index[[0, -1]])
    last = max(last + timedelta(days=1), settings.day or last)
    return cleanse_weather(_from_open_meteo(settings, notices, first, last), zone, settings.issue.issue_hour)


def read_coming_weather(settings: NetworkSettings, notices: Notices) -> pd.DataFrame | None:
    """`data.weather_forecast`, or else Open-Meteo's forecast if that is asked for and the day is to come."""
    zone = required_timezone(settings)
    if files := settings.data.weather_forecast:
        return told(read_weather_forecast(files, settings.read.weather_forecast, zone), notices)
    today = local_day(pd.Timestamp.now("UTC"), zone)
    if not settings.open_meteo.asked_for or (settings.day or today) < today:
        return None
    return _from_open_meteo(settings, notices, today, today + timedelta(days=settings.issue.days + 1))


def _from_open_meteo(settings: NetworkSettings, notices: Notices, first: date, last: date) -> pd.DataFrame:
    from heatprice.inputs.weather.open_meteo import CREDIT, fetch_weather  # loads the HTTP client

    notices.note(CREDIT)
    return fetch_weather(settings.open_meteo, first, last)


def read_measured_weather(
    settings: NetworkSettings, notices: Notices, needed: bool = False, unused: UnusedColumns | None = None
) -> pd.DataFrame | None:
    """The cleansed weather of `data.weather`, or else what the demand file has."""
    timezone, reading = required_timezone(settings), None
    if settings.data.weather:
        reading = read_weather(settings.data.weather, settings.read.weather, timezone)
    elif (reading := _weather_in_demand_file(settings, notices, needed)) is None:
        return None
    return cleanse_weather(told(reading, notices, unused), timezone, settings.issue.issue_hour)


def _weather_in_demand_file(settings: NetworkSettings, notices: Notices, needed: bool) -> Reading | None:
    if not (files := settings.data.demand):
        return None
    try:
        return read_weather(files, settings.read.weather_in_demand_file, required_timezone(settings))
    except InputError as error:
        if needed and isinstance(error, NoSuchColumn):
            raise NoSuchColumn(
                f"{error} Or give the weather in a file of its own, with data.weather=FILE."
            ) from None
        if needed or settings.read.weather.temperature:
            raise
        if not isinstance(error, NoSuchColumn):
            notices.note(f"No weather is used. {error}")
        return None


def required_timezone(settings: NetworkSettings) -> str:
    if settings.data.timezone is None:
        raise InputError(
            "data.timezone: missing, but your own files need the network's zone. "
            "Add it, as in data.timezone=Europe/Stockholm."
        )
    return settings.data.timezone


def network_timezone(settings: NetworkSettings) -> str:
    return required_timezone(settings) if settings.data.demand else town.TIMEZONE


def told(reading: Reading, notices: Notices, unused: UnusedColumns | None = None) -> pd.DataFrame:
    """Say how a file was read, and hand on its table."""
    notices.note(*reading.summaries)
    notices.warn(*reading.warnings)
    if unused is not None:
        unused.add(reading)
    return reading.table


def _town(settings: NetworkSettings, notices: Notices, until: pd.Timestamp | None) -> Inputs:
    if own := [
        *settings.data.files,
        *settings.data.holidays,
        *settings.inputs.names,
        *["Open-Meteo's weather"] * settings.open_meteo.asked_for,
    ]:
        raise InputError(
            f"data.demand: missing, and the synthetic town is never mixed with {own[0]}. "
            "Add data.demand=FILE."
        )
    notices.note("The demand and weather are those of a synthetic town. For your own, give data.demand=FILE.")
    made = town.synthetic_town()
    metered_mw = made.metered_mw if until is None else made.metered_mw[made.metered_mw.index < until]
    return Inputs(
        "Synthetic town",
        metered_mw.to_frame(),
        made.weather,
        None,
        town.TIMEZONE,
        town.COUNTRY,
        synthetic=True,
    )
