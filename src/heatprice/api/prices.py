"""Prices for a forecast, or for a network's own hours."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from heatprice.api.arguments import File, Source, as_files, notices_for, settings_with
from heatprice.api.results import ResultTable
from heatprice.config.issue import IssueSettings
from heatprice.config.settings import PlantSettings
from heatprice.core.clock import DAY, day_hours, local_day
from heatprice.core.errors import InputError
from heatprice.core.forecast import HIGH, LOW, MEDIAN, Forecast
from heatprice.inputs.plant import load_pricer
from heatprice.inputs.series import Inputs
from heatprice.report.notebook import price_figure
from heatprice.workflows.accounts.balance import price_own_hours, true_up_on
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.issue import Issue
from heatprice.workflows.plan.opening import opening_state


def price(
    network: Inputs,
    forecast: pd.DataFrame | pd.Series | None = None,
    *,
    plant: str = "example",
    plant_file: File | None = None,
    electricity: Source = None,
    pricing: Mapping[str, Any] | None = None,
    workspace: File | None = None,
    state: File | None = None,
) -> ResultTable:
    """Price a forecast day, or else the network's own cleansed hours. Gives the columns of prices.csv.

    Args:
        network: From `read`. Its history spreads the fixed costs.
        forecast: One whole local day: what `predict` returns, or your own `forecast_mw` indexed by time.
            The price has a band if the forecast has `p10_mw` and `p90_mw`. If the model reaches several
            days, what `predict` or `predict_ahead` returns is priced by the production plan for all of them.
        plant: A shipped plant.
        plant_file: Your own plant, in its place.
        electricity: Spot prices.
        pricing: The `pricing.*` keys, as in `{"allocation": "exergy"}`.
        workspace: Its published days, ledger and plans feed the true-up and the plan. Nothing is written.
        state: Measured store levels and running units, as `data.state`.
    """
    notices, zone = notices_for(network), network.timezone
    folder, state_file = (None if each is None else Path(each) for each in (workspace, state))
    records = Records(folder, network.synthetic, state_file=state_file)
    with as_files(electricity=electricity) as files:
        settings = settings_with(f"plant={plant}", data=files, plant_file=plant_file, pricing=pricing or {})
        if forecast is None:
            pricer = load_pricer(settings.part(PlantSettings), network, notices)
            priced = price_own_hours(pricer, network.cleansed["demand_mw"], records, notices)
        else:
            carried = forecast._ahead if isinstance(forecast, ResultTable) else None
            next_day, ahead, keys = _issued(_checked(forecast, zone), carried, zone)
            settings = settings.model_copy(update={"issue_keys": keys})
            day = local_day(next_day.hours.index[0], zone)
            issue, plan = Issue.of(network, settings.issue, [day]), None
            pricer = load_pricer(settings.part(PlantSettings), network, notices, issue.known_mw)
            if pricer.follows_plan(day):
                opening = opening_state(day, pricer.site, records, issue.first_issued, notices)
                plan = issue.plan(pricer, next_day, ahead, opening)
            elif pricer.site.plant.stores:
                notices.note("The forecast has one day, so no heat is stored from one day to the next.")
            true_up = true_up_on(day, pricer, issue.known_mw, records, notices)
            priced = issue.price(pricer, next_day, true_up, plan)
    notices.note(*priced.notes)
    notices.warn(*priced.warnings)
    has_band = isinstance(forecast, pd.DataFrame) and LOW in forecast
    table = priced.table.drop(columns=[] if has_band else ["price_p10", "price_p90"], errors="ignore")
    return ResultTable._of(table, zone, partial(price_figure, currency=pricer.currency))


def _checked(forecast: pd.DataFrame | pd.Series, timezone: str) -> pd.DataFrame:
    """In UTC, and with a band of no width where it has none."""
    hours = forecast.to_frame(MEDIAN) if isinstance(forecast, pd.Series) else forecast
    if MEDIAN not in hours or (LOW in hours) != (HIGH in hours):
        raise InputError(f"forecast: needs {MEDIAN}, with both {LOW} and {HIGH} or neither. Name them so.")
    if not isinstance(hours.index, pd.DatetimeIndex) or hours.index.tz is None:
        raise InputError(f'forecast: is not indexed by times with a zone. Use tz_localize("{timezone}").')
    hours = hours.tz_convert("UTC").sort_index()
    hours = hours if LOW in hours else hours.assign(**dict.fromkeys((LOW, HIGH), hours[MEDIAN]))
    demand_mw = (
        hours.filter(regex=rf"^({MEDIAN}|p[\d.]+_mw)$").apply(pd.to_numeric, errors="coerce").astype(float)
    )
    if (faulty := ~(np.isfinite(demand_mw) & (demand_mw >= 0)).all(axis="columns")).any():
        hour = faulty.idxmax().tz_convert(timezone)
        raise InputError(f"forecast: {hour:%Y-%m-%d %H:%M} has no demand of 0 or more. Give it one.")
    return demand_mw.assign(**hours.filter(["issued", "days_ahead"]))


def _issued(
    hours: pd.DataFrame, ahead: Forecast | None, timezone: str
) -> tuple[Forecast, Forecast | None, IssueSettings]:
    """The next day's forecast, that of all days if there are more, and the keys that it was made with."""
    first = hours[hours["days_ahead"] == 1] if "days_ahead" in hours else hours
    if first.empty or list(first.index) != list(
        day_hours(day := local_day(first.index[0], timezone), timezone)
    ):
        raise InputError("forecast: is not one whole local day. Pass what `predict` returns.")
    if "issued" not in hours:
        return Forecast(first), None, IssueSettings()
    if (at := first["issued"].iloc[0].tz_convert(timezone)).date() != day - DAY:
        raise InputError("forecast: is not for the day after its issue. Pass what `predict` returns.")
    if "days_ahead" in hours and hours["days_ahead"].max() > 1:
        ahead = Forecast(hours)
    days = int(ahead.hours["days_ahead"].max()) if ahead else 1
    return Forecast(first), ahead, IssueSettings(time=f"{at:%H:%M}", days=days)
