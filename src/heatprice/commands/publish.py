"""Forecast and price a day with the champion, and publish it.

  heatprice publish data.demand=meter.csv data.weather=weather.csv data.timezone=Europe/Stockholm
  heatprice publish day=2026-01-15      (the synthetic town's next day)

Only what was known at 14:00 on the day before is used. If an input or the model fails, there is still a
price, with a wider band and the reason in `fallback`. A day that is published already is left as it is.

  day                               YYYY-MM-DD (default: tomorrow in the network's zone)
  revise=REASON                     replace a published day, and keep the earlier file
  data.*, open_meteo.*              as for `heatprice run`
  plant, plant_file, pricing.*      as for `heatprice price`

Writes published/YYYY-MM-DD.json and .csv in the workspace.
"""

from datetime import timedelta

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.clock import local_day
from heatprice.core.notices import Notices
from heatprice.pricing.rules import price_summary
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.publish.day import make_edition
from heatprice.workflows.publish.sources import network_timezone
from heatprice.workspace.published import Published
from heatprice.workspace.state import one_at_a_time


def run(settings: Settings, notices: Notices) -> Outcome:
    zone, published = network_timezone(settings), Published(settings.workspace)
    day = settings.day or local_day(pd.Timestamp.now("UTC"), zone) + timedelta(days=1)
    with one_at_a_time(settings.workspace, "publish"):
        if published.path(day).exists() and not settings.revise:
            published.mend_csv(published.read(day))
            notices.note(f"{published.path(day)}: is published, and stays. To replace it, add revise=REASON.")
            return Outcome()
        edition = make_edition(settings, day, next(published.before(day), None), notices)
        publication = published.write(edition.publication, edition.records, settings.revise)
    notices.note(
        f"Published {published.path(day)}, revision {publication.revision}, from {publication.model}."
    )
    summary = price_summary(publication.table)
    title = f"Prices for {day} in {publication.currency}/MWh"
    return Outcome(tables={title: pd.DataFrame([summary])}, metrics=summary)
