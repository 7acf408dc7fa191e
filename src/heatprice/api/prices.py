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


def price(
    network: Inputs,
    forecast: pd.DataFrame | pd.Series | None = None,
    *,
    plant: str = "example",
    plant_file: File | None = None,
    electricity: Source = None,
    pricing: Mapping[str, Any] | None = None,
    workspace: File | None = None,
) -> ResultTable:
    """Price a forecast day, or else the network's own cleansed hours. Gives the columns of prices.csv.

    Args:
        network: From `read`. Its history spreads the fixed costs.
        forecast: One whole local day: what `predict` returns, or your own `forecast_mw` indexed by time.
            The price has a band if the forecast has `p10_mw` and `p90_mw`.
        plant: A shipped plant.
        plant_file: Your own plant, in its place.
        electricity: Spot prices.
        pricing: The `pricing.*` keys, as in `{"allocation": "exergy"}`.
        workspace: Its published days and ledger feed `pricing.true_up`. Nothing is written there.
    """
    notices, zone = notices_for(network), network.timezone
    records = Records(None if workspace is None else Path(workspace), synthetic=network.synthetic)
    with as_files(electricity=electricity) as files:
        settings = settings_with(f"plant={plant}", data=files, plant_file=plant_file, pricing=pricing or {})
        if forecast is None:
            pricer = load_pricer(settings.part(PlantSettings), network, notices)
            priced = price_own_hours(pricer, network.cleansed["demand_mw"], records, notices)
        else:
            hours = _whole_day(forecast, zone)
            day = local_day(hours.index[0], zone)
            if "issued" in hours:
                at = hours["issued"].iloc[0].tz_convert(zone)
                if at.date() != day - DAY:
                    raise InputError(
                        "forecast: is not for the day after its issue. Pass what `predict` returns."
                    )
                settings = settings.model_copy(update={"issue_keys": IssueSettings(time=f"{at:%H:%M}")})
            issue = Issue.of(network, settings.issue, [day])
            pricer = load_pricer(settings.part(PlantSettings), network, notices, issue.known_mw)
            priced = issue.price(
                pricer, Forecast(hours), true_up_on(day, pricer, issue.known_mw, records, notices)
            )
    notices.note(*priced.notes)
    notices.warn(*priced.warnings)
    has_band = isinstance(forecast, pd.DataFrame) and LOW in forecast
    table = (
        priced.table if has_band else priced.table.drop(columns=["price_p10", "price_p90"], errors="ignore")
    )
    return ResultTable._of(table, zone, partial(price_figure, currency=pricer.currency))


def _whole_day(forecast: pd.DataFrame | pd.Series, zone: str) -> pd.DataFrame:
    """Checked, in UTC, and with a band of no width where it has none."""
    hours = forecast.to_frame(MEDIAN) if isinstance(forecast, pd.Series) else forecast
    if MEDIAN not in hours or (LOW in hours) != (HIGH in hours):
        raise InputError(
            f"forecast: needs {MEDIAN}, with both of {LOW} and {HIGH} or neither. Name its columns so."
        )
    if not isinstance(hours.index, pd.DatetimeIndex) or hours.index.tz is None:
        raise InputError(
            f'forecast: is not indexed by times with a zone. Give it one, as with tz_localize("{zone}").'
        )
    hours = hours.tz_convert("UTC").sort_index()
    if hours.empty or list(hours.index) != list(day_hours(local_day(hours.index[0], zone), zone)):
        raise InputError("forecast: is not one whole local day. Pass what `predict` returns.")
    demand_mw = pd.DataFrame(
        {
            name: pd.to_numeric(hours.get(name, hours[MEDIAN]), errors="coerce")
            for name in (MEDIAN, LOW, HIGH)
        },
        dtype=float,
    )
    if (faulty := ~(np.isfinite(demand_mw) & (demand_mw >= 0)).all(axis="columns")).any():
        raise InputError(
            f"forecast: {faulty.idxmax().tz_convert(zone):%H:%M} has no demand of 0 or more. Give it one."
        )
    return demand_mw.join(hours.filter(["issued"]))
