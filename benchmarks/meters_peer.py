"""mlforecast's day-ahead backtest of many meters, run in the peers' environment by benchmarks/meters.py.

One LightGBM for all meters, each scaled by its mean and spread. The protocol is as in peers_forecast.py.
"""

import sys
import warnings

import pandas as pd
from lightgbm import LGBMRegressor
from mlforecast import MLForecast
from mlforecast.lag_transforms import RollingMean
from mlforecast.target_transforms import LocalStandardScaler
from peers_forecast import ISSUE_HOUR, ONE_HOUR, with_calendar

AHEAD = 48 - ISSUE_HOUR


def on_wall_clock(path: str, timezone: str) -> pd.DataFrame:
    table = pd.read_csv(path, index_col="time", parse_dates=True).tz_convert(timezone).tz_localize(None)
    return table[~table.index.duplicated()].asfreq("h").ffill().rename_axis("ds")


def main(customers: str, weather: str, timezone: str, country: str, test_start: str, out: str) -> None:
    warnings.simplefilter("ignore")
    use = on_wall_clock(customers, timezone).reset_index().melt("ds", var_name="unique_id", value_name="y")
    known_ahead = on_wall_clock(weather, timezone)[["temperature", "solar"]].reset_index()
    hours = use.merge(with_calendar(known_ahead, country), on="ds")
    first_issue = pd.Timestamp(test_start) - (24 - ISSUE_HOUR) * ONE_HOUR
    forecaster = MLForecast(
        {"forecast_kw": LGBMRegressor(n_estimators=500, learning_rate=0.05, verbosity=-1)},
        freq="h",
        lags=[1, 2, 3, 24, 48, 168],
        lag_transforms={1: [RollingMean(24)]},
        date_features=["hour", "dayofweek"],
        target_transforms=[LocalStandardScaler()],
    )
    days = ((hours["ds"].max() - first_issue) // ONE_HOUR + 1 - AHEAD) // 24 + 1
    tested = forecaster.cross_validation(hours, days, AHEAD, step_size=24, refit=False, static_features=[])
    next_day = tested[tested["ds"] - tested["cutoff"] > (AHEAD - 24) * ONE_HOUR]
    next_day[["unique_id", "ds", "y", "forecast_kw"]].to_csv(out, index=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
