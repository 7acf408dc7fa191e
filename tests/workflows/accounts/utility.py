"""A utility whose accounts can be worked out by hand, and a quick way to publish many days."""

from datetime import date

import numpy as np
import pandas as pd

from heatprice.core.clock import wall_clock
from heatprice.pricing.ledger.accounts import hours_between
from heatprice.workspace.published import Published
from tests.files import PLANT
from tests.pricing.pricers import ZONE
from tests.published_days import publish_days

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


def publish_prices(workspace, prices, currency="EUR"):
    """Store a table of prices as published days."""
    by_day = prices.groupby(wall_clock(prices.index, ZONE).date)
    publish_days(workspace, by_day.groups, lambda hours: prices["price"][hours].to_numpy(), ZONE, currency)
    for day, true_up in by_day["true_up"].first().items() if "true_up" in prices else ():
        path = Published(workspace).path(day)
        path.write_text(path.read_text().replace('"profit":', f'"true_up": {true_up}, "profit":'))
