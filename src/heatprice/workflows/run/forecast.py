"""Train on all that is known, and forecast the day to be priced."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.clock import issue_time
from heatprice.core.notices import Notices
from heatprice.forecast.dayahead import forecast_days, input_notes
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import History
from heatprice.inputs.history import history_for
from heatprice.inputs.network import Inputs
from heatprice.workflows.run.days import days_to_price
from heatprice.workflows.training import supervectors_until, train_dataset


@dataclass(frozen=True, eq=False)
class Outlook:
    """The days that may be priced, the latest first, and what is known for them."""

    days: list[date]
    history: History


@dataclass(frozen=True, eq=False)
class Forecast:
    outlook: Outlook
    forecaster: Forecaster
    hours: pd.DataFrame


def look_ahead(network: Inputs, settings: Settings) -> Outlook:
    days = days_to_price(network, settings.day)
    if not settings.data.electricity:  # with spot prices, only the plant can tell which day they must cover
        days = days[:1]
    return Outlook(days, history_for(network, days))


def forecast(outlook: Outlook, dataset: str, settings: Settings, notices: Notices) -> Forecast:
    history = outlook.history
    supervectors = supervectors_until(history, settings, issue_time(outlook.days[-1], history.timezone))
    forecaster = train_dataset(history, supervectors, settings, dataset)
    notices.note(*input_notes(forecaster, history, outlook.days[:1]))
    return Forecast(outlook, forecaster, forecast_days(forecaster, history, outlook.days))
