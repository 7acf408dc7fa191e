"""The weather forecasts that a workspace keeps: those that `publish` used, and Open-Meteo's past runs."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from heatprice.config.settings import NetworkSettings, OpenMeteoSettings
from heatprice.core.clock import DAY, days_between, wall_clock
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.series import Inputs
from heatprice.workspace.forecasts import FOLDER, ForecastArchive
from heatprice.workspace.state import one_at_a_time

_SURELY_OUT = pd.Timedelta(days=2)  # a younger run that is missing may still come


def archive_forecast(
    runs: pd.DataFrame | None, issued: pd.Timestamp, workspace: Path, notices: Notices
) -> None:
    """Keep the runs that were the latest for some hour to come. A failure costs no price."""
    if runs is None:
        return
    issued = issued.tz_convert("UTC")
    if "issued" not in runs:
        runs = runs[runs.index >= issued.floor("h")].assign(issued=issued)
    coming = runs[(runs.index >= issued.floor("h")) & (runs["issued"] <= issued)]
    used = runs[runs["issued"].isin(coming["issued"].groupby(level=0).max())]
    try:
        ForecastArchive(workspace / FOLDER).add(used)
    except (HeatpriceError, OSError) as error:
        notices.warn(f"The weather forecast could not be archived. {error}")


def with_past_forecasts(
    network: Inputs,
    settings: NetworkSettings,
    workspace: Path,
    now: pd.Timestamp,
    notices: Notices,
    published: bool = True,
) -> Inputs:
    """The network with the workspace's runs beside its own. Its own count as issued by `now`."""
    if network.synthetic:
        return network
    archives = [ForecastArchive(workspace / FOLDER)] * published
    if _wants_runs(settings.open_meteo):
        archives.append(_runs_archive(workspace, settings.open_meteo))
    tables = [table for archive in archives if (table := _read(archive, notices)) is not None]
    if not tables or (past := pd.concat(tables).dropna(subset="temperature")).empty:
        return network
    notices.note(f"{past['issued'].nunique()} past weather forecasts come from {workspace / FOLDER}.")
    if (own := network.weather_forecast) is not None and "issued" not in own:
        own = own[(own.index >= now.floor("h")) | ~own.index.isin(past.index)]
        own = own.assign(issued=_issue_times(own.index, settings.issue, network.timezone, now))
    runs = pd.concat([past, own]).rename_axis("time").reset_index()
    runs = runs.drop_duplicates(["time", "issued"], keep="last").sort_values(["time", "issued"])
    return replace(network, weather_forecast=runs.set_index("time"))


def fetch_past_runs(network: Inputs, settings: NetworkSettings, workspace: Path, notices: Notices) -> None:
    """Ask Open-Meteo for each run that the workspace lacks, the latest first, and keep it at once."""
    if not _wants_runs(service := settings.open_meteo):
        return
    from heatprice.inputs.weather.open_meteo import CREDIT, fetch_runs  # loads the HTTP client

    notices.note(CREDIT)
    archive, now = _runs_archive(workspace, service), pd.Timestamp.now("UTC")
    last = min(network.readings.index[-1], now).date()
    with one_at_a_time(workspace, FOLDER):
        held = set() if (table := _read(archive, notices)) is None else set(table["issued"].dt.date)
        wanted = days_between(last - (service.past_runs_days - 1) * DAY, last)
        days = [day for day in reversed(wanted) if day not in held]
        try:
            for day, run in zip(days, fetch_runs(service, days, settings.issue.days), strict=True):
                start = pd.Timestamp(day, tz="UTC")
                if run.empty and start + _SURELY_OUT < now:  # an empty row says that it was asked for
                    run = pd.DataFrame({"temperature": np.nan, "issued": start}, [start])
                archive.add(run)
        except InputError:
            raise
        except HeatpriceError as error:
            notices.warn(f"Not all past weather forecasts were fetched; the next run goes on. {error}")


def _wants_runs(service: OpenMeteoSettings) -> bool:
    return service.asked_for and service.past_runs_days > 0


def _runs_archive(workspace: Path, service: OpenMeteoSettings) -> ForecastArchive:
    """One workspace may see backtests of several places."""
    model = "".join(filter(str.isalnum, service.runs_model))
    return ForecastArchive(workspace / FOLDER / f"open-meteo_{model}_{service.latitude}_{service.longitude}")


def _read(archive: ForecastArchive, notices: Notices) -> pd.DataFrame | None:
    table, warnings = archive.read()
    notices.warn(*warnings)
    return table


def _issue_times(hours: pd.DatetimeIndex, spec: ForecastSpec, timezone: str, now: pd.Timestamp) -> pd.Index:
    """For a forecast that does not say: `now` for the hours to come, and else each day's issue time."""
    day_of_hour, days = pd.factorize(wall_clock(hours, timezone).date)
    by_day = pd.DatetimeIndex([spec.issued(day, timezone) for day in days], tz="UTC")[day_of_hour]
    return by_day.where(hours < now.floor("h"), now)
