"""Make a day's publication: afresh if that can be done at all, or else from the last one."""

import hashlib
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.core.clock import DAY, local_day
from heatprice.core.errors import InputError
from heatprice.core.files import json_text
from heatprice.core.hashing import tables_sha256
from heatprice.core.notices import Notices
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.network import network_timezone
from heatprice.inputs.series import Inputs
from heatprice.pricing.pricer import Pricer
from heatprice.workflows.champion import refuse_synthetic_town
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.demand import expected_weather, forecast_demand, serving_model
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks, at_these_hours
from heatprice.workflows.publish.feeds import Feeds
from heatprice.workflows.publish.prices import price_demand
from heatprice.workspace.publication import PlantUsed, Publication, hours_from
from heatprice.workspace.published import Published
from heatprice.workspace.state import one_at_a_time

_REPEAT_BAND = 0.2  # of the price and of the demand, on either side; assumed
_FURTHEST_AHEAD = timedelta(days=31)

Records = dict[str, str]  # kept under published/, but never served


def publish(settings: PublishSettings, notices: Notices) -> Publication | None:
    """None if the day is published already, and stays."""
    published = Published(settings.workspace)
    day = settings.day or local_day(pd.Timestamp.now("UTC"), network_timezone(settings)) + DAY
    with one_at_a_time(settings.workspace, "publish"):
        if published.path(day).exists() and not settings.revise:
            published.mend_csv(published.read(day))
            notices.note(f"{published.path(day)}: is published, and stays. To replace it, add revise=REASON.")
            return None
        draft, records = _draft(settings, day, next(published.before(day), None), notices)
        publication = published.write(draft, records, settings.revise)
    notices.note(
        f"Published {published.path(day)}, revision {publication.revision}, from {publication.model}."
    )
    return publication


def _draft(
    settings: PublishSettings, day: date, last: Publication | None, notices: Notices
) -> tuple[Publication, Records]:
    """`last` is the latest day that was published before this one."""
    if last:
        refuse_synthetic_town(settings.workspace, not settings.data.demand, last.synthetic)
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
        return _repeated(last, day, settings, fallbacks), {}


def _afresh(feeds: Feeds) -> tuple[Publication, Records]:
    settings, day, fallbacks = feeds.settings, feeds.day, feeds.fallbacks
    network = feeds.network()
    _refuse_distant(day, network)
    zone, model = network.timezone, serving_model(settings, network.timezone, fallbacks)
    issue = Issue.of(network, settings.issue, [day], model.forecaster.trained_until if model else None)
    if not issue.known_mw.max() > 0:
        raise CannotPrice(f"data.demand: has no heat before the issue time of {day}. Check the file.")
    pricer = feeds.pricer(network, issue.known_mw)
    demand = forecast_demand(model, issue, settings.seed, fallbacks)
    priced = price_demand(pricer, issue, demand.forecast, fallbacks)
    feeds.notices.note(
        *(note for note in demand.forecast.notes if note not in feeds.notices.warnings), *priced.notes
    )
    feeds.notices.warn(*priced.warnings)

    plant, (plant_used, definition) = pricer.site.plant, _plant_record(pricer, settings)
    known = [network.readings, network.weather, network.weather_forecast, pricer.site.spot_price]
    temperature_c = expected_weather(issue, "temperature").mean(skipna=False)
    publication = Publication(
        **_stamps(day, zone, settings.issue),
        currency=pricer.currency,
        model=demand.model,
        model_version=demand.version,
        trained_until=demand.trained_until and demand.trained_until.tz_convert(zone).to_pydatetime(),
        data_sha256=tables_sha256(known),
        synthetic=not settings.data.demand,
        plant=plant_used,
        fallback=fallbacks.text,
        notes=[*demand.forecast.notes, *priced.notes, *priced.warnings],
        temperature_c=round(temperature_c, 1) if np.isfinite(temperature_c) else None,
        heat_mwh=priced.heat_mw[list(plant.producers)].sum().round(3).to_dict(),
        hours=hours_from(priced.table, zone),
    )
    return publication, {f"plants/{plant_used.sha256}.json": definition}


def _repeated(last: Publication, day: date, settings: PublishSettings, fallbacks: Fallbacks) -> Publication:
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
    return Publication(**dict(last) | _stamps(day, zone, settings.issue) | changes)


def _stamps(day: date, timezone: str, spec: ForecastSpec) -> dict[str, Any]:
    return {
        "day": day,
        "timezone": timezone,
        "issued": spec.issued(day, timezone).tz_convert(timezone).to_pydatetime(),
        "created": datetime.now(ZoneInfo(timezone)).replace(microsecond=0),
    }


def _plant_record(pricer: Pricer, settings: PublishSettings) -> tuple[PlantUsed, str]:
    """The plant as it was priced: after changes and scaling, and with the pricing settings."""
    plant = pricer.site.plant.model_dump(mode="json", exclude_defaults=True, warnings=False)
    definition = json_text({"format": 1, "plant": plant, "pricing": pricer.settings.model_dump()})
    name = settings.plant_file.name if settings.plant_file else "conf/plant"
    sha256 = hashlib.sha256(definition.encode()).hexdigest()
    return PlantUsed(name=name, note=pricer.site.plant.note, sha256=sha256), definition


def _refuse_distant(day: date, network: Inputs) -> None:
    """A published day stays, so a slip in the year must not publish one."""
    last_reading = network.readings["demand_mw"].last_valid_index() or network.readings.index[0]
    latest = local_day(max(pd.Timestamp.now("UTC"), last_reading), network.timezone)
    if day > latest + _FURTHEST_AHEAD:
        raise InputError(f"day: {day} is more than a month ahead. Publish it on the day before.")
