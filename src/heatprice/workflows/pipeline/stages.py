"""Each stage loads what earlier ones left, takes one step, and hands back its files. dvc.yaml joins them."""

from importlib.metadata import version
from itertools import takewhile
from pathlib import Path
from typing import Any, TypeVar

from heatprice.config.settings import NetworkSettings, PlantSettings, Settings
from heatprice.core.files import csv_text, json_text, write_atomically
from heatprice.core.notices import Notices
from heatprice.forecast.features.supervectors import Supervectors, build_supervectors
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.metrics import by_demand_band
from heatprice.forecast.spec import DATASETS
from heatprice.inputs.plant import load_pricer
from heatprice.pricing.rules import price_summary
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.pipeline.bundle import from_files, to_files
from heatprice.workflows.pipeline.records import require_watched
from heatprice.workflows.run import backtest, next_day, present
from heatprice.workflows.run.backtest import Evaluation, Prepared, prepare
from heatprice.workflows.run.issued_prices import IssuedPrices, issued_prices
from heatprice.workflows.run.next_day import DayPrices, NextDay
from heatprice.workflows.training import train_for, trainable

STAGES, REPORTS = Path("stages"), Path("reports")
_WRITTEN_BY = STAGES / "clean" / "version"

Files = dict[str, Any]  # contents, by path in the workspace
T = TypeVar("T")


def clean(settings: Settings, notices: Notices) -> Files:
    noise = settings.backtest.weather_noise
    prepared = prepare(
        settings.part(NetworkSettings), settings.split, noise, settings.seed, notices, settings.workspace
    )
    return _saved(prepared, "clean", notices) | {str(_WRITTEN_BY): version("heatprice")}


def zscore(settings: Settings, notices: Notices) -> Files:
    test = _loaded(Prepared, "clean").test
    return _saved(ZScore.fit(test.history, test.first_issued), "zscore", notices)


def supervectors(settings: Settings, notices: Notices) -> Files:
    test, scale = _loaded(Prepared, "clean").test, _loaded(ZScore, "zscore")
    windows = build_supervectors(test.history, scale, settings.model.supervector_hours, test.first_issued)
    return {f"{STAGES}/supervectors.bin": windows.to_bytes()}


def train(settings: Settings, notices: Notices, dataset: str) -> Files:
    test = _loaded(Prepared, "clean").test
    windows = Supervectors.from_bytes((STAGES / "supervectors.bin").read_bytes())
    if dataset not in trainable(test.history, windows, settings.dataset, notices):
        print(f"Dataset {dataset} is skipped.")
        return _saved(None, f"train/{dataset}", notices)
    return _saved(
        train_for(test, settings.model, dataset, settings.seed, windows), f"train/{dataset}", notices
    )


def evaluate(settings: Settings, notices: Notices) -> Files:
    prepared = _loaded(Prepared, "clean")
    trained = [name for name in DATASETS if (STAGES / "train" / name / "result").exists()]
    forecasters = [_loaded(Forecaster, f"train/{name}") for name in trained]
    result = backtest.evaluate(prepared, forecasters, settings.backtest, settings.seed, notices)
    chosen = result.forecaster
    described = {"network": prepared.network.name, "model": chosen.name, "dataset": chosen.dataset}
    weather = "forecast" if prepared.test.history.weather_forecast is not None else "measured"
    return _saved(result, "evaluate", notices) | {
        f"{REPORTS}/metrics.json": json_text(result.metrics | described | {"weather": weather}),
        f"{REPORTS}/backtest.csv": csv_text(result.backtest, prepared.network.timezone),
        f"{REPORTS}/datasets.csv": csv_text(result.datasets.reset_index()),
        f"{REPORTS}/demand_bands.csv": csv_text(by_demand_band(result.backtest).reset_index()),
    }


def forecast(settings: Settings, notices: Notices) -> Files:
    issue = next_day.look_ahead(_loaded(Prepared, "clean").network, settings.part(NetworkSettings))
    tested = _loaded(Evaluation, "evaluate").forecaster
    return _saved(next_day.forecast_ahead(issue, tested, settings.seed, notices), "forecast", notices)


def price(settings: Settings, notices: Notices) -> Files:
    prepared, coming = _loaded(Prepared, "clean"), _loaded(NextDay, "forecast")
    pricer = load_pricer(settings.part(PlantSettings), prepared.network, notices, coming.issue.known_mw)
    if pricer.follows_plan(next_day.choose_day(pricer, coming.issue)) or pricer.settings.true_up:
        require_watched(notices)
    day = next_day.price(
        pricer, prepared.network, coming, settings.day, notices, Records.of(settings.workspace, settings.data)
    )
    tested = _loaded(Evaluation, "evaluate")
    issued = issued_prices(pricer, prepared, tested.backtest, settings.data, notices, tested.horizons)
    described = {"network": prepared.network.name, "currency": day.currency, "note": pricer.site.plant.note}
    return _saved(day, "price", notices) | {
        **to_files(issued, f"{STAGES}/price/issued"),
        f"{REPORTS}/prices.csv": csv_text(day.table, prepared.network.timezone),
        f"{REPORTS}/price_metrics.json": json_text(price_summary(day.table) | issued.scores | described),
    }


def report(settings: Settings, notices: Notices) -> Outcome:
    """All that `heatprice run` would have given."""
    for stage in ("clean", *(f"train/{name}" for name in DATASETS), "evaluate", "forecast", "price"):
        told = from_files(Notices, STAGES / stage / "notices")
        notices.note(*told.notes)
        notices.warn(*told.warnings)
    prepared, day = _loaded(Prepared, "clean"), _loaded(DayPrices, "price")
    evaluation = _loaded(Evaluation, "evaluate")
    issued = from_files(IssuedPrices, STAGES / "price" / "issued")
    coming, files = _loaded(NextDay, "forecast"), settings.part(PlantSettings).files
    return present.run_outcome(prepared, evaluation, issued, coming, day, files, notices)


STEPS = (clean, zscore, supervectors, train, evaluate, forecast, price)


def run_stage(name: str, settings: Settings, notices: Notices, *dataset: str) -> None:
    step: Any = next(step for step in STEPS if step.__name__ == name)
    for file, content in step(settings, notices, *dataset).items():
        write_atomically(Path(file), content)


def renew_before(name: str, settings: Settings) -> None:
    """Redo the stages that another release left. DVC takes them as done until `heatprice params` is run."""
    if name == "clean" or (_WRITTEN_BY.is_file() and _WRITTEN_BY.read_text() == version("heatprice")):
        return
    print("Another version of heatprice left stages/, so they are made again. Run `heatprice params`.")
    for earlier in takewhile(lambda each: each != name, (step.__name__ for step in STEPS)):
        for dataset in [[each] for each in DATASETS] if earlier == "train" else [[]]:
            run_stage(earlier, settings, Notices(quiet=True), *dataset)


def _saved(result: object, stage: str, notices: Notices) -> Files:
    return to_files(result, f"{STAGES}/{stage}/result") | to_files(notices, f"{STAGES}/{stage}/notices")


def _loaded(kind: type[T], stage: str) -> T:
    return from_files(kind, STAGES / stage / "result")
