"""Show how the champion and the published prices are doing.

  heatprice status data.demand=meter.csv data.timezone=Europe/Stockholm plant_file=plant.yaml

Scores the published forecasts against the demand that came. Exits with 1 when someone should look.

  data.*, plant, plant_file, pricing.*   as for `heatprice publish`
  day                                    as it stood at this day's issue time (default: now)
  status.days                            how many published days to score (default: 28)
  status.max_age_days                    of the champion (default: 90)

Writes status.json, and scores.csv with each published hour beside its actual.
"""

import pandas as pd

from heatprice.config.settings import PublishSettings, Settings
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.status import check_status


def run(settings: Settings, notices: Notices) -> Outcome:
    status = check_status(settings.part(PublishSettings), settings.status, notices)
    parts = {"champion": status.champion, "published": status.published, "scores": status.scores}
    files = {"status.json": json_text({"format": 1, "findings": status.findings, **parts})}
    if status.hours is not None:
        files["scores.csv"] = csv_text(status.hours, status.timezone)
    return Outcome(
        files=files,
        replaces=["scores.csv"],
        tables={title.capitalize(): pd.DataFrame([row]) for title, row in parts.items() if row},
        metrics=status.scores,
        exit_code=int(bool(status.findings)),
    )
