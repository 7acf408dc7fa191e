from datetime import time

import pandas as pd
import yaml

from heatprice.core.shipped import SHIPPED_CONF
from heatprice.network.dispatch.single_node import dispatch_with_stores
from heatprice.plant.plant import Plant
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.settings import PricingSettings
from heatprice.pricing.site import Site

ZONE = "Europe/Stockholm"
REPORT_PLANT = yaml.safe_load((SHIPPED_CONF / "plant" / "report.yaml").read_text())


def hourly(values, start="2026-01-05"):
    hours = pd.date_range(start, periods=len(values), freq="h", tz=ZONE).tz_convert("UTC")
    return pd.Series(values, hours, dtype=float)


def pricer(plant, spot=None, outdoor_c=None, **settings):
    site = Site(Plant.model_validate(plant), ZONE, dispatch_with_stores, spot, outdoor_c)
    return Pricer(site, PricingSettings(**settings), time(14))
