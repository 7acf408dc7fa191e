"""One run of `publish`: which days it takes, how long it waits for spot prices, and who is told."""

import time
from contextlib import suppress
from datetime import date

import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.core.clock import DAY, days_between, local_day
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.network import network_timezone
from heatprice.workflows.alerts import faulty_addresses, send_alert
from heatprice.workflows.champion import on_champions_time
from heatprice.workflows.publish.day import publish_day
from heatprice.workflows.publish.fallbacks import SpotPricesLate
from heatprice.workspace.publication import Publication
from heatprice.workspace.published import Published
from heatprice.workspace.schedule import schedule_warnings

_MOST_MADE_UP = 31 * DAY
_RETRY = pd.Timedelta(minutes=2)


def publish(settings: PublishSettings, notices: Notices) -> list[Publication]:
    """The days that this run made. A day that fails does not keep the later ones from being published."""
    if settings.scheduled:
        settings = on_champions_time(settings)
    else:
        notices.warn(*schedule_warnings(settings.workspace))
    if settings.dry_run:
        notices.warn(*faulty_addresses(settings.alerts))
    made, failures = [], []
    for day in _days(settings, notices):
        try:
            publication = _when_spot_prices_are_out(settings, day, notices)
        except Exception as error:
            failures.append(error)
            send_alert(settings, f"the prices for {day} could not be published", [str(error)], notices)
            continue
        if publication:
            made.append(publication)
            what = "are a fallback" if publication.fallback else "call for a look"
            if lines := [*filter(None, [publication.fallback]), *publication.warnings]:
                details = f"For the causes and cures, run `heatprice publish day={day} dry_run=true`."
                send_alert(settings, f"the prices for {day} {what}", [*lines, details], notices)
    if failures:
        notices.warn(*map(str, failures[:-1]))
        raise failures[-1]
    return made


def spot_wait(settings: PublishSettings) -> pd.Timedelta:
    """How long after the issue time a scheduled run may still be waiting."""
    return pd.Timedelta(minutes=settings.spot_wait_minutes if settings.data.electricity else 0)


def _now() -> pd.Timestamp:
    return pd.Timestamp.now("UTC")


def _days(settings: PublishSettings, notices: Notices) -> list[date]:
    zone = network_timezone(settings)
    asked = settings.day or local_day(_now(), zone) + DAY
    if not settings.scheduled:
        return [asked]
    if settings.revise:
        raise InputError("revise: a scheduled run replaces no day. Leave out scheduled=true.")
    due, published = (
        min(asked, settings.issue.last_issued_day(_now(), zone)),
        Published(settings.workspace).days(),
    )
    if due < asked:
        notices.note(f"{asked} is left until its issue time.")
    first = max(min(published[0], due), due - _MOST_MADE_UP) if published else due
    if published and published[-1] + DAY < first:
        notices.warn(
            f"The days from {published[-1] + DAY} to {first - DAY} are too old to make up. Use day=."
        )
    return [day for day in days_between(first, due) if day not in published or day == due]


def _when_spot_prices_are_out(settings: PublishSettings, day: date, notices: Notices) -> Publication | None:
    zone = network_timezone(settings)
    deadline = settings.issue.issued(day, zone) + spot_wait(settings)
    while settings.scheduled and not settings.dry_run and _now() < deadline:
        with suppress(SpotPricesLate):
            return _attempt(settings, day, notices)
        notices.note(f"Waiting for the spot prices of {day}, until {deadline.tz_convert(zone):%H:%M}.")
        time.sleep(max(0.0, min(_RETRY, deadline - _now()).total_seconds()))
    return publish_day(settings, day, notices)


def _attempt(settings: PublishSettings, day: date, notices: Notices) -> Publication | None:
    """The fallbacks of an attempt that is given up were never taken, so they are not told."""
    said = Notices(quiet=True)
    try:
        return publish_day(settings, day, said, may_wait=True)
    except SpotPricesLate:
        said = Notices()
        raise
    finally:
        notices.note(*said.notes)
        notices.warn(*said.warnings)
