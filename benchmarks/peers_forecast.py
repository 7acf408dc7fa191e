"""One peer's day-ahead backtest, run in the peers' environment by benchmarks/forecast_speed.py.

The protocol is ours: one fit up to the first issue time, then a forecast at 14:00 for each next day, with
the coming weather and the calendar. All test days go through the peer in one batch.
"""

import argparse
import logging
import tempfile
import warnings

import holidays
import numpy as np
import pandas as pd

ISSUE_HOUR, LOOK_BACK, CHRONOS_LOOK_BACK = 14, 192, 12 * 168
ONE_HOUR = pd.Timedelta(hours=1)


def with_calendar(hours: pd.DataFrame, country: str) -> pd.DataFrame:
    clock = hours["ds"].dt
    public = holidays.country_holidays(country, years=clock.year.unique().tolist())
    angle = 2 * np.pi * clock.hour / 24
    return hours.assign(
        hour_sin=np.sin(angle),
        hour_cos=np.cos(angle),
        saturday=(clock.dayofweek == 5).astype(float),
        day_off=((clock.dayofweek == 6) | clock.date.isin(list(public))).astype(float),
    )


def neural(
    name: str, training: pd.DataFrame, past: pd.DataFrame, coming: pd.DataFrame, steps: int
) -> pd.DataFrame:
    from neuralforecast import NeuralForecast
    from neuralforecast.models import NHITS, TFT

    with tempfile.TemporaryDirectory() as scratch:
        shared = {
            "h": len(coming) // coming["unique_id"].nunique(),
            "futr_exog_list": list(coming.columns.drop(["unique_id", "ds"])),
            "scaler_type": "robust",
            "max_steps": steps,
            "alias": "forecast_mw",
            "accelerator": "cpu",
            "logger": False,
            "enable_progress_bar": False,
            "enable_model_summary": False,
            "default_root_dir": scratch,
        }
        if name == "nhits":
            model = NHITS(input_size=168, windows_batch_size=128, **shared)
        else:
            model = TFT(input_size=72, hidden_size=32, windows_batch_size=64, **shared)
        forecaster = NeuralForecast([model], freq="h")
        forecaster.fit(training)
        return forecaster.predict(past, futr_df=coming)


def boosted(training: pd.DataFrame, past: pd.DataFrame, coming: pd.DataFrame, trees: int) -> pd.DataFrame:
    from lightgbm import LGBMRegressor
    from mlforecast import MLForecast
    from mlforecast.lag_transforms import RollingMean

    forecaster = MLForecast(
        {"forecast_mw": LGBMRegressor(n_estimators=trees, learning_rate=0.05, n_jobs=1, verbosity=-1)},
        freq="h",
        lags=[1, 2, 3, 24, 48, 168],
        lag_transforms={1: [RollingMean(24)]},
        date_features=["hour", "dayofweek"],
    )
    forecaster.fit(training, static_features=[])
    return forecaster.predict(len(coming) // coming["unique_id"].nunique(), new_df=past, X_df=coming)


def pretrained(past: pd.DataFrame, coming: pd.DataFrame) -> pd.DataFrame:
    from chronos import Chronos2Pipeline

    forecast = Chronos2Pipeline.from_pretrained("amazon/chronos-2").predict_df(
        past,
        coming,
        id_column="unique_id",
        timestamp_column="ds",
        target="y",
        prediction_length=len(coming) // coming["unique_id"].nunique(),
        quantile_levels=[0.5],
        batch_size=32,
    )
    return forecast.rename(columns={"0.5": "forecast_mw"})


def as_forecast(coming: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """With the weather of the run that was issued at each origin."""
    issued = coming.groupby("unique_id")["ds"].transform("first")
    known = runs.set_index(["issued", "ds"]).reindex(pd.MultiIndex.from_arrays([issued, coming["ds"]]))
    return coming.assign(**known.set_axis(coming.index).fillna(coming))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["nhits", "tft", "mlforecast", "chronos"])
    parser.add_argument("hours", help="CSV with ds (gapless wall clock), y and the weather")
    parser.add_argument("country")
    parser.add_argument("test_start", type=pd.Timestamp)
    parser.add_argument("out")
    parser.add_argument("--budget", type=float, default=1, help="share of the usual steps or trees")
    parser.add_argument("--runs", help="CSV with issued, ds and the forecast weather; unset: the measured")
    parser.add_argument("--days", type=int, default=1)
    parser.add_argument("--every", type=int, default=1, help="days between two issues")
    asked = parser.parse_args()
    warnings.simplefilter("ignore")
    logging.disable(logging.INFO)

    hours = with_calendar(pd.read_csv(asked.hours, parse_dates=["ds"]), asked.country)
    first_issue = asked.test_start - (24 - ISSUE_HOUR) * ONE_HOUR
    first = hours["ds"].searchsorted(first_issue)
    ahead = 24 - ISSUE_HOUR + 24 * asked.days
    origins = range(first, len(hours) - ahead + 1, 24 * asked.every)
    look_back = CHRONOS_LOOK_BACK if asked.peer == "chronos" else LOOK_BACK
    training = hours[:first].assign(unique_id=0)
    past = pd.concat(hours[at - look_back : at].assign(unique_id=at) for at in origins)
    coming = pd.concat(hours[at : at + ahead].drop(columns="y").assign(unique_id=at) for at in origins)
    past, coming = past.reset_index(drop=True), coming.reset_index(drop=True)
    if asked.runs:
        coming = as_forecast(coming, pd.read_csv(asked.runs, parse_dates=["issued", "ds"]))
    if asked.peer == "mlforecast":
        forecast = boosted(training, past, coming, round(500 * asked.budget))
    elif asked.peer == "chronos":
        forecast = pretrained(past, coming)
    else:
        forecast = neural(asked.peer, training, past, coming, round(1000 * asked.budget))
    forecast["days_ahead"] = (forecast.groupby("unique_id").cumcount() + ISSUE_HOUR) // 24
    forecast[["ds", "days_ahead", "forecast_mw"]].to_csv(asked.out, index=False)


if __name__ == "__main__":
    main()
