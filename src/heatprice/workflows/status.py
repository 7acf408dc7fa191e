"""Published days beside the demand that came."""

from collections.abc import Sequence

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.clock import wall_clock
from heatprice.core.notices import Notices
from heatprice.inputs.history import sound_mw
from heatprice.inputs.network import Inputs
from heatprice.inputs.plant import load_pricer
from heatprice.pricing.recovery import recovery
from heatprice.workflows.publish.stand_ins import naive_mw
from heatprice.workspace.publication import Publication

_AS_FORECAST = {"demand_mw": "forecast_mw", "demand_p10_mw": "p10_mw", "demand_p90_mw": "p90_mw"}


def beside_actuals(publications: Sequence[Publication], network: Inputs) -> pd.DataFrame:
    """The published hours in order, with `actual_mw` where the meter is sound, and `naive_mw`."""
    demand_mw = network.cleansed["demand_mw"]
    days = [
        each.table.assign(naive_mw=naive_mw(demand_mw, each.day, each.timezone)).rename(columns=_AS_FORECAST)
        for each in publications
    ]
    hours = pd.concat(days).sort_index()[["forecast_mw", "p10_mw", "p90_mw", "naive_mw", "price"]]
    return hours.assign(actual_mw=sound_mw(network.cleansed))


def revenue(
    hours: pd.DataFrame, currency: str, network: Inputs, settings: Settings, notices: Notices
) -> dict[str, float]:
    """The published prices against those that the actual demand gives with today's plant. Empty if none."""
    pricer = load_pricer(settings, network, notices)
    if pricer.currency != currency:
        notices.warn(f"The prices are in {currency} and the plant in {pricer.currency}. Give the same plant.")
        return {}
    days = pd.Index(wall_clock(hours.index, network.timezone).date)
    hours = hours[days.isin(pricer.site.whole_days(hours.index))]
    if hours["actual_mw"].isna().all():
        return {}
    hindsight = pricer.price_days(
        hours["actual_mw"].fillna(hours["forecast_mw"]), network.cleansed["demand_mw"]
    )
    return recovery(pricer, hours["price"], hindsight, hours["actual_mw"])
