"""Make a day's publication: afresh if that can be done at all, or else from the last one."""

import hashlib
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.clock import issue_time, local_day
from heatprice.core.errors import InputError
from heatprice.core.files import json_text
from heatprice.core.hashing import tables_sha256
from heatprice.core.notices import Notices
from heatprice.inputs.history import history_for
from heatprice.inputs.network import Inputs
from heatprice.pricing.pricer import Pricer
from heatprice.workflows.champion import refuse_synthetic_town
from heatprice.workflows.publish.demand import expected_weather, forecast_demand
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks
from heatprice.workflows.publish.prices import price_demand
from heatprice.workflows.publish.sources import Feeds, network_timezone
from heatprice.workflows.publish.stand_ins import at_these_hours
from heatprice.workspace.publication import PlantUsed, Publication, hours_from

_REPEAT_BAND = 0.2  # of the price and of the demand, on either side; assumed
_FURTHEST_AHEAD = timedelta(days=31)


@dataclass(frozen=True)
class Edition:
    publication: Publication
    records: dict[str, str] = field(default_factory=dict)  # kept under published/, but never served


def make_edition(settings: Settings, day: date, last: Publication | None, notices: Notices) -> Edition:
    """`last` is the latest day that was published before this one."""
    if last:
        refuse_synthetic_town(settings, last.synthetic)
    if last and last.synthetic and settings.data.demand:
        last = None
    try:
        return _afresh(Feeds(settings, day, notices, Fallbacks(notices), has_worked=last is not None))
    except Exception as error:  # not even a bug may leave customers without a price
        if last is None or (isinstance(error, InputError) and not isinstance(error, CannotPrice)):
            raise
        fallbacks = Fallbacks(notices)
        cause = error if isinstance(error, CannotPrice) else repr(error)
        fallbacks.add(f"No price could be made from the inputs, so those of {last.day} are repeated.", cause)
        return Edition(_repeated(last, day, settings, fallbacks))


def _afresh(sources: Feeds) -> Edition:
    settings, day, fallbacks = sources.settings, sources.day, sources.fallbacks
    network = sources.network()
    _refuse_distant(day, network)
    history, zone = history_for(network, [day]), network.timezone
    if not history.hours["demand_mw"].max() > 0:
        raise CannotPrice(f"data.demand: has no heat before the issue time of {day}. Check the file.")
    pricer = sources.pricer(network, history)
    demand = forecast_demand(settings, history, day, fallbacks)
    priced = price_demand(pricer, history, demand.hours, day, fallbacks)
    sources.notices.note(
        *(note for note in demand.notes if note not in sources.notices.warnings), *priced.notes
    )
    sources.notices.warn(*priced.warnings)

    plant, (plant_used, definition) = pricer.site.plant, _plant_record(pricer, settings)
    known = [network.readings, network.weather, network.weather_forecast, pricer.site.spot_price]
    temperature_c = expected_weather(history, day, "temperature").mean(skipna=False)
    publication = Publication(
        **_stamps(day, zone),
        currency=pricer.currency,
        model=demand.model,
        model_version=demand.version,
        trained_until=demand.trained_until and demand.trained_until.tz_convert(zone).to_pydatetime(),
        data_sha256=tables_sha256(known),
        synthetic=not settings.data.demand,
        plant=plant_used,
        fallback=fallbacks.text,
        notes=[*demand.notes, *priced.notes, *priced.warnings],
        temperature_c=round(temperature_c, 1) if np.isfinite(temperature_c) else None,
        heat_mwh=priced.heat_mw[list(plant.producers)].sum().round(3).to_dict(),
        hours=hours_from(priced.table, zone),
    )
    return Edition(publication, {f"plants/{plant_used.sha256}.json": definition})


def _repeated(last: Publication, day: date, settings: Settings, fallbacks: Fallbacks) -> Publication:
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
        "temperature_c": None,
        "heat_mwh": {},
        "hours": hours_from(table, zone),
    }
    return Publication(**dict(last) | _stamps(day, zone) | changes)


def _stamps(day: date, timezone: str) -> dict[str, Any]:
    return {
        "day": day,
        "timezone": timezone,
        "issued": issue_time(day, timezone).tz_convert(timezone).to_pydatetime(),
        "created": datetime.now(ZoneInfo(timezone)).replace(microsecond=0),
    }


def _plant_record(pricer: Pricer, settings: Settings) -> tuple[PlantUsed, str]:
    """The plant as it was priced: after changes and scaling, and with the pricing settings."""
    plant = pricer.site.plant.model_dump(mode="json", exclude_defaults=True, warnings=False)
    definition = json_text({"format": 1, "plant": plant, "pricing": pricer.settings.model_dump()})
    name = settings.plant_file.name if settings.plant_file else "conf/plant"
    sha256 = hashlib.sha256(definition.encode()).hexdigest()
    return PlantUsed(name=name, note=pricer.site.plant.note, sha256=sha256), definition


def _refuse_distant(day: date, network: Inputs) -> None:
    """A published day stays, so a slip in the year must not publish one."""
    latest = local_day(max(pd.Timestamp.now("UTC"), network.readings.index[-1]), network.timezone)
    if day > latest + _FURTHEST_AHEAD:
        raise InputError(f"day: {day} is more than a month ahead. Publish it on the day before.")
