"""Read and cleanse, and set the test period apart."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.clock import issue_time
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.forecast.history import History, with_weather_noise
from heatprice.inputs.history import history_for
from heatprice.inputs.network import Inputs, read_network
from heatprice.workflows.run.days import days_to_test


@dataclass(frozen=True, eq=False)
class Prepared:
    network: Inputs
    cleansed: pd.DataFrame  # with hindsight, to judge forecasts by
    history: History  # as it was known, to make them from
    test_days: list[date]

    @property
    def training_end(self) -> pd.Timestamp:
        return issue_time(self.test_days[0], self.network.timezone)


def prepare(settings: Settings, notices: Notices) -> Prepared:
    network = read_network(settings, notices, need_weather=True)
    days = days_to_test(network, settings.split, notices)
    history = history_for(network, days)
    if scale := settings.backtest.weather_noise:
        if settings.data.weather_forecast:
            raise InputError(
                "backtest.weather_noise: data.weather_forecast has its own error. Leave one out."
            )
        history = with_weather_noise(history, settings.seed, scale)
        notices.note(
            f"The test's weather forecast is synthetic: measured weather plus {scale:g} x a typical error."
        )
    return Prepared(network, network.cleansed, history, days)
