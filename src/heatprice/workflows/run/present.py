"""The results of the steps as files, tables and a report."""

from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

import pandas as pd

from heatprice.core.clock import day_hours, wall_clock
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.forecast.dayahead import issue_windows, member_weights
from heatprice.forecast.explanation import explain
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.metrics import by_days_ahead
from heatprice.pricing.rules import price_summary
from heatprice.report.data.cleansing import cleansing_section
from heatprice.report.page import Section, render_page
from heatprice.report.run import backtest, prices
from heatprice.report.run.day import day_conclusion, demand_section
from heatprice.workflows.outcome import Outcome, clean_csv
from heatprice.workflows.run.backtest import Evaluation, Prepared
from heatprice.workflows.run.issued_prices import IssuedPrices
from heatprice.workflows.run.next_day import DayPrices, NextDay


@dataclass(frozen=True)
class _Opening:
    """What a report has ahead of the backtest."""

    title: str
    conclusion: str = ""
    sections: list[Section] = field(default_factory=list)


def backtest_outcome(
    prepared: Prepared,
    evaluation: Evaluation,
    issued: IssuedPrices | None,
    inputs: list[Path],
    notices: Notices,
    opening: _Opening | None = None,
) -> Outcome:
    network, chosen, days = prepared.network, evaluation.forecaster, prepared.test.days
    zone, metrics = network.timezone, evaluation.metrics | (issued.scores if issued else {})
    opening = opening or _Opening(f"Backtest of {chosen.name}")
    sections = [*opening.sections, *_backtest_sections(prepared, evaluation, issued)]
    conclusion = f"{opening.conclusion} {backtest.backtest_conclusion(evaluation.models)}".strip()
    subtitle = f"{network.name} · {chosen.name} on dataset {chosen.dataset}, tested {days[0]} to {days[-1]}"
    described = {
        "network": network.name,
        "model": chosen.name,
        "dataset": chosen.dataset,
        "test_start": str(days[0]),
        "test_end": str(days[-1]),
        "currency": issued.currency if issued else None,
        "models": evaluation.models.to_dict("index"),
        "datasets": evaluation.datasets.to_dict("index"),
        "days_ahead": by_days_ahead(evaluation.horizons).to_dict("index"),
    }
    tables = {f"Day-ahead error, {days[0]} to {days[-1]}": backtest.comparison(evaluation.models)}
    if len(evaluation.datasets) > 1:
        tables[f"Datasets: {chosen.dataset} is best on validation"] = backtest.comparison(evaluation.datasets)
    if chosen.spec.days > 1:
        tables["Error by day ahead"] = backtest.comparison(by_days_ahead(evaluation.horizons))
    return Outcome(
        files={
            "backtest.csv": csv_text(evaluation.backtest, zone),
            "horizons.csv": csv_text(evaluation.horizons, zone),
            "metrics.json": json_text(metrics | described | notices.as_dict()),
            "report.html": render_page(
                opening.title, subtitle, sections, notices.notes, notices.warnings, conclusion
            ),
            **(issued.files(zone) if issued else {}),
            **_model_files(chosen),
        },
        replaces=["issued_prices.csv"],
        tables=tables,
        metrics=metrics,
        curves=chosen.curves,
        inputs=inputs,
    )


def run_outcome(
    prepared: Prepared,
    evaluation: Evaluation,
    issued: IssuedPrices | None,
    coming: NextDay,
    day: DayPrices,
    inputs: list[Path],
    notices: Notices,
) -> Outcome:
    """A backtest's outcome, with the day's prices, the model behind them and the cleansed demand."""
    zone = prepared.network.timezone
    files = {"clean.csv": clean_csv(prepared.cleansed, zone), "prices.csv": csv_text(day.table, zone)}
    history, forecaster = coming.issue.history, coming.forecaster
    windows, _ = issue_windows(history, [day.day], forecaster.spec, forecaster.zscore, forecaster.signature)
    weights = member_weights(forecaster, history, day.day)
    explanation = explain(forecaster, windows, weights, coming.forecast.median_mw[day.table.index])
    files["explanation.csv"] = csv_text(explanation, zone)
    hour = wall_clock(day.table.index, zone).hour
    weather = pd.DataFrame(
        {name: row[0, windows.spec.horizon][hour] for name, row in windows.weather.items()}
    )
    earlier = day_hours(date.fromisoformat(explanation["last_known_day"].iloc[0]), zone)
    before = history.hours[list(weather)].reindex(earlier).groupby(wall_clock(earlier, zone).hour).mean()
    forecast = coming.forecast.during(day.table.index).hours
    opening = _Opening(
        f"Heat price for {day.day:%A} {day.day}",
        day_conclusion(day.table, explanation, day.currency, zone),
        [
            prices.day_section(day.table, day.heat_mw, day.currency, zone),
            demand_section(forecast, explanation, weather, before.reindex(hour), zone),
            prices.allocation_section(day.by_demand, day.currency),
        ],
    )
    outcome = backtest_outcome(prepared, evaluation, issued, inputs, notices, opening)
    return replace(
        outcome,
        files={**outcome.files, **files, **_model_files(forecaster)},
        tables={**outcome.tables, **price_table(day, zone)},
        metrics={**outcome.metrics, **price_summary(day.table)},
    )


def price_table(day: DayPrices, timezone: str) -> dict[str, pd.DataFrame]:
    return {f"Prices for {day.day} in {day.currency}/MWh": prices.hourly_rows(day.table, timezone)}


def _backtest_sections(
    prepared: Prepared, evaluation: Evaluation, issued: IssuedPrices | None
) -> list[Section]:
    frame, zone = evaluation.backtest, prepared.network.timezone
    sections = [backtest.forecast_section(frame, evaluation.metrics, zone)]
    if frame["actual_mw"].notna().any():
        sections += [
            backtest.models_section(evaluation.models, evaluation.datasets, evaluation.importance),
            backtest.weakness_section(frame, zone),
            backtest.horizons_section(by_days_ahead(evaluation.horizons)),
        ]
    if issued:
        sections += issued.sections()
    return [*sections, cleansing_section(prepared.network.readings["demand_mw"], prepared.cleansed, zone)]


def _model_files(forecaster: Forecaster) -> dict[str, bytes]:
    return {f"model/{name}": content for name, content in forecaster.to_files().items()}
