"""Hourly weather from Open-Meteo's archive, forecast and single runs services."""

import os
import re
import time
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta
from typing import Any

import httpx
import pandas as pd

from heatprice.config.settings import OpenMeteoSettings
from heatprice.core.clock import HOUR
from heatprice.core.errors import HeatpriceError, InputError

CREDIT = "Weather data by Open-Meteo.com (https://open-meteo.com/), under CC BY 4.0."

_VARIABLES = {"temperature_2m": "temperature", "shortwave_radiation": "solar", "wind_speed_10m": "wind"}
_ARCHIVE_DELAY = timedelta(days=7)  # it is about five days behind
_FORECAST_REACH = timedelta(days=15)
_DAY = timedelta(days=1)
_PAUSES_S = (0.0, 0.5, 1.5)  # before each attempt
_RATE_LIMIT_WAIT_S = 61  # requests are counted by the minute; longer waits are left to the next run
_RUN_DELAY = 6 * HOUR  # from the start of a model run until its result is out


def fetch_weather(settings: OpenMeteoSettings, first: date, last: date) -> pd.DataFrame:
    """`temperature`, `solar` and `wind` as means of the UTC hours, around these days in any zone."""
    today = datetime.now(UTC).date()
    first, last = first - _DAY, min(last + _DAY, today + _FORECAST_REACH)
    spans = [
        (settings.archive_url, first, min(last, today - _ARCHIVE_DELAY)),
        (settings.forecast_url, max(first, today - _ARCHIVE_DELAY + _DAY), last),
    ]
    parts = [
        _fetch(settings, url, {"start_date": start.isoformat(), "end_date": end.isoformat()})
        for url, start, end in spans
        if start <= end
    ]
    if not parts or (stamps := pd.concat(parts))["temperature"].isna().all():
        raise HeatpriceError(f"Open-Meteo has no temperature from {first} to {last}. Give data.weather=FILE.")
    return _hourly_means(stamps)


def fetch_runs(settings: OpenMeteoSettings, days: Iterable[date], days_ahead: int) -> Iterator[pd.DataFrame]:
    """The 00 UTC run of each day, with the time that it was `issued`. One that the service lacks is empty.

    The Previous Runs API would need fewer requests, but its `previous_day1` is 24 hours older than each hour.
    For tomorrow afternoon, that is after the issue time.
    """
    for day in days:
        run = {
            "run": f"{day}T00:00",
            "models": settings.runs_model,
            "forecast_days": str(min(days_ahead + 2, 16)),
        }
        issued = pd.Timestamp(day, tz="UTC") + _RUN_DELAY
        try:
            hours = _hourly_means(_fetch(settings, settings.runs_url, run))
        except _RunMissing:
            hours = pd.DataFrame(index=pd.DatetimeIndex([], tz="UTC", name="time"))
        yield hours[issued:].dropna(how="all").assign(issued=issued)


class _RunMissing(InputError):
    """The archive starts later, or has a hole."""


def _hourly_means(stamps: pd.DataFrame) -> pd.DataFrame:
    """Temperature and wind hold at the stamp. Irradiance is the mean of the hour before it."""
    stamps = stamps.asfreq("h")
    at_end = stamps.shift(-1)
    return ((stamps + at_end) / 2).assign(solar=at_end["solar"]).iloc[:-1]


def _fetch(settings: OpenMeteoSettings, url: str, period: dict[str, str]) -> pd.DataFrame:
    query = period | {
        "latitude": str(settings.latitude),
        "longitude": str(settings.longitude),
        "hourly": ",".join(_VARIABLES),
        "wind_speed_unit": "ms",  # the default is km/h
        "timeformat": "unixtime",
        "timezone": "GMT",
    }
    if key := settings.api_key or os.environ.get("OPEN_METEO_API_KEY"):
        query["apikey"], url = key, _customer_url(url)
    try:
        return _table(_get(url, query, settings.timeout_s))
    except (ValueError, KeyError, TypeError):
        raise HeatpriceError(
            f"{url}: the answer is not Open-Meteo's hourly weather in °C and m/s. Check the address."
        ) from None


def _customer_url(url: str) -> str:
    """A key is taken only by the customers' hosts.

    >>> _customer_url("https://archive-api.open-meteo.com/v1/archive")
    'https://customer-archive-api.open-meteo.com/v1/archive'
    """
    return re.sub(r"^https://(?!customer-)(?=[\w-]+\.open-meteo\.com/)", "https://customer-", url)


def _get(url: str, query: dict[str, str], timeout_s: float) -> dict[str, Any]:
    """No message quotes the request, which holds the key."""
    wait_s = 0.0
    for pause_s in _PAUSES_S:
        time.sleep(max(pause_s, wait_s))
        wait_s = 0
        try:
            response = httpx.get(url, params=query, timeout=timeout_s, follow_redirects=True)
        except httpx.RequestError as error:
            cause = type(error).__name__
            continue
        if not (cause := _fault(response, query.get("apikey"))):
            return response.json()
        if "run" in query and re.search(r"(?i)run.*(not available|unavailable)", cause):
            raise _RunMissing(cause)
        if response.status_code == httpx.codes.TOO_MANY_REQUESTS or "limit exceeded" in cause:
            asked = response.headers.get("retry-after", "")
            wait_s = float(asked) if asked.isdigit() else _RATE_LIMIT_WAIT_S
            if wait_s > 2 * _RATE_LIMIT_WAIT_S or re.search("(?i)hourly|daily|monthly", cause):
                raise HeatpriceError(f"{url}: too many requests ({cause}). Try again later.")
        elif response.is_client_error:
            raise _refusal(url, query, cause)
    raise HeatpriceError(f"{url}: no weather after {len(_PAUSES_S)} attempts ({cause}). Try again later.")


def _fault(response: httpx.Response, key: str | None) -> str:
    """Empty if there is none. One that comes up while the answer is being sent has status 200."""
    reason = "" if response.is_success else f"status {response.status_code}"
    try:
        if (answer := response.json()).get("error"):
            reason = str(answer["reason"])
    except (ValueError, KeyError, AttributeError):
        streamed = re.search(r"Unexpected error while streaming data.{0,120}", response.text)
        reason = streamed[0] if streamed else reason or "the answer is not whole JSON"
    return reason.replace(key, "…") if key else reason


def _refusal(url: str, query: dict[str, str], reason: str) -> InputError:
    cure = "Check open_meteo.*."
    if "apikey" in query and ("run" in query or "archive" in url):
        cure += " With a key, past weather needs the Professional plan; without that, give data.weather=FILE."
    return InputError(f"{url}: Open-Meteo refuses the request ({reason}). {cure}")


def _table(answer: dict[str, Any]) -> pd.DataFrame:
    hourly, units = answer["hourly"], answer["hourly_units"]
    if (units["temperature_2m"], units["wind_speed_10m"]) != ("°C", "m/s"):
        raise ValueError(units)
    times = pd.to_datetime(hourly["time"], unit="s", utc=True).as_unit("us").rename("time")
    return pd.DataFrame({ours: hourly[theirs] for theirs, ours in _VARIABLES.items()}, times, dtype=float)
