"""Prices for a forecast, or for a network's own hours."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from heatprice.api.arguments import File, Source, as_files, settings_with
from heatprice.config.issue import IssueSettings
from heatprice.config.settings import PlantSettings
from heatprice.core.clock import DAY, day_hours, local_day
from heatprice.core.errors import InputError
from heatprice.core.forecast import Forecast
from heatprice.core.notices import Notices
from heatprice.inputs.plant import load_pricer
from heatprice.inputs.series import Inputs
from heatprice.workflows.accounts.balance import price_own_hours, true_up_on
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.issue import Issue


def price(
    network: Inputs,
    forecast: pd.DataFrame | None = None,
    *,
    plant: str = "example",
    plant_file: File | None = None,
    electricity: Source = None,
    pricing: Mapping[str, Any] | None = None,
    workspace: File | None = None,
) -> pd.DataFrame:
    """The columns of prices.csv: for a day from `predict`, or else for the network's own cleansed hours.

    `pricing` are the `pricing.*` keys, as in `{"allocation": "exergy"}`. The published days and the ledger
    of `workspace` feed `pricing.true_up`. Nothing is written there.
    """
    notices, zone = Notices(), network.timezone
    records = Records(None if workspace is None else Path(workspace), synthetic=network.synthetic)
    with as_files(electricity=electricity) as files:
        settings = settings_with(f"plant={plant}", data=files, plant_file=plant_file, pricing=pricing or {})
        if forecast is None:
            pricer = load_pricer(settings.part(PlantSettings), network, notices)
            priced = price_own_hours(pricer, network.cleansed["demand_mw"], records, notices)
        else:
            hours, day = forecast.tz_convert("UTC"), local_day(forecast.index[0], zone)
            if list(hours.index) != list(day_hours(day, zone)):
                raise InputError("forecast: is not one whole local day. Pass what `predict` returns.")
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
    return priced.table.tz_convert(zone)
