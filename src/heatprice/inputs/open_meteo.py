"""Hourly weather from Open-Meteo's archive and forecast services."""

import os
import time
from datetime import UTC, date, datetime, timedelta
from typing import Any

import httpx
import pandas as pd

from heatprice.config.settings import OpenMeteoSettings
from heatprice.core.clock import HOUR
from heatprice.core.errors import HeatpriceError, InputError

_VARIABLES = {"temperature_2m": "temperature", "shortwave_radiation": "solar", "wind_speed_10m": "wind"}
_ARCHIVE_DELAY = timedelta(days=7)  # it is about five days behind
_FORECAST_REACH = timedelta(days=15)
_DAY = timedelta(days=1)
_PAUSES_S = (0.0, 0.5, 1.5)  # before each attempt


def fetch_weather(settings: OpenMeteoSettings, first: date, last: date) -> pd.DataFrame:
    """`temperature`, `solar` and `wind` as means of the UTC hours, around these days in any zone."""
    today = datetime.now(UTC).date()
    first, last = first - _DAY, min(last + _DAY, today + _FORECAST_REACH)
    spans = [
        (settings.archive_url, first, min(last, today - _ARCHIVE_DELAY)),
        (settings.forecast_url, max(first, today - _ARCHIVE_DELAY + _DAY), last),
    ]
    parts = [_fetch(settings, url, start, end) for url, start, end in spans if start <= end]
    if not parts or (stamps := pd.concat(parts).asfreq("h"))["temperature"].isna().all():
        raise HeatpriceError(f"Open-Meteo has no temperature from {first} to {last}. Give data.weather=FILE.")
    # Temperature and wind hold at the stamp. Irradiance is the mean of the hour before it.
    at_end = stamps.shift(-1, freq=HOUR).reindex(stamps.index)
    return ((stamps + at_end) / 2).assign(solar=at_end["solar"]).iloc[:-1]


def _fetch(settings: OpenMeteoSettings, url: str, first: date, last: date) -> pd.DataFrame:
    query = {
        "latitude": str(settings.latitude),
        "longitude": str(settings.longitude),
        "start_date": first.isoformat(),
        "end_date": last.isoformat(),
        "hourly": ",".join(_VARIABLES),
        "wind_speed_unit": "ms",  # the default is km/h
        "timeformat": "unixtime",
        "timezone": "GMT",
    }
    if key := settings.api_key or os.environ.get("OPEN_METEO_API_KEY"):
        query["apikey"] = key
    try:
        return _table(_get(url, query, settings.timeout_s).json())
    except (ValueError, KeyError, TypeError):
        raise HeatpriceError(
            f"{url}: the answer is not Open-Meteo's hourly weather in °C and m/s. Check the address."
        ) from None


def _get(url: str, query: dict[str, str], timeout_s: float) -> httpx.Response:
    """No message quotes the request, which holds the key."""
    for pause_s in _PAUSES_S:
        time.sleep(pause_s)
        try:
            response = httpx.get(url, params=query, timeout=timeout_s)
        except httpx.RequestError as error:
            cause = type(error).__name__
            continue
        if response.is_success:
            return response
        cause = f"status {response.status_code}"
        if not response.is_server_error and response.status_code != httpx.codes.TOO_MANY_REQUESTS:
            is_json = "json" in response.headers.get("content-type", "")
            reason = response.json()["reason"] if is_json else cause
            raise InputError(f"{url}: Open-Meteo refuses the request ({reason}). Check open_meteo.*.")
    raise HeatpriceError(f"{url}: no weather after {len(_PAUSES_S)} attempts ({cause}). Try again later.")


def _table(answer: dict[str, Any]) -> pd.DataFrame:
    hourly, units = answer["hourly"], answer["hourly_units"]
    if (units["temperature_2m"], units["wind_speed_10m"]) != ("°C", "m/s"):
        raise ValueError(units)
    times = pd.to_datetime(hourly["time"], unit="s", utc=True).as_unit("us").rename("time")
    return pd.DataFrame({ours: hourly[theirs] for theirs, ours in _VARIABLES.items()}, times, dtype=float)
