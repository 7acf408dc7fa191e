"""The experiment of Li, Wallin and Song (2017), on each split that fits a network's history."""

from dataclasses import asdict

import pandas as pd

from heatprice.config.settings import SplitSettings
from heatprice.core.clock import HOUR, local_day
from heatprice.core.console import progress_bar
from heatprice.core.errors import InputError
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.forecast.experiment.grid import ExperimentSettings, run_split, tabulate, weather_gains
from heatprice.forecast.experiment.splits import Period, period_of
from heatprice.forecast.history import History, datasets
from heatprice.forecast.spec import DATASETS
from heatprice.inputs.series import Inputs
from heatprice.report.experiment import experiment_page
from heatprice.workflows.outcome import Outcome


def experiment(
    network: Inputs, grid: ExperimentSettings, split: SplitSettings, dataset: str, seed: int, notices: Notices
) -> Outcome:
    hours = network.cleansed.assign(sound=network.cleansed["flag"].eq("ok")).join(network.weather)
    history = History(hours, network.timezone, network.country)
    names = datasets(history, dataset)
    if dataset == "best" and (skipped := [name for name in DATASETS if name not in names]):
        notices.note(f"Datasets {', '.join(skipped)} are skipped: the weather lacks their series.")
    periods, frames = _periods(history, grid, split, notices), []
    for period in periods:
        with progress_bar(f"Split {period.split}") as progress:
            frames.append(run_split(history, period, names, grid, seed, progress))
    tables = tabulate(pd.concat(frames, ignore_index=True))
    gains = weather_gains(tables.overall)
    metrics = {f"{row.split}_{row.dataset}_mape_pct": row.mape_pct for row in gains.itertuples()}
    days = [{name: str(value) for name, value in asdict(period).items()} for period in periods]
    return Outcome(
        files={
            "table_4_2.csv": csv_text(tables.overall),
            "table_4_3.csv": csv_text(tables.by_band.drop(columns=["mad_pct", "mad_mw"])),
            "table_4_4.csv": csv_text(tables.by_band.drop(columns="mape_pct")),
            "histograms.csv": csv_text(tables.histograms),
            "summary.json": json_text({**metrics, "splits": days, **notices.as_dict()}),
            "report.html": experiment_page(network.name, periods, tables, notices.notes, notices.warnings),
        },
        tables={"Mean over windows and depths, 1 to 4 hours ahead": gains},
        metrics=metrics,
    )


def _periods(
    history: History, grid: ExperimentSettings, test: SplitSettings, notices: Notices
) -> list[Period]:
    """The splits that fit the days with demand and temperature."""
    usable = history.hours.index[history.actual_mw.notna() & history.hours["temperature"].notna()]
    if usable.empty:
        raise InputError("data.weather: it has no temperature in any hour of sound demand. Check its dates.")
    first, last = (local_day(moment, history.timezone) for moment in (usable[0], usable[-1] - 23 * HOUR))
    last, start = min(last, test.test_end or last), test.test_start
    periods = {split: period_of(split, first, last, start) for split in grid.splits}
    span = f"the days from {first} to {last}" + (f" with a test from {start}" if start else "")
    if not any(periods.values()):
        raise InputError(
            f"experiment.splits: none fits {span}. The short split needs five months and then one, "
            "and longN needs N years and then one. Give more data, or other splits."
        )
    if unfit := [split for split, period in periods.items() if not period]:
        notices.note(f"Left out, as too long for {span}: {', '.join(unfit)}.")
    return [period for period in periods.values() if period]
