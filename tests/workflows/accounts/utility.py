"""A utility whose accounts can be worked out by hand, and a quick way to publish many days."""

from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import issue_time, wall_clock
from heatprice.pricing.ledger.accounts import hours_between
from heatprice.workspace.publication import PlantUsed, Publication, hours_from
from heatprice.workspace.published import Published
from tests.files import PLANT
from tests.pricing.pricers import ZONE, pricer

# Heat costs 25 a MWh to make, and the boiler 10 an hour to own. The pipes cost 20 an hour, and lose a fifth.
PIPES = {"loss_share": 0.2, "fixed_om_per_year": 175_200, "variable_om_per_mwh": 5, "fees_per_year": 36_500}
WITH_PIPES = PLANT | {"distribution": PIPES}


def seasonal_mw(first="2024-01-01", last="2026-12-31"):
    """30 MW from October to March, and 10 MW in the other months."""
    hours = hours_between(date.fromisoformat(first), date.fromisoformat(last), ZONE)
    return pd.Series(np.where(np.isin(wall_clock(hours, ZONE).month, range(4, 10)), 10.0, 30.0), hours)


def during(hourly, first, last):
    return hourly.tz_convert(ZONE).loc[first:last].tz_convert("UTC")


def flat_prices(first, last, price):
    parts = {"demand_mw": 1.0, "price": price, "fuel": price, "capital": 0.0, "om": 0.0, "profit": 0.0}
    return pd.DataFrame(parts, seasonal_mw(first, last).index)


def publish_days(workspace, prices, currency="EUR", synthetic=False, zone=ZONE):
    """Store a table of prices as published days."""
    published, at = Published(workspace), pricer(PLANT).issue_time
    published.folder.mkdir(parents=True, exist_ok=True)
    price, demand_mw = prices["price"], prices["demand_mw"]
    prices = prices.assign(price_p10=price, price_p90=price, demand_p10_mw=demand_mw, demand_p90_mw=demand_mw)
    for day, table in prices.groupby(wall_clock(prices.index, zone).date):
        issued = issue_time(day, zone, at).to_pydatetime()
        publication = Publication(
            day=day,
            timezone=zone,
            issued=issued,
            created=issued,
            currency=currency,
            model="by hand",
            model_version=None,
            trained_until=None,
            data_sha256="",
            synthetic=synthetic,
            plant=PlantUsed(name="plant.yaml", note=None, sha256=""),
            fallback=None,
            notes=[],
            temperature_c=None,
            heat_mwh={},
            hours=hours_from(table, zone),
        )
        published.path(day).write_text(publication.to_json())
