"""A heat market over the steps of a case, and over a forecast day."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from heatprice.config.settings import DataSettings
from heatprice.core.console import progress_bar
from heatprice.core.errors import InputError, located_in
from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.inputs.cases import Loaded, example_files, note_left_out
from heatprice.inputs.network import told
from heatprice.network.market import findings
from heatprice.network.market.case import MarketCase
from heatprice.network.market.day import clear_day
from heatprice.network.market.sensitivity import sensitivities
from heatprice.network.market.study import MarketStudy, study_network
from heatprice.network.market.trade import Trade, clear_case
from heatprice.reading.hints import ReadSettings
from heatprice.reading.series import read_demand, read_electricity
from heatprice.report.market.page import market_report
from heatprice.report.market.thermal import thermal_report
from heatprice.synthetic.styria import styria_case
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.studies.shared import CaseFile, result_files
from heatprice.workflows.studies.thermal import ThermalResult, thermal_study

_SOMETIMES = (
    *("prices.csv", "output.csv", "limits.csv", "units.csv", "rounds.csv", "pipes.csv", "sensitivity.csv"),
    *("towns.csv", "producers.csv", "alone_prices.csv", "settlement.csv", "forecast_prices.csv"),
    *("temperatures.csv", "thermal.csv", "junctions.csv", "pipe_flows.csv"),
)
_FORECAST_COLUMNS = {"time": "time", "column": "demand_mw", "unit": "MW", "kind": "power", "stamp": "start"}


@dataclass(frozen=True)
class MarketResult:
    loaded: Loaded[MarketCase]
    study: MarketStudy
    summary: dict[str, Any]
    sensitivities: pd.DataFrame
    day: Trade | None
    day_inputs: list[Path]

    def tables(self) -> dict[str, pd.DataFrame]:
        study, trade, alone = self.study, self.study.trade, self.study.comparison
        tables = {
            "prices.csv": trade.prices(),
            "output.csv": study.output(),
            "limits.csv": trade.limits.table(trade.conditions),
            "units.csv": study.returns,
            "rounds.csv": study.rounds(),
            "pipes.csv": study.pipes() if trade.case.pipes else None,
            "towns.csv": alone and alone.towns,
            "producers.csv": alone and alone.producers,
            "alone_prices.csv": alone and alone.prices,
            "settlement.csv": study.settlement,
            "sensitivity.csv": self.sensitivities if len(self.sensitivities) else None,
            "forecast_prices.csv": self.day.prices() if self.day else None,
            **(study.thermal.tables() if study.thermal else {}),
        }
        return {name: table for name, table in tables.items() if table is not None}


def market_study(
    case: Path | None,
    changes: Mapping[str, Any],
    forecast: Path | None,
    data: DataSettings,
    read: ReadSettings,
    notices: Notices,
) -> MarketResult | ThermalResult:
    loaded = CaseFile.read(case, styria_case).check(MarketCase, changes, notices)
    note_left_out(loaded.source, loaded.case.unused_keys(), notices)
    day_inputs = [forecast, *data.electricity] if forecast else []
    if unused := [file for file in data.files if not (forecast and file in data.electricity)]:
        notices.warn(f"{unused[0]} is not used: the market takes its series from the case file.")
    if loaded.case.is_thermal_only:
        if forecast:
            raise InputError(
                f"{loaded.source}: has no market that could clear {forecast}. Leave forecast out."
            )
        return thermal_study(loaded, notices)
    with located_in(loaded.source):
        trade = clear_case(loaded.case)
        notices.note(*findings.assumptions(loaded.case))
    day = _forecast_day(trade, forecast, data, read, notices) if forecast else None
    with located_in(loaded.source), progress_bar("Network") as progress:
        study = study_network(trade, progress)
        summary = study.summary()
    with progress_bar("Sensitivities") as progress:
        changed = sensitivities(trade, progress)
    notices.note(*findings.comparison_notes(study))
    notices.warn(*findings.warnings(study))
    return MarketResult(loaded, study, summary, changed, day, day_inputs)


def present(result: MarketResult | ThermalResult, notices: Notices) -> Outcome:
    loaded, summary = result.loaded, result.summary
    name = loaded.path.name if loaded.path else "Synthetic region like Styria"
    files = result_files(result.tables(), summary, notices, loaded.case.timezone)
    if isinstance(result, ThermalResult):
        files["report.html"] = thermal_report(name, result.flow, notices)
        title, metrics, day_inputs = "Thermal flow", _metrics(summary, "loss_mwh"), []
    else:
        files["report.html"] = market_report(name, result.study, result.sensitivities, result.day, notices)
        title, day_inputs = f"Market, with money in {loaded.case.currency}", result.day_inputs
        metrics = _metrics(summary, "unit_cost")
    return Outcome(
        files=files if loaded.path else files | example_files(loaded.document),
        replaces=_SOMETIMES,
        tables={title: _figures(metrics)},
        metrics=metrics,
        inputs=[*loaded.inputs, *day_inputs],
    )


def _metrics(summary: dict[str, Any], ranking: str) -> dict[str, float | None]:
    """The summary's numbers, led by the one that ranks a sweep."""
    figures = {ranking: None, **summary}
    for part in ("alone", "settlement", "thermal"):
        figures |= summary.get(part) or {}
    return {name: value for name, value in figures.items() if type(value) in (int, float) or name == ranking}


def _figures(metrics: dict[str, float | None]) -> pd.DataFrame:
    values = [f"{value:,}" if isinstance(value, int) else readable(value) for value in metrics.values()]
    return pd.DataFrame({"figure": list(metrics), "value": values})


def _forecast_day(year: Trade, path: Path, data: DataSettings, read: ReadSettings, notices: Notices) -> Trade:
    """The forecast is read as a demand file whose columns are known, unless `read.demand` names others."""
    timezone, spot_price = data.timezone or year.case.timezone, None
    known = {key: value for key, value in _FORECAST_COLUMNS.items() if getattr(read.demand, key) is None}
    hints = read.demand.model_copy(update=known)
    demand_mw = told(read_demand([path], hints, timezone), notices)["demand_mw"]
    _refuse(~(demand_mw >= 0), path, timezone, "no demand_mw of 0 or more. Give every hour one.")
    if data.electricity:
        reading = read_electricity(data.electricity, read.electricity, timezone, year.case.currency)
        prices = told(reading, notices)["price"].reindex(demand_mw.index)
        _refuse(prices.isna(), data.electricity[0], timezone, "no spot price. Cover all of the forecast day.")
        spot_price = prices.to_numpy()
    with located_in(str(path)):
        day = clear_day(year, demand_mw, spot_price)
    notices.warn(*(f"{path}: {line}" for line in findings.shortages(day)))
    return day


def _refuse(faulty: pd.Series, path: Path, timezone: str, fault: str) -> None:
    if faulty.any():
        raise InputError(f"{path}: {faulty.idxmax().tz_convert(timezone):%Y-%m-%d %H:%M} has {fault}")
