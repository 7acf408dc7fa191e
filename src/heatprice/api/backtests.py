"""A model's forecasts for past days."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from heatprice.api.arguments import notices_for
from heatprice.api.forecasts import ModelChoice, require_weather, training_settings
from heatprice.api.results import Backtest, on_local_clock
from heatprice.config.settings import TrainingSettings
from heatprice.core.errors import InputError
from heatprice.inputs.series import Inputs
from heatprice.workflows.run.backtest import NOISE_ON_A_FORECAST, evaluate, set_test_apart
from heatprice.workflows.training import train_each


def backtest(
    network: Inputs,
    *,
    model: ModelChoice = "blend",
    dataset: str = "best",
    day: date | str | None = None,
    seed: int = 0,
    issue: Mapping[str, Any] | None = None,
    test_start: date | str | None = None,
    test_end: date | str | None = None,
    retrain_every_days: int | None = None,
    weather_noise: float = 0,
    baselines: Sequence[str] | None = None,
) -> Backtest:
    """Train once, then forecast each test day as it would have been issued, as `heatprice backtest` does.

    Args:
        network: From `read`.
        model: As for `fit`.
        dataset: As for `fit`.
        day: Use only what `fit` would for this day, so that the test ends before it.
        seed: As for `fit`.
        issue: As for `fit`.
        test_start: The first local day. By default the test is the last year, or third of the history.
        test_end: The last one.
        retrain_every_days: Train again this often.
        weather_noise: 1 adds the error of a typical weather forecast to the measured weather.
        baselines: Any of `"naive"`, `"ridge"` and `"lightgbm"`. By default all three.
    """
    require_weather(network)
    if weather_noise and network.weather_forecast is not None:
        raise InputError(NOISE_ON_A_FORECAST)
    keys = {"retrain_every_days": retrain_every_days, "weather_noise": weather_noise, "baselines": baselines}
    settings = training_settings(
        network,
        model,
        dataset=dataset,
        day=day,
        seed=seed,
        issue=issue,
        split={"test_start": test_start, "test_end": test_end},
        backtest={key: value for key, value in keys.items() if value is not None},
    )
    notices, zone, spec = notices_for(network), network.timezone, settings.issue
    known = network.as_of(spec.issued(settings.day, zone), spec.days) if settings.day else network
    prepared = set_test_apart(known, spec, settings.split, settings.backtest.weather_noise, seed, notices)
    forecasters = train_each(prepared.test, settings.part(TrainingSettings), notices)
    result = evaluate(prepared, forecasters, settings.backtest, seed, notices)
    hours, horizons = on_local_clock(result.backtest, zone), on_local_clock(result.horizons, zone)
    return Backtest(hours, result.metrics, result.models, result.datasets, horizons)
