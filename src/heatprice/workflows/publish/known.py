"""What a day's publication and its production plan both start from: the checked inputs and the forecast."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import pandas as pd

from heatprice.config.settings import PublishSettings
from heatprice.core.clock import local_day
from heatprice.core.errors import InputError
from heatprice.inputs.network import network_timezone
from heatprice.inputs.series import Inputs
from heatprice.inputs.weather.past_forecasts import with_past_forecasts
from heatprice.pricing.pricer import Pricer
from heatprice.workflows.champion import as_trained
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.demand import DayDemand, forecast_demand, serving_model
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks
from heatprice.workflows.publish.feeds import Feeds

_FURTHEST_AHEAD = timedelta(days=31)


@dataclass(frozen=True, eq=False)
class KnownAtIssue:
    feeds: Feeds  # with the champion, and the settings that it was trained for
    network: Inputs
    learnt: Inputs  # the same, with the archive of weather forecasts
    issue: Issue
    demand: DayDemand

    def pricer(self, settings: PublishSettings, fallbacks: Fallbacks) -> Pricer:
        feeds = replace(self.feeds, settings=settings, fallbacks=fallbacks)
        return feeds.pricer(self.network, self.issue.known_mw)


def known_at_issue(feeds: Feeds) -> KnownAtIssue:
    settings, day, fallbacks, notices = feeds.settings, feeds.day, feeds.fallbacks, feeds.notices
    zone = network_timezone(settings)
    model = serving_model(settings, zone, fallbacks)
    settings = as_trained(settings, model.forecaster.spec, notices) if model else settings
    feeds = replace(feeds, settings=settings, champion=model.forecaster if model else None)
    network = feeds.network()
    _refuse_distant(day, network)
    learnt = with_past_forecasts(
        network, settings, settings.workspace, settings.issue.issued(day, zone), notices
    )
    issue = Issue.of(learnt, settings.issue, [day], model.forecaster.trained_until if model else None)
    if not issue.known_mw.max() > 0:
        raise CannotPrice(f"data.demand: has no heat before the issue time of {day}. Check the file.")
    demand = forecast_demand(model, issue, settings.seed, fallbacks)
    notices.note(*(note for note in demand.forecast.notes if note not in notices.warnings))
    notices.note(*demand.later_notes)
    return KnownAtIssue(feeds, network, learnt, issue, demand)


def _refuse_distant(day: date, network: Inputs) -> None:
    """A published day stays, so a slip in the year must not publish one."""
    last_reading = network.readings["demand_mw"].last_valid_index() or network.readings.index[0]
    latest = local_day(max(pd.Timestamp.now("UTC"), last_reading), network.timezone)
    if day > latest + _FURTHEST_AHEAD:
        raise InputError(f"day: {day} is more than a month ahead. Publish it on the day before.")
