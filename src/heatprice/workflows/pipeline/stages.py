"""Each stage loads what earlier ones left, takes one step, and hands back its files. dvc.yaml joins them."""

from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.forecast.features.supervectors import Supervectors, build_supervectors
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import DATASETS
from heatprice.forecast.metrics import by_demand_band
from heatprice.inputs.plant import load_pricer
from heatprice.pricing.rules import price_summary
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.pipeline.bundle import from_files, to_files
from heatprice.workflows.run import evaluate as evaluating
from heatprice.workflows.run import forecast as forecasting
from heatprice.workflows.run import present
from heatprice.workflows.run import price as pricing
from heatprice.workflows.run.prepare import Prepared, prepare
from heatprice.workflows.training import train_dataset, trainable

STAGES, REPORTS = Path("stages"), Path("reports")

Files = dict[str, Any]  # contents, by path in the workspace
T = TypeVar("T")


def clean(settings: Settings, notices: Notices) -> Files:
    return _saved(prepare(settings, notices), "clean", notices)


def zscore(settings: Settings, notices: Notices) -> Files:
    prepared = _loaded(Prepared, "clean")
    return _saved(ZScore.fit(prepared.history, prepared.training_end), "zscore", notices)


def supervectors(settings: Settings, notices: Notices) -> Files:
    prepared, scale = _loaded(Prepared, "clean"), _loaded(ZScore, "zscore")
    windows = build_supervectors(prepared.history, scale, settings.model, prepared.training_end)
    return {f"{STAGES}/supervectors.bin": windows.to_bytes()}


def train(settings: Settings, notices: Notices, dataset: str) -> Files:
    history = _loaded(Prepared, "clean").history
    windows = Supervectors.from_bytes((STAGES / "supervectors.bin").read_bytes())
    if dataset not in trainable(history, windows, settings, notices):
        print(f"Dataset {dataset} is skipped.")
        return _saved(None, f"train/{dataset}", notices)
    return _saved(train_dataset(history, windows, settings, dataset), f"train/{dataset}", notices)


def evaluate(settings: Settings, notices: Notices) -> Files:
    prepared = _loaded(Prepared, "clean")
    trained = [name for name in DATASETS if (STAGES / "train" / name / "result").exists()]
    forecasters = [_loaded(Forecaster, f"train/{name}") for name in trained]
    result = evaluating.evaluate(prepared, forecasters, settings, notices)
    chosen = result.forecaster
    described = {"network": prepared.network.name, "model": chosen.name, "dataset": chosen.dataset}
    weather = "forecast" if prepared.history.weather_forecast is not None else "measured"
    return _saved(result, "evaluate", notices) | {
        f"{REPORTS}/metrics.json": json_text(result.metrics | described | {"weather": weather}),
        f"{REPORTS}/backtest.csv": csv_text(result.backtest, prepared.network.timezone),
        f"{REPORTS}/datasets.csv": csv_text(result.datasets.reset_index()),
        f"{REPORTS}/demand_bands.csv": csv_text(by_demand_band(result.backtest).reset_index()),
    }


def forecast(settings: Settings, notices: Notices) -> Files:
    outlook = forecasting.look_ahead(_loaded(Prepared, "clean").network, settings)
    dataset = _loaded(evaluating.Evaluation, "evaluate").forecaster.dataset
    return _saved(forecasting.forecast(outlook, dataset, settings, notices), "forecast", notices)


def price(settings: Settings, notices: Notices) -> Files:
    prepared, coming = _loaded(Prepared, "clean"), _loaded(forecasting.Forecast, "forecast")
    pricer = load_pricer(settings, prepared.network, notices, coming.outlook.history.hours["demand_mw"])
    day = pricing.price(pricer, prepared, coming, settings.day, notices)
    backtest = _loaded(evaluating.Evaluation, "evaluate").backtest
    cost = pricing.cost_of_error(pricer, prepared, backtest, notices)
    described = {"network": prepared.network.name, "currency": day.currency, "note": pricer.site.plant.note}
    return _saved(day, "price", notices) | {
        **to_files(pd.Series(cost, name="value", dtype=float), f"{STAGES}/price/cost_of_error"),
        f"{REPORTS}/prices.csv": csv_text(day.table, prepared.network.timezone),
        f"{REPORTS}/price_metrics.json": json_text(price_summary(day.table) | cost | described),
    }


def report(settings: Settings, notices: Notices) -> Outcome:
    """All that `heatprice run` would have given."""
    for stage in ("clean", *(f"train/{name}" for name in DATASETS), "evaluate", "forecast", "price"):
        told = from_files(Notices, STAGES / stage / "notices")
        notices.note(*told.notes)
        notices.warn(*told.warnings)
    prepared, day = _loaded(Prepared, "clean"), _loaded(pricing.DayPrices, "price")
    evaluation = _loaded(evaluating.Evaluation, "evaluate")
    cost = from_files(pd.Series, STAGES / "price" / "cost_of_error").to_dict()
    outcome = present.backtest_outcome(prepared, evaluation, cost, day.currency, settings, notices, day)
    return present.with_day(outcome, prepared, _loaded(forecasting.Forecast, "forecast").forecaster, day)


def _saved(result: object, stage: str, notices: Notices) -> Files:
    return to_files(result, f"{STAGES}/{stage}/result") | to_files(notices, f"{STAGES}/{stage}/notices")


def _loaded(kind: type[T], stage: str) -> T:
    return from_files(kind, STAGES / stage / "result")
