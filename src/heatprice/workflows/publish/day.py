"""Make a day's publication: afresh if that can be done at all, or else from the last one."""

from dataclasses import dataclass, field, replace
from datetime import date
from itertools import islice

import numpy as np
import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.core.errors import InputError
from heatprice.core.hashing import tables_sha256
from heatprice.core.notices import Notices
from heatprice.inputs.weather.past_forecasts import archive_forecast
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.true_up import with_true_up
from heatprice.workflows.accounts.daily import true_up_to_publish
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.champion import refuse_synthetic_town
from heatprice.workflows.publish.change import price_change
from heatprice.workflows.publish.demand import expected_weather
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks, SpotPricesLate
from heatprice.workflows.publish.feeds import Feeds
from heatprice.workflows.publish.known import known_at_issue
from heatprice.workflows.publish.plant import plant_record, serving_plant
from heatprice.workflows.publish.preview import preview
from heatprice.workflows.publish.prices import PricedDay, price_demand
from heatprice.workflows.publish.repeat import repeated, stamps
from heatprice.workflows.publish.screening import check_day
from heatprice.workspace.plans import StoredPlan, keep_plan
from heatprice.workspace.publication import Publication, hours_from
from heatprice.workspace.published import Published
from heatprice.workspace.state import AcceptedPlant, keep_plant, one_at_a_time

_COMPARED_DAYS = 28


@dataclass(frozen=True)
class _Draft:
    publication: Publication
    records: dict[str, str] = field(default_factory=dict)  # kept under published/, but never served
    plant: AcceptedPlant | None = None
    weather_forecast: pd.DataFrame | None = None  # for the archive
    plan: StoredPlan | None = None


def publish_day(
    settings: PublishSettings, day: date, notices: Notices, may_wait: bool = False
) -> Publication | None:
    """None if the day is published already, and stays."""
    published = Published(settings.workspace)
    if settings.dry_run:
        publication = _draft(settings, day, notices, may_wait).publication
        notices.note("This is a dry run: nothing is stored, and nobody is alerted.")
        return publication
    with one_at_a_time(settings.workspace, "publish"):
        if published.path(day).exists() and not settings.revise:
            published.mend_csv(published.read(day))
            if settings.accept:
                _accept(settings, day, notices)
            notices.note(f"{published.path(day)}: is published, and stays. To replace it, add revise=REASON.")
            return None
        draft = _draft(settings, day, notices, may_wait)
        if draft.plan:  # first, so that no published day lacks it
            with one_at_a_time(settings.workspace, "plan"):
                keep_plan(settings.workspace, draft.plan)
        publication = published.write(draft.publication, draft.records, settings.revise)
        archive_forecast(
            draft.weather_forecast, pd.Timestamp(publication.issued), settings.workspace, notices
        )
        if draft.plant:
            keep_plant(settings.workspace, draft.plant)
    notices.note(
        f"Published {published.path(day)}, revision {publication.revision}, from {publication.model}."
    )
    return publication


def _accept(settings: PublishSettings, day: date, notices: Notices) -> None:
    """An alert comes after its day is published, so what is accepted then is kept for the next."""
    if (plant := _draft(settings, day, notices, may_wait=False).plant) is None:
        raise InputError(
            f"accept: {day} cannot be priced from these inputs, so nothing is accepted. Mend them."
        )
    keep_plant(settings.workspace, plant)
    notices.note(f"Accepted for the days to come: {' and '.join(settings.accept)}.")


def _draft(settings: PublishSettings, day: date, notices: Notices, may_wait: bool) -> _Draft:
    earlier = list(islice(Published(settings.workspace).before(day), _COMPARED_DAYS))
    if earlier:
        refuse_synthetic_town(settings.workspace, not settings.data.demand, earlier[0].synthetic)
    earlier = [each for each in earlier if each.synthetic == (not settings.data.demand)]
    try:
        return _afresh(Feeds(settings, day, Fallbacks(notices), bool(earlier), may_wait=may_wait), earlier)
    except Exception as error:  # not even a bug may leave customers without a price
        is_slip = isinstance(error, InputError) and not isinstance(error, CannotPrice)
        if not earlier or is_slip or settings.revise or isinstance(error, SpotPricesLate):
            raise
        fallbacks, last = Fallbacks(notices), earlier[0]
        cause = error if isinstance(error, CannotPrice) else repr(error)
        fallbacks.add(f"No price could be made from the inputs, so those of {last.day} are repeated.", cause)
        return _Draft(repeated(last, day, settings, fallbacks))


def _afresh(feeds: Feeds, earlier: list[Publication]) -> _Draft:
    """`earlier` are the days that were published before this one, the latest first."""
    known = known_at_issue(feeds)
    feeds, network, issue, demand = known.feeds, known.network, known.issue, known.demand
    settings, day, fallbacks, notices = feeds.settings, feeds.day, feeds.fallbacks, feeds.notices
    zone, records = network.timezone, Records.of(settings.workspace, settings.data)

    def price(pricer: Pricer, found: Fallbacks) -> PricedDay:
        return price_demand(pricer, issue, demand, records, found)

    serving = serving_plant(settings, known.pricer, price, fallbacks)
    pricer, priced, plan = serving.pricer, serving.day.priced, serving.day.plan
    if (true_up := true_up_to_publish(settings, pricer, issue, fallbacks)) is not None:
        priced = replace(priced, table=with_true_up(priced.table, {day: true_up}, pricer.settings, zone))
    temperature_c = expected_weather(issue, "temperature").mean(skipna=False)
    prices = [each.table["price"].mean() for each in earlier if each.currency == pricer.currency]
    fallbacks.judge(
        check_day(pricer.site, priced.table, issue.known_mw, temperature_c, feeds.champion, prices)
    )
    notices.note(*priced.notes)
    for warning in priced.warnings:
        fallbacks.warn(warning)

    plant_used, definition = plant_record(serving)
    tables = [
        network.readings,
        network.weather,
        known.learnt.as_of(issue.first_issued, settings.issue.days).weather_forecast,
        pricer.site.spot_price,
        network.own,
    ]
    later, later_notes = preview(demand, issue, pricer, plan, priced.table, fallbacks)
    credits = [note for note in notices.notes if note.startswith("Weather data by")]
    publication = Publication(
        **stamps(day, zone, settings.issue),
        currency=pricer.currency,
        model=demand.model,
        model_version=demand.version,
        trained_until=demand.trained_until and demand.trained_until.tz_convert(zone).to_pydatetime(),
        data_sha256=tables_sha256(tables),
        synthetic=not settings.data.demand,
        plant=plant_used,
        fallback=fallbacks.text,
        warnings=fallbacks.warnings,
        notes=[*demand.forecast.notes, *priced.notes, *priced.warnings, *later_notes, *credits],
        temperature_c=round(temperature_c, 1) if np.isfinite(temperature_c) else None,
        heat_mwh=priced.heat_mw[list(pricer.site.plant.producers)].sum().round(3).to_dict(),
        hours=hours_from(priced.table, zone),
        preview=later,
        change=price_change(earlier, issue, pricer, priced.table, notices, plant_used.sha256),
    )
    return _Draft(
        publication,
        {f"plants/{plant_used.sha256}.json": definition},
        serving.accepted,
        network.weather_forecast,
        StoredPlan.of(plan, records.synthetic, published=True) if plan else None,
    )
