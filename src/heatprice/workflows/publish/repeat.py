"""The last resort: an earlier day's prices, by the clock, with a wider band."""

from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.network import network_timezone
from heatprice.workflows.publish.fallbacks import Fallbacks, at_these_hours
from heatprice.workspace.publication import Publication, hours_from

_REPEAT_BAND = 0.2  # of the price and of the demand, on either side; assumed


def repeated(last: Publication, day: date, settings: PublishSettings, fallbacks: Fallbacks) -> Publication:
    zone = network_timezone(settings)
    table = pd.DataFrame({name: at_these_hours(column, day, zone) for name, column in last.table.items()})
    margin, margin_mw = _REPEAT_BAND * table["price"].abs(), _REPEAT_BAND * table["demand_mw"]
    table["price_p10"] -= margin
    table["price_p90"] += margin
    table["demand_p10_mw"] = (table["demand_p10_mw"] - margin_mw).clip(lower=0)
    table["demand_p90_mw"] += margin_mw
    changes: dict[str, Any] = {
        "model": f"the prices of {last.day}",
        "model_version": None,
        "trained_until": None,
        "revision": 1,
        "revision_reason": None,
        "fallback": fallbacks.text,
        "warnings": [],
        "temperature_c": None,
        "heat_mwh": {},
        "preview": [],
        "change": None,
        "hours": hours_from(table, zone),
    }
    return Publication(**dict(last) | stamps(day, zone, settings.issue) | changes)


def stamps(day: date, timezone: str, spec: ForecastSpec) -> dict[str, Any]:
    return {
        "day": day,
        "timezone": timezone,
        "issued": spec.issued(day, timezone).tz_convert(timezone).to_pydatetime(),
        "created": datetime.now(ZoneInfo(timezone)).replace(microsecond=0),
    }
