"""What Chronos-2 adds to the blend: on Billund, and by the length of the history on Flensburg.

It takes seconds a day, so it forecasts a sample of the days. The blend with it learns its weights and its
correction from that sample alone, and the blend without it from every day.
"""

import sys
import time
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

import heatprice as hp
from benchmarks.measure import real_data, show
from heatprice.core.clock import DAY, day_start, days_between
from heatprice.core.forecast import BAND, MEDIAN
from heatprice.forecast.calibration.record import Record
from heatprice.forecast.dayahead import issue_windows, track_record
from heatprice.forecast.models.chronos import Chronos
from heatprice.forecast.models.registry import chosen_model
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.series import Inputs
from heatprice.workflows.issue import Issue
from heatprice.workflows.training import train_for

_HISTORY_WEEKS = (2, 4, 12, 52, 104)
_STARTS = [date(2016, month, 15) for month in (1, 4, 7, 10)]


def sampled_hours(
    network: Inputs, dataset: str, days: list[date], every: int, recent: Inputs | None = None
) -> pd.DataFrame:
    """Every `every`th test day, after as many of the last four weeks' validation days.

    Chronos-2 reads `recent` if that is given, so that histories which end alike share its forecasts.
    """
    issue, chronos = Issue.of(network, ForecastSpec(), days), Chronos()
    blend = train_for(issue, chosen_model({"name": "blend"}), dataset, seed=0)
    _, record, _ = track_record(blend, issue.history, days)
    since = record.day - days[0].toordinal()
    rows = (since % every == 0) & (since >= -28)
    sample = Record(record.day[rows], record.members_mw[rows], record.actual_mw[rows], record.blindness[rows])
    history = Issue.of(recent, ForecastSpec(), days).history if recent else issue.history
    windows, _ = issue_windows(history, sample.days, blend.spec, blend.zscore, blend.signature)
    chronos_mw = np.maximum(chronos.predict(windows), 0)
    sample = replace(sample, members_mw=np.concatenate([sample.members_mw, chronos_mw[:, None]], axis=1))
    forecasts = {
        "actual": sample.actual_mw,
        "blend": blend.conclude(record, BAND)[MEDIAN][rows],
        "Chronos-2": chronos_mw,
        "both": replace(blend, members=[*blend.members, chronos]).conclude(sample, BAND)[MEDIAN],
    }
    return pd.DataFrame({name: each[since[rows] >= 0].ravel() for name, each in forecasts.items()}).dropna()


def since(network: Inputs, day: date) -> Inputs:
    start = day_start(day, network.timezone)
    return replace(network, readings=network.readings[start:], weather=network.weather[start:])


def nmae_pct(hours: pd.DataFrame) -> pd.Series:
    return (
        100 * hours.drop(columns="actual").sub(hours["actual"], axis=0).abs().mean() / hours["actual"].mean()
    )


def billund() -> None:
    folder, started_s = real_data() / "billund", time.process_time()
    network = hp.read(
        folder / "heat.csv",
        weather=folder / "weather.csv",
        weather_forecast=folder / "weather_forecast_synthetic.csv.xz",
        timezone="Europe/Copenhagen",
        country="DK",
    )
    errors = nmae_pct(sampled_hours(network, "D", days_between(date(2026, 1, 1), date(2026, 6, 22)), every=3))
    for name in ("blend", "Chronos-2"):
        show(f"billund, {name}: nMAE %", errors[name])
    show("billund, both: nMAE %", errors["both"], at_most=errors.drop("both").min())
    show("billund: CPU s", time.process_time() - started_s)


def flensburg() -> None:
    network = hp.read(
        real_data() / "flensburg/heat_and_temperature.csv", timezone="Europe/Berlin", country="DE"
    )
    for weeks in _HISTORY_WEEKS:
        parts = []
        for first in _STARTS:
            short, recent = (since(network, first - (7 * each + 2) * DAY) for each in (weeks, min(weeks, 52)))
            parts.append(sampled_hours(short, "A", days_between(first, first + 13 * DAY), 2, recent))
        for name, error in nmae_pct(pd.concat(parts)).items():
            show(f"flensburg, {weeks} weeks of history, {name}: nMAE %", error)


if __name__ == "__main__":
    for each in (billund, flensburg):
        if each.__name__ in sys.argv or len(sys.argv) == 1:
            each()
