"""Forecast and price a day with the champion, and publish it.

  heatprice publish data.demand=meter.csv data.weather=weather.csv data.timezone=Europe/Stockholm
  heatprice publish day=2026-01-15      (the synthetic town's next day)

Only what was known at the day's issue time is used. If an input is missing or impossible, or the model
fails, there is still a price, with a wider band and the reason in `fallback`. What is only unusual is
used, and listed in `warnings`. A day that is published already is left as it is.

  day                               YYYY-MM-DD (default: tomorrow in the network's zone)
  dry_run=true                      show the prices and the findings, and store nothing
  revise=REASON                     replace a published day, and keep the earlier file
  checks.max_price_move             a change of the plant that moves the price by more is a warning (0.1)
  checks.hold=true                  after such a change, the last accepted plant serves until accept=plant
  accept=inputs                     use the files as they are, whatever the checks find
  alerts.urls                       Apprise addresses that are told of fallbacks and warnings
  scheduled=true                    make up missed days, leave tomorrow until its issue time, and wait
                                    up to spot_wait_minutes (90) for late spot prices
  data.*, open_meteo.*              as for `heatprice run`
  plant, plant_file, pricing.*      as for `heatprice price`

Writes published/YYYY-MM-DD.json and .csv in the workspace.
"""

import pandas as pd

from heatprice.config.settings import PublishSettings, Settings
from heatprice.core.notices import Notices
from heatprice.pricing.rules import price_summary
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.publish.runs import publish


def run(settings: Settings, notices: Notices) -> Outcome:
    tables, summary = {}, {}
    for publication in publish(settings.part(PublishSettings), notices):
        title, hours = f"Prices for {publication.day} in {publication.currency}/MWh", publication.table
        if settings.dry_run:
            clock = hours.index.tz_convert(publication.timezone).strftime("%H:%M")
            tables[f"{title}, by the hour"] = hours.set_axis(clock).reset_index(names="time")
        summary = price_summary(hours)
        tables[title] = pd.DataFrame([summary])
    return Outcome(tables=tables, metrics=summary)
