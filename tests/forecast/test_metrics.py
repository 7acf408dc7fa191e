from datetime import date

import numpy as np
import pandas as pd
import pytest

from heatprice.core.forecast import Forecast
from heatprice.forecast.features.calendar import BRIDGE_DAY, DAY_OFF, SATURDAY, WORKDAY, day_kinds
from heatprice.forecast.metrics import by_demand_band, by_season, score

FRAME = pd.DataFrame(
    {
        "actual_mw": [100, 200, 0, np.nan],
        "forecast_mw": [110.0, 170, 5, 999],
        "p10_mw": [90.0, 160, 0, 0],
        "p90_mw": [120.0, 190, 10, 999],
    },
    pd.date_range("2025-02-28 21:00Z", periods=4, freq="h"),
)


def test_metrics_by_hand():
    pinball = [0.1 * (10 + 40 + 0), 0.5 * (10 + 30 + 5), 0.1 * 20 + 0.9 * 10 + 0.1 * 10]
    rmse_mw = ((100 + 900 + 25) / 3) ** 0.5
    assert score(FRAME, "UTC") == pytest.approx(
        {
            "nmae_pct": 15,
            "mape_pct": 12.5,
            "mad_pct": 15,
            "mad_mw": 30,
            "mae_mw": 15,
            "rmse_mw": rmse_mw,
            "cvrmse_pct": rmse_mw,
            "bias_mw": -5,
            "hours": 3,
            "coverage_80_pct": 200 / 3,
            "pinball_mw": sum(pinball) / 9,
            "peak_mape_pct": 15,
            "peak_mae_mw": 30,
            "peak_bias_mw": -30,
        }
    )


def test_hours_are_grouped_by_local_season_and_by_actual_demand():
    assert by_season(FRAME, "Europe/Oslo")["mae_mw"].to_dict() == {"Dec-Feb": 20, "Mar-May": 5}
    assert by_demand_band(FRAME)["mad_mw"].to_dict() == {"0-50": 5, "50-100": 10, ">150": 30}


def test_a_period_without_actuals_has_no_hours_and_no_error():
    metrics = score(FRAME[3:], "UTC")
    assert metrics.pop("hours") == 0
    assert np.isnan(list(metrics.values())).all()


def test_five_scenarios_pass_through_the_band():
    scenarios = Forecast(FRAME[:1]).scenarios_mw(5).ravel()  # at the levels 0.1, 0.3 ... 0.9
    assert scenarios[::2] == pytest.approx([90, 110, 120])


def test_the_friday_after_ascension_is_a_bridge_day():
    days = [date(2025, 5, day) for day in range(28, 32)]
    assert list(day_kinds(days, "SE")) == [WORKDAY, DAY_OFF, BRIDGE_DAY, SATURDAY]
