"""Choose a dataset on the validation days, then forecast and price past days as they would be issued."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import pandas as pd

from heatprice.config.settings import BacktestSettings, NetworkSettings, SplitSettings
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import with_weather_noise
from heatprice.forecast.horizons import forecast_horizons
from heatprice.forecast.importance import input_importance
from heatprice.forecast.metrics import score
from heatprice.forecast.models.registry import chosen_model
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.network import read_network
from heatprice.inputs.series import Inputs, sound_mw
from heatprice.inputs.weather.past_forecasts import fetch_past_runs, with_past_forecasts
from heatprice.workflows.issue import Issue
from heatprice.workflows.run.days import days_to_test, next_day
from heatprice.workflows.training import best_on_validation, train_for, validation_nmae_pct

NOISE_ON_A_FORECAST = "backtest.weather_noise: data.weather_forecast has its own error. Leave one out."


@dataclass(frozen=True, eq=False)
class Prepared:
    network: Inputs
    cleansed: pd.DataFrame  # with hindsight, to judge forecasts by
    test: Issue


@dataclass(frozen=True, eq=False)
class Evaluation:
    forecaster: Forecaster  # the chosen one
    backtest: pd.DataFrame
    models: pd.DataFrame  # metrics by model, on the chosen dataset; the chosen model comes first
    datasets: pd.DataFrame  # metrics by dataset, each trained once
    importance: pd.Series
    horizons: pd.DataFrame  # the chosen model's forecasts for every day ahead

    @property
    def metrics(self) -> dict[str, float]:
        return self.models.to_dict("records")[0]


def prepare(
    source: NetworkSettings,
    split: SplitSettings,
    weather_noise: float,
    seed: int,
    notices: Notices,
    workspace: Path = Path(),
) -> Prepared:
    """Read and cleanse, and set the test period apart."""
    if weather_noise and source.data.weather_forecast:
        raise InputError(NOISE_ON_A_FORECAST)
    network = read_network(source, notices, need_weather=True)
    fetch_past_runs(network, source, workspace, notices)
    latest = source.issue.issued(source.day or next_day(network), network.timezone)
    network = with_past_forecasts(network, source, workspace, latest, notices, published=False)
    return set_test_apart(network, source.issue, split, weather_noise, seed, notices)


def set_test_apart(
    network: Inputs,
    spec: ForecastSpec,
    split: SplitSettings,
    weather_noise: float,
    seed: int,
    notices: Notices,
) -> Prepared:
    test = Issue.of(network, spec, days_to_test(network, split, notices))
    if weather_noise:
        test = replace(test, history=with_weather_noise(test.history, seed, weather_noise))
        notices.note(
            f"The test's weather forecast is synthetic: measured weather plus {weather_noise:g} x a typical "
            "error."
        )
    return Prepared(network, network.cleansed, test)


def evaluate(
    prepared: Prepared,
    forecasters: Sequence[Forecaster],
    settings: BacktestSettings,
    seed: int,
    notices: Notices,
) -> Evaluation:
    test, chosen = prepared.test, best_on_validation(forecasters)
    periods = _periods(prepared, settings.retrain_every_days)

    def tested(forecaster: Forecaster, issues: list[Issue]) -> pd.DataFrame:
        """It is trained again for each issue after the first."""
        models = [
            forecaster,
            *(train_for(each, forecaster.model, forecaster.dataset, seed) for each in issues[1:]),
        ]
        forecasts = [
            each.checked(forecast_horizons(model, each.history, each.days), model, notices.warn)
            if forecaster is chosen
            else each.forecast(model, notices.warn)
            for each, model in zip(issues, models, strict=True)
        ]
        if forecaster is chosen and len(issues) == 1:
            notices.note(*forecasts[0].notes)
        frame = pd.concat([forecast.hours for forecast in forecasts])
        actual_mw = sound_mw(prepared.cleansed).reindex(frame.index).to_numpy()
        frame.insert(frame.columns.get_loc("forecast_mw"), "actual_mw", actual_mw)
        return frame

    def metrics(forecaster: Forecaster, frame: pd.DataFrame) -> dict[str, float]:
        return {
            "validation_nmae_pct": validation_nmae_pct(forecaster),
            **score(_next_day(frame), test.history.timezone),
        }

    # A blend's members are trained already, and serve as baselines unless they would be retrained.
    rivals = {} if settings.retrain_every_days else chosen.members_alone
    for name in settings.baselines:
        if name not in (chosen.name, *rivals):
            rivals[name] = train_for(test, chosen_model({"name": name}), chosen.dataset, seed)
    once = {forecaster: tested(forecaster, [test]) for forecaster in forecasters}
    frames = {chosen: tested(chosen, periods) if len(periods) > 1 else once[chosen]}
    frames |= {rival: tested(rival, periods) for rival in rivals.values()}
    if _next_day(frames[chosen])["actual_mw"].isna().all():
        notices.warn("No hour of the test period has a sound reading, so the forecasts cannot be scored.")
    return Evaluation(
        forecaster=chosen,
        backtest=_next_day(frames[chosen]),
        models=_table({each.name: metrics(each, frame) for each, frame in frames.items()}, "model"),
        datasets=_table({each.dataset: metrics(each, frame) for each, frame in once.items()}, "dataset"),
        importance=input_importance(chosen, test.history, test.days, seed),
        horizons=frames[chosen],
    )


def _next_day(frame: pd.DataFrame) -> pd.DataFrame:
    return frame[frame["days_ahead"] == 1].drop(columns="days_ahead") if "days_ahead" in frame else frame


def _periods(prepared: Prepared, retrain_every_days: int | None) -> list[Issue]:
    """The test days that each model serves."""
    test, every = prepared.test, retrain_every_days or len(prepared.test.days)
    first, *later = (
        list(days) for _, days in groupby(test.days, lambda day: (day - test.days[0]).days // every)
    )
    network = replace(prepared.network, weather_forecast=test.history.weather_forecast)
    return [replace(test, days=first), *(Issue.of(network, test.history.spec, days) for days in later)]


def _table(rows: dict[str, dict[str, float]], name: str) -> pd.DataFrame:
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(name)
