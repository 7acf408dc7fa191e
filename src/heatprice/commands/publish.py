"""Forecast and price a day with the champion, and publish it.

  heatprice publish data.demand=meter.csv data.weather=weather.csv data.timezone=Europe/Stockholm
  heatprice publish day=2026-01-15      (the synthetic town's next day)

Only what was known at the day's issue time is used. If an input or the model fails, there is still a
price, with a wider band and the reason in `fallback`. A day that is published already is left as it is.

  day                               YYYY-MM-DD (default: tomorrow in the network's zone)
  revise=REASON                     replace a published day, and keep the earlier file
  data.*, open_meteo.*              as for `heatprice run`
  plant, plant_file, pricing.*      as for `heatprice price`

Writes published/YYYY-MM-DD.json and .csv in the workspace.
"""

import pandas as pd

from heatprice.config.settings import PublishSettings, Settings
from heatprice.core.notices import Notices
from heatprice.pricing.rules import price_summary
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.publish.day import publish


def run(settings: Settings, notices: Notices) -> Outcome:
    if (publication := publish(settings.part(PublishSettings), notices)) is None:
        return Outcome()
    summary = price_summary(publication.table)
    title = f"Prices for {publication.day} in {publication.currency}/MWh"
    return Outcome(tables={title: pd.DataFrame([summary])}, metrics=summary)
