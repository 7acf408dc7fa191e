"""Clear a merit-order heat market on a regional network.

  heatprice market case=region.yaml out=results/market

Producers bid their levelised cost, and the last bid needed sets the price of each step. A case with
`thermal` also follows the water's temperature through the pipes.

  case=FILE          the case (default: a synthetic region like Styria, written to example/ for editing)
  changes.KEY=VALUE  alters a value of the case, as in changes.market.markup=0.05
  forecast=FILE      also clears a forecast day (time, demand_mw), such as the prices.csv of `heatprice run`
  data.electricity   that day's spot prices

Writes prices.csv, output.csv, limits.csv, units.csv, rounds.csv, summary.json and report.html; if asked
for, also sensitivity.csv, temperatures.csv, thermal.csv and forecast_prices.csv.
"""

from pathlib import Path
from typing import Any

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.console import progress_bar
from heatprice.core.errors import InputError, located_in
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.inputs.cases import check_case, example_files, load_case, note_left_out
from heatprice.inputs.network import told
from heatprice.network.market import findings
from heatprice.network.market.case import MarketCase
from heatprice.network.market.day import clear_day
from heatprice.network.market.sensitivity import sensitivities
from heatprice.network.market.study import study_network
from heatprice.network.market.trade import Trade, clear_case
from heatprice.reading.series import read_demand, read_electricity
from heatprice.report.market.page import market_report
from heatprice.synthetic.styria import styria_case
from heatprice.workflows.outcome import Outcome

_SOMETIMES = ("sensitivity.csv", "temperatures.csv", "thermal.csv", "forecast_prices.csv")
_FORECAST_COLUMNS = {"time": "time", "column": "demand_mw", "unit": "MW", "kind": "power", "stamp": "start"}


def run(settings: Settings, notices: Notices) -> Outcome:
    if settings.case:
        loaded = load_case(settings.case, MarketCase, settings.changes, notices)
    else:
        loaded = check_case(styria_case(), "example", MarketCase, settings.changes, notices)
    case = loaded.case
    note_left_out(loaded.source, case.unused_keys(), notices)
    with located_in(loaded.source):
        trade = clear_case(case)
    day = _forecast_day(trade, settings, notices)
    with located_in(loaded.source), progress_bar("Network") as progress:
        study = study_network(trade, progress)
        summary = study.summary()
    with progress_bar("Sensitivities") as progress:
        changed = sensitivities(trade, progress)
    notices.note(*findings.assumptions(case))
    notices.warn(*findings.warnings(study))

    tables = {
        "prices.csv": trade.prices(),
        "output.csv": study.output(),
        "limits.csv": trade.limits.table(trade.conditions),
        "units.csv": study.returns,
        "rounds.csv": study.rounds(),
        **({"sensitivity.csv": changed} if len(changed) else {}),
        **({"forecast_prices.csv": day.prices()} if day else {}),
    }
    if study.thermal:
        tables |= {"temperatures.csv": study.thermal.temperatures(), "thermal.csv": study.thermal.heat()}
    name = settings.case.name if settings.case else "Synthetic region like Styria"
    metrics = _metrics(summary)
    return Outcome(
        files={
            **{file: csv_text(table, case.timezone) for file, table in tables.items()},
            "summary.json": json_text(summary | notices.as_dict()),
            "report.html": market_report(name, study, changed, day, notices.notes, notices.warnings),
            **({} if settings.case else example_files(loaded.document)),
        },
        replaces=_SOMETIMES,
        tables={f"Market, with money in {case.currency}": _figures(metrics)},
        metrics=metrics,
        inputs=[
            *loaded.inputs,
            *([settings.forecast, *settings.data.electricity] if settings.forecast else []),
        ],
    )


def _metrics(summary: dict[str, Any]) -> dict[str, float | None]:
    """The summary's numbers, led by the one that ranks a sweep."""
    figures = {"unit_cost": summary["unit_cost"], **summary, **(summary["thermal"] or {})}
    return {
        name: value for name, value in figures.items() if type(value) in (int, float) or name == "unit_cost"
    }


def _figures(metrics: dict[str, float | None]) -> pd.DataFrame:
    values = [f"{value:,}" if isinstance(value, int) else readable(value) for value in metrics.values()]
    return pd.DataFrame({"figure": list(metrics), "value": values})


def _forecast_day(year: Trade, settings: Settings, notices: Notices) -> Trade | None:
    data, case = settings.data, year.case
    if unused := [file for file in data.files if not (settings.forecast and file in data.electricity)]:
        notices.warn(f"{unused[0]} is not used: the market takes its series from the case file.")
    if settings.forecast is None:
        return None
    timezone, spot_price = data.timezone or case.timezone, None
    demand_mw = _forecast_mw(settings.forecast, settings, timezone, notices)
    if data.electricity:
        reading = read_electricity(data.electricity, settings.read.electricity, timezone, case.currency)
        prices = told(reading, notices)["price"].reindex(demand_mw.index)
        _refuse(prices.isna(), data.electricity[0], timezone, "no spot price. Cover all of the forecast day.")
        spot_price = prices.to_numpy()
    with located_in(str(settings.forecast)):
        day = clear_day(year, demand_mw, spot_price)
    notices.warn(*(f"{settings.forecast}: {line}" for line in findings.shortages(day)))
    return day


def _forecast_mw(path: Path, settings: Settings, timezone: str, notices: Notices) -> pd.Series:
    """The forecast is read as a demand file whose columns are known, unless `read.demand` names others."""
    hints = settings.read.demand
    known = {key: value for key, value in _FORECAST_COLUMNS.items() if getattr(hints, key) is None}
    demand_mw = told(read_demand([path], hints.model_copy(update=known), timezone), notices)["demand_mw"]
    _refuse(~(demand_mw >= 0), path, timezone, "no demand_mw of 0 or more. Give every hour one.")
    return demand_mw


def _refuse(faulty: pd.Series, path: Path, timezone: str, fault: str) -> None:
    if faulty.any():
        raise InputError(f"{path}: {faulty.idxmax().tz_convert(timezone):%Y-%m-%d %H:%M} has {fault}")
