"""One of our models on the peers' tidy table, with their arguments: training and a backtest, and no more."""

import argparse
from datetime import date

import pandas as pd

from heatprice.core.clock import DAY, days_between
from heatprice.forecast.dayahead import forecast_days
from heatprice.forecast.features.supervectors import build_supervectors
from heatprice.forecast.features.zscore import ZScore
from heatprice.forecast.history import History, datasets
from heatprice.forecast.models.registry import chosen_model
from heatprice.forecast.training import train


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("model", "hours", "country", "test_start", "out", "--runs"):
        parser.add_argument(name)
    asked = parser.parse_args()
    # The table's wall clock has no clock changes, and so is read as UTC.
    hours = pd.read_csv(asked.hours, index_col="ds", parse_dates=True).tz_localize("UTC")
    runs = pd.read_csv(asked.runs, index_col="ds", parse_dates=True).tz_localize("UTC")
    runs["issued"] = pd.to_datetime(runs["issued"], utc=True)
    history = History(hours.rename(columns={"y": "demand_mw"}).assign(sound=True), "UTC", asked.country, runs)
    last = (hours.index[-1] + pd.Timedelta(hours=1)).date() - DAY
    days, model = (
        days_between(date.fromisoformat(asked.test_start), last),
        chosen_model({"name": asked.model}),
    )
    until = history.spec.issued(days[0], "UTC")
    supervectors = build_supervectors(history, ZScore.fit(history, until), model.supervector_hours, until)
    forecaster = train(history, supervectors, model, datasets(history)[-1], seed=0)
    forecast = forecast_days(forecaster, history, days).median_mw.tz_localize(None).rename_axis("ds")
    forecast.to_frame().assign(days_ahead=1).to_csv(asked.out)


if __name__ == "__main__":
    main()
